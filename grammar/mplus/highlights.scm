; Where two patterns capture one node, the later wins.

(identifier) @variable
(number) @number
(string) @string
[(null) (boolean)] @constant
(comment) @comment

(send selector: (identifier) @function.call [(arguments) (block)])
(implicit_send selector: (identifier) @function.call [(arguments) (block)])
(async_selector) @function
((implicit_send selector: (identifier) @type !arguments !block)
  (#match? @type "^[A-Z]"))
(declaration type: (implicit_send selector: (identifier) @type))
((implicit_send selector: (identifier) @variable.builtin)
  (#eq? @variable.builtin "self"))
((implicit_send selector: (identifier) @keyword)
  (#any-of? @keyword "if" "while" "break" "continue" "return" "exit" "quit" "method"))
((send selector: (identifier) @keyword)
  (#any-of? @keyword "elseif" "else" "until" "repeat" "method"))

(binary operator: _ @operator)
(unary operator: _ @operator)
[":=" "="] @operator
["(" ")" "[" "]" "[|" "|]" "{" "}"] @punctuation.bracket
["." "," ":" ";"] @punctuation.delimiter
