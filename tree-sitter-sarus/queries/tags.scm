(function_declaration name: (identifier) @name) @definition.function
(closure_declaration name: (identifier) @name) @definition.function
(struct_declaration name: (type_identifier) @name) @definition.class
(enum_declaration name: (type_identifier) @name) @definition.class
(constant name: (identifier) @name) @definition.constant

(call_expression
  function: [
    (identifier) @name
    (path name: (identifier) @name)
    (field_expression field: (field_identifier) @name)
  ]) @reference.call

(struct_expression name: (type_identifier) @name) @reference.class
