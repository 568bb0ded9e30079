; What can be told from one line. The server's semantic tokens add how the whole file was read.

(comment) @comment

(keyword) @keyword.directive

(arrow) @operator

(bar) @operator

(string) @string

(class) @string.regexp

(angle_name) @type

(head
  (word) @type)

((word) @constant.builtin
  (#any-of? @constant.builtin "ε" "ϵ" "λ" "Λ"))

((keyword) @constant.builtin
  (#eq? @constant.builtin "%empty"))
