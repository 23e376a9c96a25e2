/**
 * Streams a Sarus program's sound to standard output, as mono 32-bit floats at 48 kHz, while its file is edited:
 *
 *   node examples/live/play.mjs [FILE.sr] | aplay -f FLOAT_LE -r 48000
 */
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "../../dist/index.js";

const RATE = 48000;
const BLOCK = 480;
/** Sound that is already written cannot change, so this is also the delay before an edit is heard. */
const AHEAD_MS = 100;

const report = (error) => console.error(error.message);
let state;
let isMuted = false;

const synth = await watch(process.argv[2] ?? new URL("synth.sr", import.meta.url), {
  print: (text) => process.stderr.write(text),
  onReload({ changedStructs }) {
    if (changedStructs.includes("State")) state = undefined;
    isMuted = false;
    console.error(state ? "reloaded" : "reloaded, with a new State");
  },
}).catch((error) => {
  report(error);
  process.exit(1);
});

/** Code that panics is silent until the next edit. */
function nextBlock() {
  const block = new Float32Array(BLOCK);
  try {
    state ??= synth.structs.State?.create();
    if (!isMuted) synth.exports.render(state, block, RATE);
  } catch (error) {
    report(error);
    isMuted = true;
    block.fill(0);
  }
  return new Uint8Array(block.buffer);
}

// The player has quit.
process.stdout.on("error", () => process.exit());

const start = performance.now();
for (let written = 0; ; written += BLOCK) {
  await new Promise((resolve) => process.stdout.write(nextBlock(), resolve));
  await sleep(Math.max(0, start + (1000 * written) / RATE - AHEAD_MS - performance.now()));
}
