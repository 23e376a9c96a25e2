/**
 * What the generator knows at one point of a program.
 *
 * Ranks estimate lifetimes, to keep most programs acceptable: 0 is the caller's storage, 1 a function's own, and each
 * loop or closure adds one. A variable has the rank of its `storage`, and of what the slices in it may `view`.
 * The estimate is loose on purpose, so some programs fall on each side of the compiler's line.
 */
import { isScalar } from "./types.mjs";

export class Scope {
  /** `{ name, type, storage, views }`; `isCopiedInto` for a parameter or result, `isFrozen` if termination needs it. */
  variables = [];
  closures = [];
  rank = 1;
  /** How much deeper expressions, and blocks, may nest. */
  depth = 2;
  nesting = 3;
  inLoop = false;
  canReturn = false;

  constructor(program, routine = {}) {
    this.program = program;
    this.random = program.random;
    this.routine = routine;
  }

  #with(changes) {
    return Object.assign(new Scope(this.program), this, changes);
  }

  /** For an operand. */
  deeper() {
    return this.#with({ depth: this.depth - 1 });
  }

  block(changes) {
    return this.#with({
      variables: [...this.variables],
      closures: [...this.closures],
      nesting: this.nesting - 1,
      ...changes,
    });
  }

  loop() {
    return this.block({ rank: this.rank + 1, inLoop: true });
  }

  /** 1 or 0, as a factor for the weights of choices that make the program larger. */
  get grows() {
    return Number(this.depth > 0 && this.program.budget > 0);
  }

  get nests() {
    return Number(this.nesting > 0 && this.program.budget > 0);
  }

  /** Whether to leave out a guard, and so perhaps panic or be refused. */
  dares() {
    return this.random.chance(this.program.risk);
  }

  /** The rank that slices may view, if they are stored where others view `views`. Only the caller's is a hard limit. */
  limitBeside(views) {
    return this.random.chance(views > 0 ? 0.7 : this.program.risk) ? this.rank : views;
  }

  declare(type, traits) {
    const variable = { name: this.program.local(), type, storage: this.rank, views: this.rank, ...traits };
    this.variables = [...this.variables.filter(({ name }) => name !== variable.name), variable];
    return variable;
  }

  /** For a binding that always declares, and so may hide an outer name. */
  bind(type, traits) {
    const hidden =
      this.random.chance(0.1) && this.random.pick(this.variables.filter((variable) => variable.mayBeHidden));
    return this.declare(type, hidden ? { name: hidden.name, ...traits } : traits);
  }

  /** Mostly the type of something at hand. */
  anyType() {
    const own = this.variables.map(({ type }) => type).filter((type) => !type.isHost);
    return this.random.pick(own.length > 0 && this.random.chance(0.4) ? own : this.program.types);
  }

  scalarType() {
    return this.random.pick(this.program.types.filter(isScalar));
  }
}
