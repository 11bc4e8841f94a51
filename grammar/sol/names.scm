; README.md says what the captures mean.

(block) @scope

(identifier) @name @reference.variable
(class_name) @name @reference.class
(unary_send selector: (identifier) @name) @reference.member
(keyword_send selector: (keyword) @name) @reference.member
(assignment target: (identifier) @name) @assignment

((parameter) @name @definition.parameter (#set! trim ":"))
(class_definition name: (class_name) @name "{" @body) @definition.class
(method selector: (selector [(identifier) (keyword)] @name) body: (_) @body) @definition.method

; An attribute comes to be when it is first set.
((keyword_send receiver: (self) . selector: (keyword) @name . argument: (_) .) @implied.field
  (#set! trim ":") (#set! writer ":"))
