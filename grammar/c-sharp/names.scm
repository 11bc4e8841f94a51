; README.md says what the captures mean. Only what MiniC# has.

[
  (block) (switch_body) (for_statement) (foreach_statement)
  (method_declaration) (constructor_declaration)
] @scope

(identifier) @name @reference.implicit
(predefined_type) @name @reference.class
(base_list (identifier) @name @reference.class)
(variable_declaration type: (identifier) @name @reference.class)
(parameter type: (identifier) @name @reference.class)
(array_type type: (identifier) @name @reference.class)
(object_creation_expression type: (identifier) @name @reference.class)
(method_declaration returns: (identifier) @name @reference.class)
(property_declaration type: (identifier) @name @reference.class)
(constructor_declaration name: (identifier) @name @reference.class)
(member_access_expression expression: _ @owner name: (identifier) @name) @reference.member

(parameter name: (identifier) @name) @definition.parameter
(parameter_list name: (identifier) @name @definition.parameter)
(variable_declarator name: (identifier) @name @definition.variable)
(foreach_statement left: (identifier) @name @definition.variable)

(class_declaration name: (identifier) @name body: (_) @body) @definition.class
(enum_declaration name: (identifier) @name body: (_) @body) @definition.class
(enum_member_declaration name: (identifier) @name) @definition.constant
(method_declaration name: (identifier) @name parameters: (_) @body.end) @definition.method
(constructor_declaration name: (identifier) @name parameters: (_) @body.end) @constructor
(property_declaration name: (identifier) @name @body.end) @definition.field
(field_declaration
  (variable_declaration (variable_declarator name: (identifier) @name @body.end))) @definition.field
