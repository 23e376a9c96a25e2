import test from "ava";
import fc from "fast-check";
import { analyzeText } from "./analyze.mjs";

function valuesOf(literals) {
  const { checked } = analyzeText(`x = [${literals.join(", ")}]`);
  return checked.program.functions[0].body.statements[0].values[0].elements.map(({ value }) => value);
}

function fromBits(bits) {
  return new Float32Array(Uint32Array.of(bits).buffer)[0];
}

/** The point halfway between an f32 and the next, times 10 ** 150, which makes it a whole number. */
function halfwayAbove(bits) {
  const scaled = (value) => BigInt(value * 2 ** 149) * 5n ** 150n;
  return scaled(fromBits(bits)) + scaled(fromBits(bits + 1));
}

test("an f32 literal next to a halfway point is rounded once", (t) => {
  const edges = [0, 1, 0x7fffff, 0x800000, 0x3f7fffff, 0x3f800000, 0x4b7fffff, 0x7f7ffffe];
  for (const bits of [...edges, ...fc.sample(fc.integer({ min: 0, max: 0x7f7ffffe }), { seed: 1, numRuns: 300 })]) {
    const half = halfwayAbove(bits);
    const literals = [`${half - 1n}.${"9".repeat(300)}e-150`, `${half}e-150`, `${half}.${"0".repeat(300)}1e-150`];
    t.deepEqual(valuesOf(literals), [bits, bits + (bits % 2), bits + 1].map(fromBits), `above ${bits}`);
  }
});

test("the largest f32 takes all that is short of halfway to infinity", (t) => {
  const halfway = 2n ** 128n - 2n ** 103n;
  t.deepEqual(valuesOf([`${halfway - 1n}.0`, `${halfway - 1n}f32`]), [0x7f7fffff, 0x7f7fffff].map(fromBits));
  t.regex(analyzeText(`x = ${halfway}.0`).diagnostics[0].message, /too large for f32/);
});

test("literals of any length are read", (t) => {
  t.deepEqual(valuesOf([`${"0".repeat(5000)}7`, `0x${"0".repeat(5000)}f`, "0", "0b0"]), [7n, 15n, 0n, 0n]);
  t.deepEqual(valuesOf(["1e-999999999999", "0e999999999999", `0.${"0".repeat(5000)}1e5001`]), [0, 0, 1]);
  t.regex(analyzeText(`x = ${"9".repeat(1e6)}`).diagnostics[0].message, /out of range for i64/);
});
