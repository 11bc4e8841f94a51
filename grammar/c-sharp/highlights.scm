; Only what MiniC# has, since each pattern takes time to compile against so large a grammar.
; Where two patterns capture one node, the later wins.

(identifier) @variable
[(integer_literal) (real_literal)] @number
[(character_literal) (string_literal) (verbatim_string_literal)] @string
[(boolean_literal) (null_literal)] @constant
(comment) @comment
(predefined_type) @type

(class_declaration name: (identifier) @type)
(enum_declaration name: (identifier) @type)
(enum_member_declaration name: (identifier) @constant)
(base_list (identifier) @type)
(_ type: (identifier) @type)
(as_expression right: (identifier) @type)
(is_expression right: (identifier) @type)
(method_declaration returns: (identifier) @type)
(method_declaration name: (identifier) @function)
(constructor_declaration name: (identifier) @function)
(parameter name: (identifier) @variable.parameter)
(invocation_expression function: (identifier) @function.call)
(invocation_expression function: (member_access_expression name: (identifier) @function.call))

["this" "base"] @variable.builtin
[
  (modifier) "as" "break" "case" "class" "continue" "default" "do" "else" "enum" "for" "foreach"
  "get" "if" "in" "is" "new" "out" "params" "ref" "return" "set" "switch" "using" "while"
] @keyword
[
  "+" "-" "*" "/" "%" "&" "|" "^" "~" "!" "<<" ">>" "&&" "||" "++" "--" "?"
  "==" "!=" "<" "<=" ">" ">=" "=" "+=" "-=" "*=" "/=" "%=" "&=" "|=" "^=" "<<=" ">>="
] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["." "," ":" ";"] @punctuation.delimiter
