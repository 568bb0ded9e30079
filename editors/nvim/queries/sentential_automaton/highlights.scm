(comment) @comment

(keyword) @keyword.directive

(string) @string

(arrow) @operator

((word) @function.builtin
  (#any-of? @function.builtin "δ" "delta"))

((word) @constant.builtin
  (#any-of? @constant.builtin "ε" "λ" "eps"))
