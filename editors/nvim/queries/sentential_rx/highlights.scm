(comment) @comment

(keyword) @keyword.directive

(definition
  name: (word) @type)

(reference) @type

(string) @string

(class) @string.regexp

(escape) @string.escape

[
  (arrow)
  (count)
  (operator)
] @operator
