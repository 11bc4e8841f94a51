; Where two patterns capture one node, the later wins.

(identifier) @variable
(argument) @variable.parameter
(parent_name) @type
(self) @variable.builtin
(resend) @keyword
(number) @number
[(string) (character)] @string
(symbol) @constant
(comment) @comment

(operator) @operator
(keyword) @function.call
(unary_send receiver: (_) selector: (identifier) @function.call)
((unary_send !receiver selector: (identifier) @type)
  (#match? @type "^[A-Z]"))
((unary_send !receiver selector: (identifier) @constant)
  (#any-of? @constant "nil" "true" "false" "lobby"))

(method_slot selector: (_) @function)
(method_slot parameter: (identifier) @variable.parameter)

"^" @keyword
["=" "<-"] @operator
["(" "#(" ")" "[" "]"] @punctuation.bracket
["|" "."] @punctuation.delimiter
