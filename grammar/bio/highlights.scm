; Where two patterns capture one node, the later wins.

[(identifier) (path)] @variable
(number) @number
(string) @string
[(none) (boolean)] @constant
(comment) @comment
["def" "end" (directive_name)] @keyword

(definition name: (identifier) @function)
(parameter name: (identifier) @variable.parameter)
(named_argument name: (identifier) @variable.parameter)
(call function: (identifier) @function.call)
((call function: (identifier) @keyword)
  (#any-of? @keyword "IF" "FOR" "FOREACH" "BREAK" "CONTINUE" "CONT" "RETURN" "RET" "EXIT"))

(binary operator: _ @operator)
(unary operator: _ @operator)
"=" @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
"," @punctuation.delimiter
