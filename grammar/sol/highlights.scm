; Where two patterns capture one node, the later wins.

(identifier) @variable
(parameter) @variable.parameter
[(self) (super)] @variable.builtin
[(nil) (true) (false)] @constant
(integer) @number
(string) @string
(comment) @comment
(class_name) @type

(keyword) @function.call
(unary_send selector: (identifier) @function.call)
(selector [(identifier) (keyword)] @function)

"class" @keyword
":=" @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
[":" "|" "."] @punctuation.delimiter
