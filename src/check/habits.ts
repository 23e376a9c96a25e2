/** Names from other languages, and what Sarus has in their place. */

function table(rows: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(rows).flatMap(([names, ours]) => names.split(" ").map((name) => [name, ours])));
}

export const FOREIGN_TYPES = table({
  "int long isize usize Int": "i64",
  "float Float number": "f32",
  double: "f64",
  "char byte": "u8",
  "boolean Bool": "bool",
  "str string String": "[u8]",
});

/** Words that begin a piece of another language's syntax, so that the rest of their line is no news. */
export const FOREIGN_WORDS = table({
  "let var val mut auto local int float double": "a first assignment declares a variable: write `x = 1`",
  const: "a `const` stands at the top level; inside a function, write `x = 1`",
  and: "write `&&`",
  or: "write `||`",
  not: "write `!`",
  as: "convert with a method: `x.f32()`, `x.i64()`",
  "elif elsif elseif": "write `else if`",
  loop: "write `while true { ... }`",
  switch: "write `match value { 1 => ..., _ => ... }`",
  new: "write a struct literal: `Point { x: 1.0, y: 2.0 }`",
  "def func function": "declare a function with `fn name(a: f32) -> (result: f32) { ... }`",
});

export const FOREIGN_VALUES = table({
  True: "write `true`",
  False: "write `false`",
  "null nil None NULL undefined": "Sarus has no null: use an enum with a variant for the missing case",
  "this self": "a method names its receiver as its first parameter: `fn length(self: Point)`",
});

export const FOREIGN_FUNCTIONS = table({
  "printf puts": 'printing is a method: `"text".println()`',
  assert: "write `condition.assert_eq(true)`",
  sizeof: "write `Type::size`",
});

export const FOREIGN_METHODS = table({
  "length size count": "len",
  capacity: "cap",
  clone: "copy",
  pow: "powf",
  "extend concat": "append",
  "indexOf index_of": "find",
  reduce: "fold",
  retain: "filter",
});
