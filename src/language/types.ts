import type { Span } from "../diagnostics/diagnostic";

/** Every type is one shared object, so types are compared with `===`. */
export type Type = IntegerType | FloatType | BoolType | HandleType | PointerType | AggregateType;
export type NumberType = IntegerType | FloatType;
export type PrimitiveType = NumberType | BoolType;
export type AggregateType = ArrayType | SliceType | StructType | EnumType;

export interface IntegerType {
  readonly kind: "integer";
  readonly name: string;
  readonly bits: 8 | 16 | 32 | 64;
  readonly signed: boolean;
  readonly min: bigint;
  readonly max: bigint;
}

export interface FloatType {
  readonly kind: "float";
  readonly name: string;
  readonly bits: 32 | 64;
}

export interface BoolType {
  readonly kind: "bool";
  readonly name: string;
}

/** `&`, an opaque host pointer. */
export interface HandleType {
  readonly kind: "handle";
  readonly name: string;
}

/** `&[T]`, a pointer to elements with no length. */
export interface PointerType {
  readonly kind: "pointer";
  readonly name: string;
  readonly element: Type;
}

export interface ArrayType {
  readonly kind: "array";
  readonly name: string;
  readonly element: Type;
  readonly length: number;
}

export interface SliceType {
  readonly kind: "slice";
  readonly name: string;
  readonly element: Type;
}

export interface StructType {
  readonly kind: "struct";
  readonly name: string;
  readonly fields: Field[];
  readonly span: Span;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly span: Span;
}

export interface EnumType {
  readonly kind: "enum";
  readonly name: string;
  readonly variants: Variant[];
  readonly span: Span;
}

export interface Variant {
  readonly name: string;
  readonly tag: number;
  readonly payload?: Type;
  readonly span: Span;
}

/** Integers are bigints, and an f32 is a number that `Math.fround` leaves alone. */
export type Scalar = bigint | number | boolean;

function integer(signed: boolean, bits: IntegerType["bits"]): IntegerType {
  const count = 1n << BigInt(bits);
  const min = signed ? -count / 2n : 0n;
  return { kind: "integer", name: `${signed ? "i" : "u"}${bits}`, bits, signed, min, max: min + count - 1n };
}

export const I8 = integer(true, 8);
export const I16 = integer(true, 16);
export const I32 = integer(true, 32);
export const I64 = integer(true, 64);
export const U8 = integer(false, 8);
export const U16 = integer(false, 16);
export const U32 = integer(false, 32);
export const U64 = integer(false, 64);
export const F32: FloatType = { kind: "float", name: "f32", bits: 32 };
export const F64: FloatType = { kind: "float", name: "f64", bits: 64 };
export const BOOL: BoolType = { kind: "bool", name: "bool" };
export const HANDLE: HandleType = { kind: "handle", name: "&" };

export const NUMBER_TYPES: readonly NumberType[] = [I8, I16, I32, I64, U8, U16, U32, U64, F32, F64];
export const PRIMITIVE_TYPES: readonly PrimitiveType[] = [...NUMBER_TYPES, BOOL];

const derivedTypes = new WeakMap<Type, Map<string, Type>>();

function intern<T extends PointerType | ArrayType | SliceType>(type: T): T {
  let known = derivedTypes.get(type.element);
  if (!known) derivedTypes.set(type.element, (known = new Map()));
  if (!known.has(type.name)) known.set(type.name, type);
  return known.get(type.name) as T;
}

export function arrayOf(element: Type, length: number): ArrayType {
  return intern({ kind: "array", name: `[${element.name}; ${length}]`, element, length });
}

export function sliceOf(element: Type): SliceType {
  return intern({ kind: "slice", name: `[${element.name}]`, element });
}

export function pointerTo(element: Type): PointerType {
  return intern({ kind: "pointer", name: `&[${element.name}]`, element });
}

export const STRING = sliceOf(U8);

export function isAggregate(type: Type): type is AggregateType {
  return type.kind === "array" || type.kind === "slice" || type.kind === "struct" || type.kind === "enum";
}

/** The types stored directly inside a value of this type. */
export function partsOf(type: Type): Type[] {
  if (type.kind === "array") return [type.element];
  if (type.kind === "struct") return type.fields.map((field) => field.type);
  if (type.kind === "enum") return type.variants.flatMap((variant) => variant.payload ?? []);
  return [];
}

/** Makes a cached test for whether a type, or any type stored inside it, passes `test`. */
export function containsType(test: (type: Type) => boolean): (type: Type) => boolean {
  const answers = new WeakMap<Type, boolean>();
  return function contains(type: Type): boolean {
    let answer = answers.get(type);
    if (answer === undefined) answers.set(type, (answer = test(type) || partsOf(type).some(contains)));
    return answer;
  };
}

export const holdsPointers = containsType((type) => type.kind === "slice" || type.kind === "pointer");
export const holdsArrays = containsType((type) => type.kind === "array");
export const holdsEnums = containsType((type) => type.kind === "enum");
