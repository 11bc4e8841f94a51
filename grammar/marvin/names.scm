; README.md says what the captures mean.

(block) @scope
[(method_slot) (object)] @scope.closed

((symbol) @name @reference.member (#set! trim "#'"))
(unary_send !receiver selector: (_) @name) @reference.implicit
(keyword_send !receiver selector: (_) @name) @reference.implicit
(binary_send selector: (_) @name) @reference.member
(unary_send receiver: (_) @owner selector: (_) @name) @reference.member
(keyword_send receiver: (_) @owner selector: (_) @name) @reference.member

((argument) @name @definition.parameter (#set! trim ":"))
(method_slot parameter: (_) @name @definition.parameter)
(method_slot selector: (_) @name "=" @body) @definition.method
((data_slot name: (_) @name) @definition.variable (#set! writer ":"))
((parent_slot name: (_) @name) @definition.variable (#set! trim "*") (#set! writer ":"))
(object (slot_list (data_slot name: (_) @name) @definition.field) (#set! writer ":"))
(object (slot_list (parent_slot name: (_) @name) @definition.field)
  (#set! trim "*") (#set! writer ":"))
(program (slot_list (data_slot name: (_) @name value: (object) @body) @definition.class)
  (#match? @name "^[A-Z]"))

((keyword_send
  receiver: (_) @_receiver selector: (_) @_add . argument: (symbol) @name) @definition.global
  (#eq? @_receiver "lobby")
  (#any-of? @_add "AddReadSlot:" "AddAssignSlot:" "AddParentSlot:" "AddReadWriteParentSlot:")
  (#set! trim "#'") (#set! writer ":"))
((keyword_send
  receiver: (_) @owner selector: (_) @_add . argument: (symbol) @name) @definition.field
  (#not-eq? @owner "lobby")
  (#any-of? @_add "AddReadSlot:" "AddAssignSlot:" "AddParentSlot:" "AddReadWriteParentSlot:")
  (#set! trim "#'") (#set! writer ":"))
((keyword_send
  receiver: (_) @owner selector: (_) @_add . argument: (symbol) @name) @definition.method
  (#eq? @_add "AddMethodSlot:") (#set! trim "#'"))

((keyword_send !receiver . selector: (_) @name . argument: (object) .) @label (#set! trim ":"))
