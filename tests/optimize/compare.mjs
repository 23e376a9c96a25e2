/** Runs programs with and without the optimiser, and finds the calls on which they differ. */
import { isDeepStrictEqual } from "node:util";
import { compileSync, SarusPanic } from "../../dist/index.js";
import { callerOf, PRELUDE, randomFunction } from "./random-loops.mjs";

const [MIN, MAX] = [-(2n ** 63n), 2n ** 63n - 1n];
const NUMBERS = [0, 0, 1, 1, 2, 2, 3, 4, 5, 8, 17, 33, 40, -1, -2, MAX, MAX - 1n, MIN, MIN + 1n, 2n ** 32n, 2n ** 62n];
const LENGTHS = [0, 1, 2, 3, 4, 5, 8, 16, 17, 20, 33, 40, 41, 60, 60];

export function compileBoth(source, options = {}) {
  // A trap on signed overflow shows up arithmetic that was wrongly taken not to wrap.
  const cflags = ["-O1", "-fsanitize=signed-integer-overflow", "-fsanitize-undefined-trap-on-error"];
  return [true, false].map((optimize) => compileSync(source, { optimize, bigint: true, cflags, ...options }));
}

/** What a call returns or panics with, and what it clips. */
export function outcomeOf(module, name, inputs) {
  try {
    return { result: module.exports[name](...inputs), clips: module.takeClips() };
  } catch (error) {
    if (!(error instanceof SarusPanic)) throw error;
    return { panic: `${error.line}:${error.column}: ${error.message}`, clips: module.takeClips() };
  }
}

function observe(module, name, { at, count, numbers }) {
  const data = Float32Array.from({ length: 128 }, (_, i) => ((i * 37) % 23) / 8 - 1);
  const ring = data.subarray(3, 11);
  const states = [0.25, -0.75].map((gain) => module.structs.State.create({ z: 1, gain, at, count, ring }));
  const outcome = outcomeOf(module, name, [data, ...states, ...numbers]);
  const fields = states.map(({ z, at, count, ring }) => [z, at, count, ...ring]);
  return { ...outcome, data: [...data], fields };
}

/** Tries `count` random functions from seed `first` on, each with `calls` sets of arguments. */
export function compareRandomLoops(first, count, calls, options) {
  const sources = Array.from({ length: count }, (_, at) => randomFunction(`f${at}`, first + at));
  const source = PRELUDE + sources.map((text, at) => text + callerOf(`f${at}`)).join("");
  const modules = compileBoth(source, options);
  let state = first;
  const pick = (list) => list[((state = (Math.imul(state, 1664525) + 1013904223) >>> 0), (state >>> 8) % list.length)];

  const tally = { returned: 0, panicked: 0, differences: [] };
  sources.forEach((text, at) => {
    for (let call = 0; call < calls; call++) {
      const numbers = [pick([0, 0, 0, 0, 1, 2, 3, 4, 5]), pick(LENGTHS), pick(LENGTHS), pick(NUMBERS), pick(NUMBERS)];
      const inputs = { at: pick([0, 0, 2, 7, -1, MAX]), count: pick([0, 2, 4, 8, 9, MIN]), numbers };
      const [fast, plain] = modules.map((module) => observe(module, `call_f${at}`, inputs));
      tally[plain.panic ? "panicked" : "returned"]++;
      if (isDeepStrictEqual(fast, plain)) continue;
      tally.differences.push({
        seed: first + at,
        text,
        inputs,
        fast: fast.panic ?? fast.result,
        plain: plain.panic ?? plain.result,
      });
      break;
    }
  });
  for (const module of modules) module.close();
  return tally;
}
