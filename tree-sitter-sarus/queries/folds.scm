[
  (block)
  (fields)
  (variants)
  (match_arms)
  (parameters)
  (arguments)
  (array_expression)
  (struct_expression)
  (metadata)
  (comment)
] @fold
