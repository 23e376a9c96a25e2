/** What can follow `value.` and `Type::`: fields, variants, and the table of built-in methods. */
import { isInDomain, type Operation, OPERATIONS, resultType } from "../language/operations";
import { type Field, I64, pointerTo, sliceOf, STRING, type Type, type Variant } from "../language/types";
import type { Checker, Meaning } from "./checker";
import type { Intrinsic } from "./program";

export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ["panic", "fn panic(message: [u8])"],
  ["src_line", "fn src_line() -> (i64)"],
]);

const indexes = new WeakMap<object, Map<string, unknown>>();

function named<T extends Field | Variant>(list: readonly T[], name: string): T | undefined {
  let index = indexes.get(list);
  if (!index) indexes.set(list, (index = new Map(list.map((item) => [item.name, item]))));
  return index.get(name) as T | undefined;
}

export function findField(type: Type, name: string): Field | undefined {
  return type.kind === "struct" ? named(type.fields, name) : undefined;
}

export function findVariant(type: Type, name: string): Variant | undefined {
  return type.kind === "enum" ? named(type.variants, name) : undefined;
}

/** A built-in method that is a single node of the typed program. */
export type BuiltInMethod = { readonly parameters: readonly Type[]; readonly results: readonly Type[] } & (
  | { readonly kind: "operation"; readonly operation: Operation }
  | { readonly kind: "intrinsic"; readonly name: Intrinsic }
);

/** The parameters after the receiver and the results, or nothing if the receiver does not have the method. */
type Rule = (self: Type) => [Type[], Type[]] | false;

const isList = (type: Type): type is Type & { kind: "array" | "slice" } =>
  type.kind === "array" || type.kind === "slice";
const isPrintable = (type: Type): boolean => isInDomain(type, "primitive") || type === STRING;

const INTRINSICS: Readonly<Record<Exclude<Intrinsic, "panic">, Rule>> = {
  len: (self) => isList(self) && [[], [I64]],
  cap: (self) => isList(self) && [[], [I64]],
  push: (self) => self.kind === "slice" && [[self.element], []],
  pop: (self) => self.kind === "slice" && [[], [self.element]],
  append: (self) => self.kind === "slice" && [[self], []],
  clear: (self) => self.kind === "slice" && [[], []],
  copy: (self) => [[], [self]],
  unsized: (self) => isList(self) && [[], [pointerTo(self.element)]],
  sin_cos: (self) => self.kind === "float" && [[], [self, self]],
  print: (self) => isPrintable(self) && [[], []],
  println: (self) => isPrintable(self) && [[], []],
  assert_eq: (self) => isPrintable(self) && [[self], []],
};

const builtIns = new WeakMap<Type, Map<string, BuiltInMethod>>();

export function builtInMethods(self: Type): ReadonlyMap<string, BuiltInMethod> {
  let methods = builtIns.get(self);
  if (methods) return methods;
  builtIns.set(self, (methods = new Map()));
  for (const operation of OPERATIONS) {
    if (operation.operator || !isInDomain(self, operation.domain)) continue;
    const parameters = operation.parameters.map((shape) => (typeof shape === "string" ? self : shape));
    methods.set(operation.name, { kind: "operation", operation, parameters, results: [resultType(operation, self)] });
  }
  for (const [name, rule] of Object.entries(INTRINSICS)) {
    const types = rule(self);
    if (types)
      methods.set(name, { kind: "intrinsic", name: name as Intrinsic, parameters: types[0], results: types[1] });
  }
  return methods;
}

export function showBuiltIn(self: Type, name: string, { parameters, results }: BuiltInMethod): string {
  const shown = results.map((type) => type.name).join(", ");
  return `fn ${name}(${[`self: ${self.name}`, ...parameters.map((type) => type.name)].join(", ")})${shown && ` -> (${shown})`}`;
}

const LIST_METHODS = "get_wrap set_wrap get_clip set_clip map fold sort_by fill reverse".split(" ");

/** The built-in methods of a type that are written in Sarus. */
export function libraryMethods(self: Type): string[] {
  if (!isList(self)) return [];
  return [
    ...LIST_METHODS,
    ...(isInDomain(self.element, "primitive") ? ["sort"] : []),
    ...(self.kind === "slice" ? ["filter"] : []),
    ...(self === STRING ? ["starts_with", "ends_with", "find", "rfind"] : []),
  ];
}

export function hasMethod(checker: Checker, self: Type, name: string): boolean {
  return (
    checker.members.get(self)?.has(`.${name}`) || builtInMethods(self).has(name) || libraryMethods(self).includes(name)
  );
}

export function fieldNames(type: Type): string[] {
  if (type.kind === "struct") return type.fields.map((field) => field.name);
  if (type.kind !== "enum") return [];
  return ["type"].concat(type.variants.filter((variant) => variant.payload).map((variant) => variant.name));
}

export function tagMeaning(owner: Type): Meaning {
  return { kind: "builtIn", signature: `${owner.name}.type: i64` };
}

export function sizeMeaning(owner: Type): Meaning {
  return { kind: "builtIn", signature: `${owner.name}::size: i64` };
}

/** The slice that `[..]` would make of an array. */
export function slicedType(type: Type): Type | undefined {
  return type.kind === "array" ? sliceOf(type.element) : undefined;
}
