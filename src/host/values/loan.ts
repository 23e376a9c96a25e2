import { allocate, Block, type BlockPlace, BlockSet, type Contents, type Holder } from "./blocks";
import { Refusal } from "./refusal";
import type { Shape } from "./shapes";
import { narrowTargets, pointerWords, refuseSliceOfPayload } from "./targets";
import { lengthOf, type TypedArray } from "./typed-arrays";

/** A block that an outer call was using when this one took it. */
interface Interruption {
  readonly block: Block;
  readonly contents: Contents;
  readonly holder: Holder;
  readonly targets: BlockSet;
  readonly words: string;
}

/** The memory that one call may use: it stays alive until `release`, and `verify` tells if any was taken away. */
export class Loan implements Holder {
  isRunning = true;
  isUndermined = false;
  private readonly guarded: TypedArray[] = [];
  private readonly lengths: number[] = [];
  private readonly lasting: Block[] = [];
  private readonly interruptions: Interruption[] = [];
  private lent?: Map<TypedArray, Block>;
  private set?: BlockSet;

  get blocks(): BlockSet {
    return (this.set ??= new BlockSet());
  }

  /** How many arrays each `verify` looks at. */
  get guardCount(): number {
    return this.guarded.length;
  }

  guard(array: TypedArray, length = lengthOf(array)): void {
    this.guarded.push(array);
    this.lengths.push(length);
  }

  get isIntact(): boolean {
    for (let i = 0; i < this.guarded.length; i++) if (lengthOf(this.guarded[i]) < this.lengths[i]) return false;
    return !this.isUndermined;
  }

  /** To be called after the user's JavaScript has run, before native code touches the memory again. */
  verify(subject: string): void {
    if (this.isIntact) return;
    const cause = this.isUndermined
      ? "a nested call changed the slices of a struct view that is in use"
      : "a typed array that is in use was detached or shrunk";
    throw new TypeError(`${subject}: ${cause}`);
  }

  hasLent(array: TypedArray): boolean {
    return this.lent?.has(array) ?? false;
  }

  lend(array: TypedArray, size: number): Block {
    let block = (this.lent ??= new Map()).get(array);
    if (block?.size !== size) this.lent.set(array, (block = Block.over(array)));
    this.pin(block);
    return block;
  }

  allocate(shape: Shape, count: number): BlockPlace {
    const place = allocate(shape, count, this.blocks);
    if (place.block.contents) place.block.contents.holder = this;
    this.blocks.add(place.block);
    return place;
  }

  /** Takes a block that outlives the call, with all that it points to. */
  pin(root: Block): void {
    const { blocks } = this;
    const interrupted = this.interruptions.length;
    if (!blocks.add(root)) return;
    const pending = [root];
    let hasLostSlice = false;
    for (const block of pending) {
      if (block.isExposed) this.guard(block.memory.bytes, block.size);
      const { contents } = block;
      if (!contents) continue;
      const { holder, targets } = contents;
      for (const target of targets.blocks) if (blocks.add(target)) pending.push(target);
      for (const [address, handle] of targets.handles) blocks.handles.set(address, handle);
      if (holder?.isRunning) {
        this.interruptions.push({ block, contents, holder, targets, words: pointerWords(block, contents) });
      }
      hasLostSlice ||= Boolean(contents.lost?.size);
      contents.holder = this;
      contents.targets = blocks;
      this.lasting.push(block);
    }
    if (hasLostSlice || !pending.every((block) => block.isIntact)) {
      throw new Refusal(TypeError, "uses a typed array that has been detached or shrunk, or a replaced payload");
    }
    for (let i = interrupted; i < this.interruptions.length; i++) refuseSliceOfPayload(this.interruptions[i].block);
  }

  /** Before Sarus is given a view anew, and so would know nothing of where its slices lead. */
  refuseSlicesOfPayloads(): void {
    this.lasting.forEach(refuseSliceOfPayload);
  }

  isSharedWithCall(contents: Contents): boolean {
    const { holder } = contents;
    return holder === this ? this.interruptions.some((it) => it.contents === contents) : Boolean(holder?.isRunning);
  }

  /** Notes a block that outlives the loan and whose pointers now lead into it. */
  adopt(block: Block, contents: Contents): void {
    for (const target of contents.targets.blocks) this.blocks.add(target);
    for (const [address, handle] of contents.targets.handles) this.blocks.handles.set(address, handle);
    contents.holder = this;
    contents.targets = this.blocks;
    this.lasting.push(block);
  }

  /** Ends the call. Each lasting block keeps what it now points to, copies made for the call included. */
  release(): void {
    this.isRunning = false;
    if (this.lasting.length === 0) return;
    for (const { block, contents, holder, targets, words } of this.interruptions) {
      if (pointerWords(block, contents) === words) Object.assign(contents, { holder, targets });
      else holder.isUndermined = true;
    }
    const reached = new Set(this.lasting);
    for (const block of reached) {
      if (block.contents?.holder !== this) continue;
      narrowTargets(block, block.contents);
      block.contents.holder = undefined;
      for (const target of block.contents.targets.blocks) reached.add(target);
    }
  }
}
