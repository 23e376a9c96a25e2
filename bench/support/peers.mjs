/** Builds a kernel's native versions into one module, so that they share the compiler, its flags and the way in. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileSync } from "../../dist/index.js";
import { generatedCodeFlags } from "../../dist/toolchain/flags.js";

const HAS_FAUST = !spawnSync("faust", ["--version"]).error;

/** `run`'s parameters as `[name, type]`, and its results as they are written. */
function signatureOf(source) {
  const [, parameters, results = ""] = /^fn run\((.*?)\)(?: -> \((.*)\))? \{/m.exec(source);
  return { parameters: parameters.split(", ").map((parameter) => parameter.split(": ")), results };
}

/** Sarus that hands `run`'s arguments to the C function `name`, each slice as a pointer and a length. */
function callerOf(name, { parameters, results }) {
  const declare = (list) => list.map(([name, type = "f32"]) => `${name}: ${type}`).join(", ");
  const isSlice = (type) => type?.startsWith("[");
  const lowered = parameters.flatMap(([name, type]) =>
    isSlice(type)
      ? [
          [name, `&${type}`, `${name}.unsized()`],
          [`${name}_length`, "i64", `${name}.len()`],
        ]
      : [[name, type, name]],
  );
  const call = `${name}(${lowered.map(([, , argument]) => argument).join(", ")})`;
  return `
    extern fn ${name}(${declare(lowered)}) -> (${results})
    fn run_${name}(${declare(parameters)}) -> (${results}) { ${results ? `${results.split(":")[0]} = ` : ""}${call} }`;
}

/** C that runs a Faust program on `run`'s last slices: the inputs, and then the output. It keeps its own state. */
function faustSource(path, { parameters }) {
  const { stdout, stderr, status } = spawnSync("faust", ["-lang", "c", path], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const slices = parameters.filter(([, type]) => type === "[f32]").map(([name]) => name);
  const declared = parameters.map(([name, type]) =>
    slices.includes(name) ? `float *${name}, long ${name}_length` : `void *${name} /* ${type} */`,
  );
  return `#include <faust/gui/CInterface.h>
${stdout}
void faust(${declared.join(", ")}) {
  static mydsp dsp;
  static int is_ready;
  float *channels[] = {${slices.join(", ")}}, **last = channels + ${slices.length - 1};
  if (!is_ready) initmydsp(&dsp, 48000);
  is_ready = 1;
  computemydsp(&dsp, ${slices.at(-1)}_length, last - getNumInputsmydsp(&dsp), last);
}`;
}

/** `stem` is the kernel's path without an extension, and `scratch` is a folder to write in. */
export function buildNative(stem, scratch, options) {
  const source = readFileSync(`${stem}.sr`, "utf8");
  const signature = signatureOf(source);
  const peers = { plain: `${stem}.c` };
  if (HAS_FAUST && existsSync(`${stem}.dsp`)) {
    peers.faust = join(scratch, "faust.c");
    writeFileSync(peers.faust, faustSource(`${stem}.dsp`, signature));
  }
  const callers = Object.keys(peers).map((name) => callerOf(name, signature));
  const cflags = generatedCodeFlags({ family: "gcc" }, options);
  const module = compileSync(source + callers.join(""), { ...options, link: Object.values(peers), cflags });
  const { run, run_plain, run_faust } = module.exports;
  return { module, sides: { sarus: run, c: run_plain, ...(run_faust && { faust: run_faust }) } };
}
