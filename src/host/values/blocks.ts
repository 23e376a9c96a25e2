/** Memory that Sarus code can point into. All of it belongs to the collector, so holding a block keeps it valid. */
import { addon } from "../addon";
import { holdsEnums, type Shape } from "./shapes";
import { arrayOver, bytesOf, lengthOf, type TypedArray, type TypedArrayClass } from "./typed-arrays";

/** The bytes of a buffer, and where they are. */
export class Memory {
  readonly buffer: ArrayBuffer;
  readonly start: number;
  readonly view: DataView;
  readonly address: number;

  constructor(readonly bytes: Buffer) {
    this.buffer = bytes.buffer as ArrayBuffer;
    this.start = bytes.byteOffset;
    this.view = new DataView(this.buffer, this.start, bytes.length);
    this.address = addon.addressOf(bytes);
  }
}

export interface Place {
  readonly memory: Memory;
  readonly offset: number;
}

export interface BlockPlace extends Place {
  readonly block: Block;
}

/** What a block has in it, if that holds pointers. */
export interface Contents {
  readonly shape: Shape;
  readonly count: number;
  /** At least everything that its pointers lead to. */
  targets: BlockSet;
  /** The call that last had it. */
  holder?: Holder;
  /** The offsets of slices that were emptied because their storage was gone. */
  lost?: Set<number>;
}

export interface Holder {
  readonly isRunning: boolean;
  /** A nested call changed slices that this call may be using. */
  isUndermined: boolean;
}

const MAX_WINDOWS = 64;

export class Block implements BlockPlace {
  readonly address: number;
  contents?: Contents;
  /** The type of its values, if that holds enums. */
  shapeWithEnums?: Shape;
  /** JavaScript can reach its buffer, and so write any byte of it or detach it. It holds only numbers. */
  isExposed = false;
  private lent?: TypedArray;
  private windows?: Map<string, TypedArray>;

  constructor(
    readonly memory: Memory,
    readonly offset: number,
    readonly size: number,
  ) {
    this.address = memory.address + offset;
  }

  static zeroed(size: number): Block {
    return new Block(new Memory(Buffer.from(new ArrayBuffer(size))), 0, size);
  }

  static over(array: TypedArray): Block {
    const bytes = bytesOf(array);
    const block = new Block(new Memory(bytes), 0, bytes.length);
    block.isExposed = true;
    block.lent = array;
    return block;
  }

  /** Notes that it is `count` values of `shape`. */
  holding(shape: Shape, count: number, targets: BlockSet): this {
    if (shape.holdsPointers) this.contents = { shape, count, targets };
    if (holdsEnums(shape)) this.shapeWithEnums = shape;
    return this;
  }

  get block(): Block {
    return this;
  }

  get isIntact(): boolean {
    return !this.isExposed || lengthOf(this.memory.bytes) === this.size;
  }

  /** A call may use it as it is, with no loan, if the call leaves its pointers alone. */
  get isReady(): boolean {
    const { contents } = this;
    if (!contents) return this.isIntact;
    return !contents.holder?.isRunning && !contents.lost?.size && contents.targets.isShallowAndIntact;
  }

  placeOf(address: number): BlockPlace {
    return { block: this, memory: this.memory, offset: address - this.memory.address };
  }

  /** A live typed array. Unless the block is exposed, its buffer shows nothing around it, such as tags and pointers. */
  numbers(kind: TypedArrayClass, offset: number, length: number): TypedArray {
    const { bytes } = this.memory;
    if (length === 0 || !this.isIntact) return arrayOver(kind, new ArrayBuffer(0), 0, 0);
    if (this.lent instanceof kind && offset === 0 && lengthOf(this.lent) === length) return this.lent;

    const key = `${kind.name} ${offset} ${length}`;
    let array = this.windows?.get(key);
    if (array && lengthOf(array) === length) return array;
    array = this.isExposed
      ? arrayOver(kind, this.memory.buffer, this.memory.start + offset, length)
      : arrayOver(kind, addon.window(bytes, offset, length * kind.BYTES_PER_ELEMENT), 0, length);
    if (!this.windows || this.windows.size === MAX_WINDOWS) this.windows = new Map();
    this.windows.set(key, array);
    return array;
  }
}

/** A JavaScript value that Sarus knows as a `&`. */
export interface Handle {
  readonly value: object;
  /** The memory at its address, if it has any. */
  readonly block?: Block;
}

/** Keeps blocks and handles alive, and finds them by address. */
export class BlockSet {
  readonly blocks = new Set<Block>();
  readonly handles = new Map<number, Handle>();
  private index?: { readonly starts: number[]; readonly furthest: Block[]; readonly detached: Block[] };

  private list?: readonly Block[];

  add(block: Block): boolean {
    if (this.blocks.has(block)) return false;
    this.blocks.add(block);
    this.index = this.list = undefined;
    return true;
  }

  /** All its blocks are intact, and none points on to others. */
  get isShallowAndIntact(): boolean {
    const list = (this.list ??= [...this.blocks]);
    for (let i = 0; i < list.length; i++) if (list[i].contents || !list[i].isIntact) return false;
    return true;
  }

  /** A detached block goes first, so that its pointers are never taken for those of a later block at its address. */
  find(address: number, size: number): Block | undefined {
    const { starts, furthest, detached } = (this.index ??= this.makeIndex());
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= address) low = middle + 1;
      else high = middle;
    }
    const contains = (block: Block): boolean => block.address <= address && address + size <= endOf(block);
    return detached.find(contains) ?? (low > 0 && contains(furthest[low - 1]) ? furthest[low - 1] : undefined);
  }

  /** Blocks may overlap, so each start is paired with the block that reaches furthest of those up to it. */
  private makeIndex(): BlockSet["index"] & {} {
    const sorted = [...this.blocks].sort((a, b) => a.address - b.address);
    let best = sorted[0];
    return {
      starts: sorted.map((block) => block.address),
      furthest: sorted.map((block) => (best = endOf(block) > endOf(best) ? block : best)),
      detached: sorted.filter((block) => !block.isIntact),
    };
  }
}

function endOf(block: Block): number {
  return block.address + block.size;
}

const CHUNK_SIZE = 16 * 1024;

/** Cuts small pieces from shared chunks. Nothing is reused, so a piece is zeroed and stays valid while it is held. */
class Pool {
  private chunk?: Block;
  private used = 0;

  take(size: number): BlockPlace {
    if (size > CHUNK_SIZE / 4) return Block.zeroed(size);
    if (!this.chunk || this.used + size >= CHUNK_SIZE) {
      this.chunk = Block.zeroed(CHUNK_SIZE);
      this.used = 0;
    }
    const offset = this.used;
    this.used += (size + 7) & ~7;
    return { block: this.chunk, memory: this.chunk.memory, offset };
  }
}

const scratchPool = new Pool();
const plainPool = new Pool();
const typedPool = new Pool();

/** Memory that no Sarus value will point into after the call. */
export function scratch(size: number): Place {
  return scratchPool.take(size);
}

/** Room for `count` values. Those that hold pointers or enums get a block of their own, which knows their type. */
export function allocate(shape: Shape, count: number, targets: BlockSet): BlockPlace {
  const size = shape.size * count;
  if (!shape.holdsPointers && !holdsEnums(shape)) return plainPool.take(size);
  const { memory, offset } = typedPool.take(size);
  return new Block(memory, offset, size).holding(shape, count, targets);
}

export function addressOf({ memory, offset }: Place): number {
  return memory.address + offset;
}

/** For our own use: its buffer shows the memory around it. */
export function numbersAt(kind: TypedArrayClass, { memory, offset }: Place, length: number): TypedArray {
  return new kind(memory.buffer, memory.start + offset, length);
}

/** A copy of memory that is known to be valid now. */
export function readRaw(address: number, size: number): Place {
  const place = scratch(size);
  addon.copy(addressOf(place), address, size);
  return place;
}

/** Below this many bytes, a loop beats a call into Node. */
const SHORT = 96;

export function copyBytes(to: Memory, toOffset: number, from: Memory, fromOffset: number, size: number): void {
  const [target, source] = [to.bytes, from.bytes];
  if (size > SHORT) source.copy(target, toOffset, fromOffset, fromOffset + size);
  else if (to === from) target.copyWithin(toOffset, fromOffset, fromOffset + size);
  else for (let i = 0; i < size; i++) target[toOffset + i] = source[fromOffset + i];
}

export function snapshot({ memory, offset }: Place, size: number): Place {
  const copy = scratch(size);
  copyBytes(copy.memory, copy.offset, memory, offset, size);
  return copy;
}

/** Compares the `size` bytes that lie `at` bytes into each place. */
export function areSame(a: Place, b: Place, at: number, size: number): boolean {
  const [left, right] = [a.memory.bytes, b.memory.bytes];
  const [i, j] = [a.offset + at, b.offset + at];
  if (size > SHORT) return left.compare(right, j, j + size, i, i + size) === 0;
  for (let k = 0; k < size; k++) if (left[i + k] !== right[j + k]) return false;
  return true;
}
