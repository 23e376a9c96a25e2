/** A module's types as its manifest gives them: all that the host knows about their layout. */
import { createHash } from "node:crypto";
import type { TypeDescription } from "../manifest";
import { loadWord, type Scalar, scalars } from "./scalars";
import type { TypedArrayClass } from "./typed-arrays";

interface Sized {
  readonly name: string;
  readonly size: number;
  /**
   * It is or contains a slice, a `&[T]` or a `&`. So does, for the host's purposes, an enum where one payload can make
   * nonsense of another's bools or tags: neither may change under a running call.
   */
  readonly holdsPointers: boolean;
}

export interface HandleShape extends Sized {
  readonly kind: "handle";
}

export interface PointerShape extends Sized {
  readonly kind: "pointer";
  readonly element: Shape;
}

export interface SliceShape extends Sized {
  readonly kind: "slice";
  readonly element: Shape;
}

export interface ArrayShape extends Sized {
  readonly kind: "array";
  readonly element: Shape;
  readonly length: number;
}

export interface StructShape extends Sized {
  readonly kind: "struct";
  readonly fields: readonly { readonly name: string; readonly shape: Shape; readonly offset: number }[];
}

export interface EnumShape extends Sized {
  readonly kind: "enum";
  readonly variants: readonly { readonly name: string; readonly shape?: Shape }[];
  readonly tags: ReadonlyMap<unknown, number>;
}

export type AggregateShape = SliceShape | ArrayShape | StructShape | EnumShape;
export type Shape = Scalar | HandleShape | PointerShape | AggregateShape;

export const PAYLOAD_OFFSET = 8;
export const SLICE = { length: 8, capacity: 16, size: 24 } as const;
const HANDLE: HandleShape = { kind: "handle", name: "&", size: 8, holdsPointers: true };

export function isAggregate(shape: Shape): shape is AggregateShape {
  return shape.kind !== "scalar" && shape.kind !== "handle" && shape.kind !== "pointer";
}

export function arrayClassOf(element: Shape): TypedArrayClass | undefined {
  return element.kind === "scalar" ? element.arrayClass : undefined;
}

export function payloadAt(shape: EnumShape, view: DataView, offset: number): Shape | undefined {
  return shape.variants[loadWord(view, offset)]?.shape;
}

/** Makes the function that gives a type's shape from its name. */
export function shapesOf(types: readonly TypeDescription[], bigint: boolean): (name: string) => Shape {
  const declared = new Map(types.map((type) => [type.name, type]));
  const known = new Map<string, Shape>([...scalars(bigint), HANDLE].map((shape) => [shape.name, shape]));

  // The element is found on use, because a type can contain itself this way.
  function indirect(kind: "slice" | "pointer", name: string, size: number, element: string): Shape {
    return {
      kind,
      name,
      size,
      holdsPointers: true,
      get element() {
        return shapeOf(element);
      },
    };
  }

  function fromDescription(type: TypeDescription): Shape {
    const { name, size } = type;
    if (type.kind === "struct") {
      const fields = type.fields.map(({ name, type, offset }) => ({ name, shape: shapeOf(type), offset }));
      return { kind: "struct", name, size, holdsPointers: fields.some(({ shape }) => shape.holdsPointers), fields };
    }
    const variants = type.variants.map(({ name, type }) => ({ name, shape: type ? shapeOf(type) : undefined }));
    const tags = new Map(variants.map(({ name }, tag) => [name, tag]));
    const payloads = variants.flatMap(({ shape }) => shape ?? []);
    const holdsPointers = payloads.some(
      (shape) => shape.holdsPointers || (payloads.length > 1 && !isAllNumbers(shape)),
    );
    return { kind: "enum", name, size, holdsPointers, variants, tags };
  }

  function make(name: string): Shape {
    const description = declared.get(name);
    if (description) return fromDescription(description);
    if (name.startsWith("&[")) return indirect("pointer", name, 8, name.slice(2, -1));
    if (!name.startsWith("[")) throw new Error(`the manifest does not describe the type ${name}`);
    const array = /^\[(.*); (\d+)\]$/.exec(name);
    if (!array) return indirect("slice", name, SLICE.size, name.slice(1, -1));
    const [element, length] = [shapeOf(array[1]), Number(array[2])];
    return { kind: "array", name, size: element.size * length, holdsPointers: element.holdsPointers, element, length };
  }

  function shapeOf(name: string): Shape {
    let shape = known.get(name);
    if (!shape) known.set(name, (shape = make(name)));
    return shape;
  }
  return shapeOf;
}

function partsOf(shape: Shape): readonly { readonly name: string; readonly shape?: Shape }[] {
  if (shape.kind === "struct") return shape.fields;
  if (shape.kind === "enum") return shape.variants;
  return "element" in shape ? [{ name: "", shape: shape.element }] : [];
}

const enumHolders = new WeakMap<Shape, boolean>();

export function holdsEnums(shape: Shape): boolean {
  if (shape.kind !== "struct" && shape.kind !== "array") return shape.kind === "enum";
  let answer = enumHolders.get(shape);
  if (answer === undefined)
    enumHolders.set(shape, (answer = partsOf(shape).some((it) => it.shape && holdsEnums(it.shape))));
  return answer;
}

/** Any bytes make a valid value of it. */
export function isAllNumbers(root: Shape): boolean {
  const shapes = new Set([root]);
  for (const shape of shapes) {
    if (shape.holdsPointers || shape.kind === "enum" || shape.name === "bool") return false;
    for (const part of partsOf(shape)) if (part.shape) shapes.add(part.shape);
  }
  return true;
}

const fingerprints = new WeakMap<Shape, string>();

function fingerprintOf(root: Shape): string {
  let fingerprint = fingerprints.get(root);
  if (fingerprint) return fingerprint;
  const hash = createHash("sha256");
  const shapes = new Set([root]);
  for (const shape of shapes) {
    hash.update(`${shape.kind} ${shape.name} ${shape.size}\n`);
    for (const part of partsOf(shape)) {
      hash.update(`${part.name}: ${part.shape?.name}\n`);
      if (part.shape) shapes.add(part.shape);
    }
  }
  fingerprints.set(root, (fingerprint = hash.digest("base64")));
  return fingerprint;
}

/** Whether two modules mean the same by a type: names and layout, down through everything that it reaches. */
export function isSameShape(a: Shape, b: Shape): boolean {
  return a === b || fingerprintOf(a) === fingerprintOf(b);
}
