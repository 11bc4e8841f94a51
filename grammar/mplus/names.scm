; README.md says what the captures mean.

(block) @scope
((_ selector: (identifier) @_method arguments: (_) @scope.closed block: (_) @scope.closed)
  (#eq? @_method "method"))

((implicit_send selector: (_) @name) @reference.implicit (#set! trim "@"))
((send receiver: (_) @owner selector: (_) @name) @reference.member (#set! trim "@"))
(("+") @name @reference.member (#set! name "add"))
((binary "-" @name @reference.member) (#set! name "sub"))
(("*") @name @reference.member (#set! name "mul"))
(("/") @name @reference.member (#set! name "div"))
(("%") @name @reference.member (#set! name "modulo"))
(("<") @name @reference.member (#set! name "less"))
(("<=") @name @reference.member (#set! name "lesseq"))
((">") @name @reference.member (#set! name "greater"))
((">=") @name @reference.member (#set! name "greatereq"))
(("==") @name @reference.member (#set! name "equal"))
(("!=") @name @reference.member (#set! name "noteq"))
(("&&") @name @reference.member (#set! name "and"))
(("||") @name @reference.member (#set! name "or"))
(("!") @name @reference.member (#set! name "not"))

(declaration target: (implicit_send selector: (_) @name) ":=" @body) @definition.variable
(program (declaration target: (implicit_send selector: (_) @name) ":=" @body) @definition.global)
(program
  (declaration
    target: (implicit_send selector: (_) @name) value: (send selector: (_) @_clone)) @definition.class
  (#match? @name "^[A-Z]") (#eq? @_clone "clone"))
(declaration target: (send receiver: (_) @owner selector: (_) @name) ":=" @body) @definition.field

((send
  receiver: (_) @owner selector: (_) @_method
  arguments: (arguments . (string) @name) block: (_)? @body) @definition.method
  (#eq? @_method "method") (#set! trim "\""))
((implicit_send
  selector: (_) @_method arguments: (arguments . (string) @name) block: (_)? @body) @definition.function
  (#eq? @_method "method") (#set! trim "\""))
((_
  selector: (identifier) @_method
  arguments: (arguments (array (row (string) @name) @definition.parameter)) block: (_))
  (#eq? @_method "method") (#set! trim "\""))
