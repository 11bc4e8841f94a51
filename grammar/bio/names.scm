; README.md says what the captures mean.

(definition) @scope.closed

(identifier) @name @reference.variable
((path) @name @reference.variable (#set! split "."))
(call function: (identifier) @name @reference.function)
(named_argument name: (identifier) @name @reference.member)

(definition name: (identifier) @name ")" @body.end) @definition.function
(ERROR "def" . (identifier) @name @definition.function)
(parameter name: (identifier) @name) @definition.parameter

((call function: (identifier) @_f (identifier) @name @assignment)
  (#any-of? @_f "ASSIGN_LOCAL" "AS_LOC" "ASSIGN_LOCAL_RETURN_IF_ERROR" "AS_LOC_RET_IF_ERR")
  (#set! alternate))
((call function: (identifier) @_f (identifier) @name @assignment . (_))
  (#eq? @_f "UNPACK"))
((call function: (identifier) @_f (identifier) @name @reference.member)
  (#any-of? @_f "CREATE_STRUCT" "CR_STRUCT") (#set! alternate))
((call function: (identifier) @_f (identifier) @name @implied.field)
  (#any-of? @_f "CREATE_STRUCT" "CR_STRUCT") (#set! alternate))
((call function: (identifier) @_f (identifier) @name @implied.global)
  (#any-of? @_f "ASSIGN_GLOBAL" "AS_GLOB") (#set! alternate))
