import type { Procedure, Statement, Variable } from "../lower/ir";

/** Where a procedure keeps its large values, and how much of each stack it can need. */
export interface Frame {
  /** The variables on the deep stack, with their offsets from the frame's base. */
  readonly offsets: ReadonlyMap<Variable, number>;
  /** For each `call`, the bytes of this frame in use there: the callee's base. */
  readonly callOffsets: ReadonlyMap<Statement, number>;
  /** The most deep stack that it and its callees use, leaving out calls to procedures that have a `cycle`. */
  readonly deepBytes: number;
  /** An estimate of the same for the machine stack. */
  readonly stackBytes: number;
  /** Shared by the procedures that can call each other; unset if it cannot call itself. */
  readonly cycle?: readonly Procedure[];
  /** It, or something that it calls, is recursive. */
  readonly reachesRecursion: boolean;
  /** It, or something that it calls, keeps a value on the deep stack. */
  readonly reachesDeepStack: boolean;
  readonly reachesExtern: boolean;
  /** The deep stack to provide for a call from the host: the worst case, plus the allowance if recursion uses any. */
  readonly totalDeepBytes: number;
}

export type Frames = ReadonlyMap<Procedure, Frame>;
