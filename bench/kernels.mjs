/** Times each kernel in Sarus, plain C, JavaScript and, where there is a version, Faust, once their results agree. */
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Struct } from "./support/data.mjs";
import { buildNative } from "./support/peers.mjs";

const FOLDER = fileURLToPath(new URL("kernels", import.meta.url));
const ROUNDS = 150;
const BATCH_NANOSECONDS = 300_000;
/** Relative to the largest result. JavaScript computes in doubles, and each side has its own transcendentals. */
const TOLERANCE = { c: 1e-4, faust: 1e-3, javascript: 1e-3 };

export const KERNELS = readdirSync(FOLDER).flatMap((file) => (file.endsWith(".sr") ? basename(file, ".sr") : []));

function assertClose(name, side, actual, expected) {
  expected.forEach((wanted, at) => {
    const scale = wanted.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const allowed = wanted instanceof Float32Array ? scale * TOLERANCE[side] : 0;
    const wrong = wanted.findIndex((value, i) => !(Math.abs(value - actual[at][i]) <= allowed));
    assert(wrong < 0, `${name}: ${side} gives ${actual[at][wrong]} and Sarus ${wanted[wrong]} at ${wrong}`);
  });
}

/** Gives each side as a function of no arguments, after comparing one call of each on fresh inputs. */
export async function prepare(stem, scratch, options) {
  const kernel = await import(pathToFileURL(`${stem}.mjs`));
  const { module, sides } = buildNative(stem, scratch, options);
  const argumentsFor = (side, inputs) =>
    inputs.map((input) => {
      if (!(input instanceof Struct)) return input;
      return side === "javascript" ? input.fields : module.structs[input.type].create(input.fields);
    });

  const all = Object.entries({ ...sides, javascript: kernel.run });
  const [expected, ...others] = all.map(([side, run]) => {
    const inputs = argumentsFor(side, kernel.inputs());
    const result = run(...inputs);
    const arrays = inputs.filter(ArrayBuffer.isView).reverse();
    if (result !== undefined) arrays.push(Number.isInteger(result) ? [result] : Float32Array.of(result));
    // Faust keeps its state to itself, so only its output can be compared.
    return side === "faust" ? arrays.slice(0, 1) : arrays;
  });
  others.forEach((actual, at) => assertClose(basename(stem), all[at + 1][0], actual, expected.slice(0, actual.length)));

  // The native sides share their memory, so that its alignment favours neither.
  const shared = argumentsFor("native", kernel.inputs());
  const bind = (side, run) =>
    run.bind(undefined, ...(side === "javascript" ? argumentsFor(side, kernel.inputs()) : shared));
  return Object.fromEntries(all.map(([side, run]) => [side, bind(side, run)]));
}

function timeCalls(call, count) {
  const start = process.hrtime.bigint();
  for (let i = 0; i < count; i++) call();
  return Number(process.hrtime.bigint() - start) / count;
}

/** The best nanoseconds per call of each side. Short batches taken in turn see the same noise. */
export function race(sides) {
  const best = Object.fromEntries(Object.entries(sides).map(([side, call]) => [side, timeCalls(call, 1)]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [side, call] of Object.entries(sides)) {
      best[side] = Math.min(best[side], timeCalls(call, Math.ceil(BATCH_NANOSECONDS / best[side])));
    }
  }
  return best;
}

function printRow(name, ...cells) {
  console.log(name.padEnd(14) + cells.map((cell) => cell.padStart(12)).join(""));
}

export async function benchKernels(names, options, folder = FOLDER) {
  const scratch = mkdtempSync(join(tmpdir(), "sarus2c-bench-"));
  const ratios = [];
  try {
    printRow("kernel", "C, µs", "Sarus / C", "JS / C", "Faust / C");
    for (const name of names) {
      const { sarus, c, javascript, faust } = race(await prepare(join(folder, name), scratch, options));
      const overC = [sarus, javascript, faust].map((time) => (time ? (time / c).toFixed(2) : ""));
      printRow(name, (c / 1000).toFixed(2), ...overC);
      ratios.push(sarus / c);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const worst = Math.max(...ratios);
  console.log(`geometric mean ${mean.toFixed(2)} (target: at most 0.9), worst ${worst.toFixed(2)} (at most 1.25)`);
}
