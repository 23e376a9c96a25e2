/**
 * Small functions full of integer arithmetic, conditions and loops around a few checks, each called with many inputs.
 * They show whether the optimiser ever removes a check that could fail, or takes for exact a sum that could wrap.
 */
import { edgeLiteral, number } from "./scalars.mjs";
import { braces } from "./text.mjs";
import { I64, INTEGERS } from "./types.mjs";

const COMPARISONS = ["<", "<", "<", "<=", "<=", ">", ">=", ">=", "!=", "=="];

class Probe {
  /** The i64 variables in scope, the innermost last. */
  #names = ["m", "k", "n"];
  #loops = 0;

  constructor(program) {
    this.program = program;
    this.random = program.random;
  }

  #slice() {
    return this.random.pick(["a", "a", "a", "b"]);
  }

  #name() {
    return this.random.pick(this.random.chance(0.6) ? this.#names.slice(-2) : this.#names);
  }

  #constant() {
    const { random } = this;
    return random.chance(0.06)
      ? edgeLiteral(random, I64)
      : random.pick(["0", "1", "1", "1", "2", "2", "3", "4", "7", "(-1)"]);
  }

  /** Something that a loop is likely to leave alone. */
  #bound() {
    const { random } = this;
    const length = `${this.#slice()}.len()`;
    return random.choose({
      lengthBound: [5, () => length],
      inputBound: [4, () => random.pick(["n", "n", "k", "m"])],
      nearBound: [
        3,
        () => `(${random.pick([length, "n"])} ${random.pick(["-", "-", "+", "/"])} ${random.pick(["1", "2", "k"])})`,
      ],
      anyBound: [2, () => this.#integer(1)],
    });
  }

  #integer(depth = 2) {
    const { random } = this;
    const grows = Number(depth > 0);
    const operand = () => this.#integer(depth - 1);
    const steady = () => (random.chance(0.5) ? this.#constant() : random.pick(["n", "k", `${this.#slice()}.len()`]));
    const narrow = random.pick(INTEGERS.slice(1));
    return random.choose({
      variable: [9, () => this.#name()],
      constant: [1, () => this.#constant()],
      sliceLength: [1, () => `${this.#slice()}.${random.pick(["len", "len", "len", "cap"])}()`],
      offset: [5 * grows, () => `(${operand()} ${random.pick(["+", "-"])} ${steady()})`],
      sum: [3 * grows, () => `(${operand()} ${random.pick(["+", "+", "-"])} ${operand()})`],
      product: [2 * grows, () => `(${operand()} * ${random.chance(0.8) ? steady() : operand()})`],
      quotient: [2 * grows, () => `(${operand()} ${random.pick(["/", "%", "%"])} ${steady()})`],
      mask: [
        1.5 * grows,
        () => `(${operand()} ${random.pick(["&", "&", "&", "|", "^"])} ${random.pick([steady(), "(a.len() - 1)"])})`,
      ],
      shifted: [
        grows,
        () => `(${operand()} ${random.pick([">>", ">>", "<<"])} ${random.pick(["1", "2", "k", "62", "63", "64"])})`,
      ],
      limited: [
        2 * grows,
        () =>
          `${operand()}.${random.pick(["min", "min", "max", "rem_euclid"])}(${random.pick([steady(), "a.len() - 1"])})`,
      ],
      clamped: [0.5 * grows, () => `${operand()}.clamp(${this.#constant()}, ${this.#bound()} - 1)`],
      signed: [0.5 * grows, () => random.pick([`${operand()}.abs()`, `(-${operand()})`, `(!${operand()})`])],
      narrowed: [
        grows,
        () =>
          `(${operand()}.${narrow.name}() ${random.pick(["+", "-", "*", "/", "%", ">>", "&"])} ${random.chance(0.7) ? number(narrow, random.pick([1, 3, 7])) : `k.${narrow.name}()`}).i64()`,
      ],
      chosen: [0.7 * grows, () => `(if ${this.#test()} { ${operand()} } else { ${operand()} })`],
    });
  }

  #test(value = this.#integer(0)) {
    const { random } = this;
    const length = `${this.#slice()}.len()`;
    const { name: narrow } = random.pick([INTEGERS.at(-1), random.pick(INTEGERS)]);
    return random.choose({
      below: [5, () => `${value} ${random.pick(COMPARISONS)} ${this.#bound()}`],
      above: [2, () => `${value} ${random.pick(COMPARISONS)} ${this.#constant()}`],
      inside: [
        3,
        () => `${value} ${random.pick([">= 0", "> 0", ">= k"])} && ${value} ${random.pick(["<", "<", "<="])} ${length}`,
      ],
      outside: [2, () => `${value} < 0 || ${value} ${random.pick([">=", ">=", ">"])} ${length}`],
      converted: [1, () => `${value}.${narrow}() ${random.pick(COMPARISONS)} ${length}.${narrow}()`],
      checked: [0.7, () => `${value} < ${length} && a[${value}] > 0`],
      negated: [0.5, () => `!(${this.#test(value)})`],
    });
  }

  #access(index = this.#integer(this.random.pick([0, 1, 1, 2]))) {
    const { random } = this;
    const slice = this.#slice();
    return random.choose({
      read: [8, () => `total = total * 3 + ${slice}[${index}]`],
      write: [3, () => `${slice}[${index}] += total`],
      readArray: [1, () => `total += [5, 6, 7, 8, 9, 10, 11, 12][${index}]`],
      subslice: [
        1.5,
        () =>
          `total += ${slice}[${index}..${random.pick(["", this.#integer(1), `${index} + 2`])}]${random.pick([".len()", "[0]", "[1]"])}`,
      ],
      reslice: [0.5, () => `${slice} = ${slice}[${random.pick([`${index}..`, `..${index}`, "1.."])}]`],
      grow: [0.7, () => `${slice}.push(${index})`],
      shrink: [0.5, () => `total += ${slice}.pop()`],
      divide: [0.5, () => `total += 1000 / ${index}`],
      wrapAround: [0.7, () => `total += ${slice}.get_${random.pick(["wrap", "clip"])}(${index})`],
      observe: [1, () => `total += ${index} / 3`],
    });
  }

  #block(first = [], name) {
    const outer = this.#names;
    this.#names = name ? [...outer, name] : [...outer];
    const lines = [...first, ...this.random.several(1, 2, () => this.#statement())];
    this.#names = outer;
    return braces(lines);
  }

  #loop() {
    const { random } = this;
    const i = this.program.local();
    const start = random.chance(0.6) ? random.pick(["0", "0", "1"]) : this.#integer(1);
    const stride = random.pick(["1", "1", "1", "2", "3", "k", "m", edgeLiteral(random, I64)]);
    const bound = this.#bound();
    const body = () => {
      this.#loops += 1;
      const text = this.#block(["fuel -= 1", "if fuel < 0 { return }"], i);
      this.#loops -= 1;
      return text;
    };
    const loop = (from, test, step) => {
      this.#names.push(i);
      return `${i} = ${from}\nwhile ${test} { ${i} ${step} } : ${body()}`;
    };
    const lead = () => random.pick([i, i, i, `${i} + ${this.#constant()}`, `${i} + k`, `${i} * 2`, `${i} * ${i}`]);
    return random.choose({
      probeFor: [4, () => `for ${i} in ${start}..${bound} ${body()}`],
      probeUp: [4, () => loop(start, `${lead()} ${random.pick(["<", "<", "<=", "!="])} ${bound}`, `+= ${stride}`)],
      probeDown: [2, () => loop(`${bound} - 1`, `${lead()} ${random.pick([">=", ">"])} ${start}`, `-= ${stride}`)],
      probeAny: [1, () => loop(start, this.#test(i), random.pick([`+= ${stride}`, "*= 2", `= ${this.#integer(1)}`]))],
    });
  }

  #statement() {
    const { random, program } = this;
    program.budget -= 12;
    const grows = Number(program.budget > 0);
    const inLoop = Number(this.#loops > 0);
    const declare = (value) => {
      this.#names.push(program.local());
      return `${this.#names.at(-1)} = ${value}`;
    };
    const guarded = (index) =>
      `if ${this.#test(index)} ${random.chance(0.7) ? `{ ${this.#access(index)} }` : `{ total += 1 } else { ${this.#access(index)} }`}`;
    const wrapped = (name) =>
      `${name} += 1\nif ${name} ${random.pick([">=", ">=", "==", ">"])} a.len() { ${name} ${random.pick(["= 0", "-= a.len()"])} }`;
    const andThen = (text) => `${text}\n${this.#access()}`;
    return random.choose({
      access: [6, () => this.#access()],
      guardedAccess: [3, () => guarded(this.#integer(1))],
      probeDeclare: [2, () => andThen(declare(this.#integer()))],
      probeStep: [
        2,
        () => andThen(`${this.#name()} ${random.pick(["+=", "+=", "-="])} ${random.pick(["1", "1", "2", "k"])}`),
      ],
      probeAssign: [1, () => andThen(`${this.#name()} = ${this.#integer()}`)],
      probeWrap: [1, () => andThen(wrapped(this.#name()))],
      probeSometimes: [
        1.5,
        () =>
          andThen(`if ${this.#test()} { ${this.#name()} ${random.pick(["+= 1", "-= 1", `= ${this.#integer(1)}`])} }`),
      ],
      probeExit: [
        1.5,
        () => andThen(`if ${this.#test()} { ${random.pick(inLoop ? ["break", "continue", "return"] : ["return"])} }`),
      ],
      probeIf: [1.5 * grows, () => `if ${this.#test()} ${this.#block()} else ${this.#block()}`],
      probeLoop: [this.#loops < 3 ? 3 * grows : 0, () => this.#loop()],
    });
  }

  define() {
    const { random } = this;
    const name = this.program.name("probe");
    this.#names.push("at");
    const before = random.several(0, 1, () => `if ${this.#test(random.pick(["n", "k", "m"]))} { return }`);
    const body = ["total, fuel, at = 0, 48, 0", ...before, this.#loop(), ...random.several(0, 1, () => this.#access())];
    this.program.declarations.push(
      `never_inline fn ${name}(a: [i64], b: [i64], n: i64, k: i64, m: i64) -> (total: i64) ${braces(body)}`,
    );
    return name;
  }
}

export function probeCall({ program, random }) {
  const input = () => `ints.input(${random.between(1, 999)})`;
  const second = random.pick(["a", "ints.items[20..][..ints.level % 13]", "ints.items[1..][..a.len()]"]);
  return [
    `a = ints.items[..${input()} & 15]`,
    `${new Probe(program).define()}(a, ${second}, ${input()}, ${input()}, ${input()}).println()`,
    "a.len().println()",
  ];
}
