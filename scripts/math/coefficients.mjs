/** Prints runtime-c/numbers/coefficients.h. */
import { fit } from "./remez.mjs";

/** Sums a power series from the ratio of each term to the one before. */
function series(ratio) {
  let sum = 1;
  for (let n = 60; n > 0; n--) sum = 1 + sum * ratio(n);
  return sum;
}

/** sinh(x) / x and cosh(x), given x^2. A negative square gives sin(x) / x and cos(x). */
const sinhOver = (square) => series((n) => square / (2 * n * (2 * n + 1)));
const cosh = (square) => series((n) => square / (2 * n * (2 * n - 1)));
const tanhOver = (square) => sinhOver(square) / cosh(square);

const { PI, LN2 } = Math;

// The ranges of sine and tangent pass 1/2, since the reduction rounds before it adds its smallest term.
const FITS = {
  sine: {
    meaning: "sin(pi r) / r in powers of r^2",
    target: (z) => PI * sinhOver(-PI * PI * z),
    low: 0,
    high: 0.515 * 0.515,
    above: 6,
  },
  tangent: {
    meaning: "tan(pi r / 2) / r in powers of r^2",
    target: (z) => (PI / 2) * tanhOver((-PI * PI * z) / 4),
    low: 0,
    high: 0.53 * 0.53,
    above: 3,
    below: 3,
  },
  tanh: { meaning: "tanh(x) / x in powers of x^2", target: tanhOver, low: 0, high: 9.25 * 9.25, above: 6, below: 6 },
  exp2: { meaning: "2^r in powers of r", target: (r) => series((n) => (r * LN2) / n), low: -0.5, high: 0.5, above: 8 },
  log2: {
    meaning: "log2((1 + s) / (1 - s)) / s in powers of s^2",
    target: (z) => (2 / LN2) * series((n) => (z * (2 * n - 1)) / (2 * n + 1)),
    low: 0,
    high: 0.1716 * 0.1716,
    above: 5,
  },
};

function table(name, values) {
  const rows = [];
  for (let i = 0; i < values.length; i += 3) rows.push(`    ${values.slice(i, i + 3).join(", ")},\n`);
  return `static const double sarus_${name}[${values.length}] = {\n${rows.join("")}};\n`;
}

function fitted([name, problem]) {
  const { numerator, denominator, error } = fit(problem);
  const comment = `/* ${problem.meaning}, to a relative error of ${error.toExponential(1)}. */\n`;
  if (!problem.below) return comment + table(`${name}_terms`, numerator);
  return comment + table(`${name}_above`, numerator) + table(`${name}_below`, denominator);
}

/** The bits after the point in the fixed-point numbers below. */
const POINT = 400n;
const ONE = 1n << POINT;

function arctangentOfInverse(n) {
  let sum = 0n;
  for (let power = ONE / n, k = 1n; power !== 0n; power /= -n * n, k += 2n) sum += power / k;
  return sum;
}

const INVERSE_PI = (ONE * ONE) / (16n * arctangentOfInverse(5n) - 4n * arctangentOfInverse(239n));

/** Rounds down to 29 bits, which a double can multiply by an f32's 24 exactly. What is left is positive. */
function leadingPart(value) {
  const dropped = BigInt((value < 0n ? -value : value).toString(2).length - 29);
  return (value >> dropped) << dropped;
}

/** `value` as a sum of `count` doubles, all but the last of them short. */
function split(value, count) {
  const part = count === 1 ? value : leadingPart(value);
  return [Number(part) / Number(ONE), ...(count === 1 ? [] : split(value - part, count - 1))];
}

/** An f32 from 2^exponent on is a multiple of 2^(exponent - 23), so the first bits of 1/pi give it only whole turns. */
function inversePiFrom(exponent) {
  return BigInt.asIntN(Number(POINT) + 24 - exponent, INVERSE_PI);
}

const sections = [
  "/* Written by scripts/math/coefficients.mjs. */\n",
  ...Object.entries(FITS).map(fitted),
  "/* 1/pi in two parts. The first times an f32 is exact. */\n" + table("inverse_pi", split(INVERSE_PI, 2)),
  "/* 1/pi in three parts, less the bits that make whole turns of any f32 from 2^24, 2^50, 2^76 and 2^102 on. */\n" +
    table(
      "inverse_pi_tails",
      [24, 50, 76, 102].flatMap((exponent) => split(inversePiFrom(exponent), 3)),
    ),
];
process.stdout.write(sections.join("\n"));
