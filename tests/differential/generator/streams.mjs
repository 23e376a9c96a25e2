/** Float loops with inner sums, sines and carried state, long and plain enough for the optimiser to reorder turns. */
import { smallLiteral } from "./scalars.mjs";
import { braces } from "./text.mjs";
import { F32 } from "./types.mjs";

/** Writes one turn, counted by `i`, which stays at least 8 short of each slice's end. */
class Turn {
  #values = ["carried", "carried", "state.level", "gain"];

  constructor(program) {
    this.program = program;
    this.random = program.random;
  }

  #element(inner) {
    const { random } = this;
    const indexes = inner
      ? [inner, inner, `i + ${inner}`, `i + ${inner}`, `i + 4 - ${inner}`, "i"]
      : ["i", "i", "i", "i", "i", "i + 1", "i - 1", "i + k", "i / 2", "3"];
    if (random.chance(0.08)) return `state.taps[${inner ?? "i & 7"}]`;
    return `${random.chance(inner ? 0.05 : 0.25) ? "c" : random.pick(["a", "a", "b"])}[${random.pick(indexes)}]`;
  }

  #term(depth = 2) {
    const { random } = this;
    const grows = Number(depth > 0);
    return random.choose({
      load: [5, () => this.#element()],
      streamValue: [4, () => random.pick(random.chance(0.5) ? this.#values.slice(-2) : this.#values)],
      constantTerm: [1, () => random.pick(["i.f32()", smallLiteral(random, F32)])],
      sumTerm: [
        5 * grows,
        () => `(${this.#term(depth - 1)} ${random.pick(["+", "-", "* 0.25 +", "*"])} ${this.#term(depth - 1)})`,
      ],
      // Rounding hides the last place, in which these may differ from the interpreter's.
      waveTerm: [4 * grows, () => `(${this.#term(depth - 1)}.${random.pick(["sin", "cos", "tanh"])}() * 4.0).round()`],
    });
  }

  #declare(value) {
    this.#values.push(this.program.local());
    return `${this.#values.at(-1)} = ${value}`;
  }

  innerSum() {
    const { random } = this;
    const j = this.program.local();
    const first = this.#declare(random.pick(["0.0", "0.0", "gain", this.#element()]));
    const sum = this.#values.at(-1);
    const add = `${sum} ${random.pick(["+=", "+=", "-=", `= ${sum} * 0.5 +`])} ${this.#element(j)} * ${this.#element(j)}`;
    const body = random.pick([
      add,
      add,
      add,
      `if ${random.pick([`${j} != k`, `${this.#element(j)} > 0.0`])} { ${add} }`,
      `for again in 0..2 { ${add} }`,
    ]);
    return `${first}\nfor ${j} in 0..${random.pick(["3", "4", "k + 1", "k + 1", "k", "i & 3"])} { ${body} }`;
  }

  statement() {
    const { random } = this;
    const operator = random.pick(["=", "=", "+=", "-="]);
    return random.choose({
      streamDeclare: [3, () => this.#declare(this.#term())],
      streamStore: [3, () => `${this.#element()} ${operator} ${this.#term()}`],
      streamCarry: [3, () => `${random.pick(this.#values)} ${operator} ${this.#term()}`],
      streamBranch: [
        1,
        () =>
          `if ${this.#term(1)} > 1.0 { ${random.pick([...this.#values, this.#element()])} ${operator} ${this.#term(1)} }`,
      ],
    });
  }

  output() {
    return `c[i] = ${this.#values.at(-1)} + ${this.#term(1)}`;
  }
}

export function streamCall({ program, random }) {
  const turn = new Turn(program);
  const name = program.name("stream");
  const sums = random.several(0, 1, () => turn.innerSum());
  const body = [
    ...sums,
    ...random.several(1 - sums.length, 3 - 2 * sums.length, () => turn.statement()),
    turn.output(),
  ];
  const loop = `for i in 1..${random.pick(["n", "n", "n.min(a.len() - 8)", "34"])} ${braces(body)}`;
  const parameters = "a: [f32], b: [f32], c: [f32], state: Reals, n: i64, k: i64";
  program.declarations.push(
    `never_inline fn ${name}(${parameters}) -> (carried) ${braces(["carried, gain = 1.0, state.taps[1]", loop])}`,
  );
  // By round, the slices are apart, the same, or overlapping.
  const slice = (own) =>
    `samples[[${own}, ${own}, 0, ${random.pick([0, 1, 2, own])}, ${random.pick([1, 5, 20])}][round % 5]..][..46]`;
  return [
    "round, samples = ints.level, [0.0; 138]",
    "for i in 0..138 { samples[i] = (i * 5 % 11 - 4).f32() * 0.5 }",
    `${name}(${slice(0)}, ${slice(46)}, ${slice(92)}, reals, [37, 18, 33, 9, 20, ${random.pick([17, 47])}][round - 1], round & 3).println()`,
    "for sample in samples { sample.println() }",
  ];
}
