/** Works out what the pointers in a block lead to, so that exactly that is kept alive. */
import { addon } from "../addon";
import { addressOf, allocate, type Block, BlockSet, type Contents } from "./blocks";
import { hasElementsAt, isInPayload } from "./payloads";
import { Refusal } from "./refusal";
import { loadWord, storeWord } from "./scalars";
import { PAYLOAD_OFFSET, payloadAt, type Shape, SLICE, type SliceShape } from "./shapes";

/** Visits each slice, `&[T]` and `&` in a block, and each enum whose tag decides where those are. */
function forEachPointer(block: Block, contents: Contents, visit: (shape: Shape, offset: number) => void): void {
  function walk(shape: Shape | undefined, offset: number, count = 1): void {
    if (!shape?.holdsPointers) return;
    for (let at = offset; at < offset + count * shape.size; at += shape.size) {
      if (shape.kind === "array") walk(shape.element, at, shape.length);
      else if (shape.kind === "struct") for (const field of shape.fields) walk(field.shape, at + field.offset);
      else visit(shape, at);
      if (shape.kind === "enum") walk(payloadAt(shape, block.memory.view, at), at + PAYLOAD_OFFSET);
    }
  }
  walk(contents.shape, block.offset, contents.count);
}

/** Differs whenever one of the block's pointers does. */
export function pointerWords(block: Block, contents: Contents): string {
  const words: number[] = [];
  forEachPointer(block, contents, (shape, offset) => {
    const size = shape.kind === "slice" ? SLICE.size : 8;
    for (let at = offset; at < offset + size; at += 8) words.push(loadWord(block.memory.view, at));
  });
  return words.join();
}

/** Only a block that a running call has can hold one. */
export function refuseSliceOfPayload(block: Block): void {
  const { contents } = block;
  if (!contents) return;
  forEachPointer(block, contents, ({ kind }, offset) => {
    const address = loadWord(block.memory.view, offset);
    const target = kind === "slice" && contents.targets.find(address, 1);
    if (target && isInPayload(target, address)) {
      throw new Refusal(TypeError, "holds a slice of an enum's payload, which a running call is using");
    }
  });
}

function targetOfSlice(block: Block, contents: Contents, { element }: SliceShape, offset: number): Block | undefined {
  const { view, bytes } = block.memory;
  const [address, capacity] = [loadWord(view, offset), loadWord(view, offset + SLICE.capacity)];
  if (capacity === 0) return undefined;
  const target = contents.targets.find(address, capacity * element.size);
  if (target?.isIntact && !isInPayload(target, address)) return target;
  if (target && !hasElementsAt(target, address, element, capacity)) {
    bytes.fill(0, offset, offset + SLICE.size);
    (contents.lost ??= new Set()).add(offset);
    return undefined;
  }
  // It is in a payload or in memory of C's, and neither is sure to last.
  const copy = allocate(element, capacity, contents.targets);
  if (copy.block.contents) copy.block.contents.holder = contents.holder;
  addon.copy(addressOf(copy), address, capacity * element.size);
  contents.targets.add(copy.block);
  storeWord(view, offset, addressOf(copy));
  return copy.block;
}

/** Lets go of the targets that the block no longer points to. */
export function narrowTargets(block: Block, contents: Contents): void {
  const kept = new BlockSet();
  forEachPointer(block, contents, (shape, offset) => {
    const address = loadWord(block.memory.view, offset);
    const handle = shape.kind === "handle" ? contents.targets.handles.get(address) : undefined;
    if (handle) kept.handles.set(address, handle);
    let target = handle?.block;
    if (shape.kind === "slice") target = targetOfSlice(block, contents, shape, offset);
    if (shape.kind === "pointer") target = contents.targets.find(address, 0);
    if (target) kept.add(target);
  });
  contents.targets = kept;
}
