/** The cost of crossing between JavaScript and Sarus, and of `compileSync`, as ratios to peers in the same run. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import koffi from "koffi";
import { settingsOf, sourceInput } from "../dist/host/build.js";
import { generateLibrary } from "../dist/host/translate.js";
import { compileSync } from "../dist/index.js";
import { commonFlags, generatedCodeFlags } from "../dist/toolchain/flags.js";

const CALLS = 20_000;
const own = (name) => fileURLToPath(new URL(`calls/${name}`, import.meta.url));

/** The best time of each side in nanoseconds. Short runs taken in turn see the same noise. */
function race(rounds, sides) {
  const best = sides.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    sides.forEach((side, i) => {
      const start = process.hrtime.bigint();
      side(round);
      best[i] = Math.min(best[i], Number(process.hrtime.bigint() - start));
    });
  }
  return best;
}

function loadPeers(folder) {
  const path = join(folder, "peers.node");
  const headers = join(dirname(dirname(process.execPath)), "include", "node");
  const lazily = process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : [];
  execFileSync("cc", ["-O3", "-shared", "-fPIC", ...lazily, `-I${headers}`, own("peers.c"), "-o", path]);
  const library = koffi.load(path);
  const tick = koffi.proto("float tick(float x)");
  return {
    add: createRequire(import.meta.url)(path).add,
    first: library.func("float first(const float *samples, int64_t length, float gain)"),
    step: library.func("float step(void *state, float x)"),
    repeat: library.func("float repeat(int32_t count, tick *tick)"),
    register: (callback) => koffi.register(callback, koffi.pointer(tick)),
  };
}

/** Each side gets a loop of its own, so that V8 optimises it for that function alone. */
function looped(expression, scope) {
  const body = `let sum = 0; for (let i = 0; i < ${CALLS}; i++) sum += ${expression}; return sum;`;
  return new Function(...Object.keys(scope), `return () => { ${body} };`)(...Object.values(scope));
}

function measureCalls(folder) {
  const peers = loadPeers(folder);
  const module = compileSync(readFileSync(own("calls.sr")), { imports: { tick: (x) => x + 0.5 } });
  const scope = {
    ours: module.exports,
    peers,
    samples: new Float32Array(64).fill(0.5),
    view: module.structs.State.create({ gain: 0.5 }),
    // koffi's quickest way to pass a struct in place.
    memory: new Float32Array([0, 0.5]),
  };
  const tick = peers.register((x) => x + 0.5);
  const rows = [
    ["scalar call", "plain N-API", looped("ours.add(i, 0.5)", scope), looped("peers.add(i, 0.5)", scope)],
    ["typed array", "koffi", looped("ours.first(samples, i)", scope), looped("peers.first(samples, 64, i)", scope)],
    ["struct view", "koffi", looped("ours.step(view, i)", scope), looped("peers.step(memory, i)", scope)],
    ["callback", "koffi", () => module.exports.repeat(CALLS), () => peers.repeat(CALLS, tick)],
  ];
  return rows.map(([name, peer, ...sides]) => {
    assert.equal(sides[0](), sides[1](), name);
    const [ours, theirs] = race(150, sides).map((time) => time / CALLS);
    return { name, peer, ours, theirs, unit: "ns", target: 1 };
  });
}

/** 200 lines of small filters. */
function programOf(seed) {
  const filter = (i) => `fn filter${i}(state: State, samples: [f32], gain) -> (peak) {
    peak = 0.0
    for i in 0..samples.len() {
        y = samples[i] * gain + state.a * ${i + 1}.5 - state.b * 0.${seed + 1}
        state.b = state.a
        state.a = y
        samples[i] = y
        peak = peak.max(y.abs())
    }
}\n`;
  return `struct State { a, b }\n${Array.from({ length: 20 }, (_, i) => filter(i)).join("")}`;
}

function measureCompile(folder) {
  process.env.SARUS2C_CACHE_DIR = join(folder, "cache");
  const input = sourceInput(programOf(0), {});
  const { code, toolchain } = settingsOf(input.path, {});
  for (const [name, text] of Object.entries(generateLibrary(input, code).files))
    writeFileSync(join(folder, name), text);
  const dialect = { family: "gcc", isX86: process.arch === "x64" };
  const flags = [...commonFlags(dialect, toolchain), ...generatedCodeFlags(dialect, toolchain), "-shared"];
  const [ours, theirs] = race(5, [
    (round) => compileSync(programOf(round), { cc: "cc" }).close(),
    () => execFileSync("cc", [...flags, `${code.stem}.c`, "-o", "alone.so", "-lm"], { cwd: folder }),
  ]).map((time) => time / 1e6);
  return { name: "compileSync, 200 lines", peer: "cc alone", ours, theirs, unit: "ms", target: 1.3 };
}

const folder = mkdtempSync(join(tmpdir(), "sarus2c-bench-"));
try {
  for (const { name, peer, ours, theirs, unit, target } of [...measureCalls(folder), measureCompile(folder)]) {
    const times = `${ours.toFixed(1).padStart(7)} ${unit}  ${peer.padEnd(12)}${theirs.toFixed(1).padStart(7)} ${unit}`;
    const ratio = ours / theirs;
    console.log(
      `${name.padEnd(24)}${times}  ratio ${ratio.toFixed(2)}  target ${target}${ratio > target ? "  MISSED" : ""}`,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
