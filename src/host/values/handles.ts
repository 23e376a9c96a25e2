/** The addresses by which Sarus knows JavaScript values as `&`, and the `&[T]` that it hands out. */
import { addressOf, type Block, type BlockSet } from "./blocks";
import type { Loan } from "./loan";
import { Refusal, wrongType } from "./refusal";
import { placeOfAnyView } from "./struct-view";
import { bytesOf, type TypedArray, typedArrayName } from "./typed-arrays";

/** Above all real addresses, and still exact as numbers. */
let nextToken = 2 ** 52;
const tokens = new WeakMap<object, number>();

/** The address of each `&[T]` that JavaScript has been given. */
export const pointerAddresses = new WeakMap<object, bigint>();

/** The address that a value spells out, if it is one that does. */
export function rawAddress(value: unknown): bigint | undefined {
  if (value === null) return 0n;
  if (typeof value !== "bigint") return pointerAddresses.get(value as object);
  if (BigInt.asUintN(64, value) === value) return value;
  throw new Refusal(RangeError, `must be an address of 64 bits, not ${value}`);
}

function blockOf(value: object, loan: Loan): Block | undefined {
  const size = typedArrayName(value) ? bytesOf(value as TypedArray).length : 0;
  return size ? loan.lend(value as TypedArray, size) : undefined;
}

/** A typed array or a view is known by its real address, so that linked C code can use it. */
export function lendHandle(value: unknown, loan: Loan): number {
  if (value === null || (typeof value !== "object" && typeof value !== "function")) {
    throw wrongType("an object, a bigint address or null (&)", value);
  }
  const place = placeOfAnyView(value) ?? blockOf(value, loan);
  if (place) loan.pin(place.block);
  else if (!tokens.has(value)) tokens.set(value, nextToken++);
  const address = place ? addressOf(place) : Number(tokens.get(value));
  loan.blocks.handles.set(address, { value, block: place?.block });
  return address;
}

export function handleAt(address: bigint, known: BlockSet | undefined): unknown {
  return address === 0n ? null : (known?.handles.get(Number(address))?.value ?? address);
}
