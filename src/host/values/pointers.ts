/** A `&[T]` on its way out. It has no length, so indexing it is as unchecked in JavaScript as it is in Sarus. */
import { addon } from "../addon";
import { addressOf, type BlockSet, readRaw, scratch } from "./blocks";
import type { Decoder } from "./decode";
import { Encoder } from "./encode";
import { pointerAddresses } from "./handles";
import { Loan } from "./loan";
import { explain, Refusal, within } from "./refusal";
import type { PointerShape } from "./shapes";

/** The index that a property's key spells, if any. */
export function indexOfKey(key: string | symbol): number | undefined {
  return typeof key === "string" && /^(0|[1-9]\d*)$/.test(key) ? Number(key) : undefined;
}

export function makePointer(
  { name, element }: PointerShape,
  address: bigint,
  known: BlockSet | undefined,
  Reader: typeof Decoder,
): object | null {
  if (address === 0n) return null;

  function atIndex<T>(index: number, access: (address: number) => T): T {
    try {
      return access(Number(address) + index * element.size);
    } catch (error) {
      throw explain(within(error, index), "the element", name);
    }
  }

  const pointer = new Proxy(Object.freeze({ address }), {
    get(target, key) {
      const index = indexOfKey(key);
      if (index === undefined) return Reflect.get(target, key) as unknown;
      const { memory, offset } = atIndex(index, (from) => readRaw(from, element.size));
      return atIndex(index, () => new Reader(known).read(element, memory, offset));
    },
    set(_, key, value) {
      const index = indexOfKey(key);
      if (index === undefined) return false;
      return atIndex(index, (to) => {
        if (element.holdsPointers) throw new Refusal(TypeError, "cannot be set, since nothing would keep its slices");
        const place = scratch(element.size);
        new Encoder(new Loan()).write(element, value, place.memory, place.offset);
        addon.copy(to, addressOf(place), element.size);
        return true;
      });
    },
  });
  pointerAddresses.set(pointer, address);
  return pointer;
}
