/** Runs equaliser.sr over a WAV file, block by block, as an audio host would. */
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { getSystemErrorMap } from "node:util";
import { compileFile } from "sarus2c";
import { createWav, parseWav, readSamples, serialiseWav, writeSamples } from "./wav.mjs";

const USAGE = `usage: npm start -- [INPUT.wav [OUTPUT.wav]] [--bass DB] [--mid DB] [--treble DB]
With no input it filters a test sweep. The output is equalised.wav unless you name it.`;

const BLOCK_FRAMES = 512;
const MOST_GAIN = 48;

const bands = {
  bass: { shape: { type: "low_shelf" }, frequency: 120, gain: 4, q: Math.SQRT1_2 },
  mid: { shape: { type: "peak" }, frequency: 1000, gain: -6, q: 1 },
  treble: { shape: { type: "high_shelf" }, frequency: 6000, gain: 3, q: Math.SQRT1_2 },
};

function fail(message, status = 1) {
  console.error(`equaliser: ${message}`);
  process.exit(status);
}

/** Runs `step`, and turns its failure into one line. */
async function attempt(what, step) {
  try {
    return await step();
  } catch (error) {
    fail(`cannot ${what}: ${getSystemErrorMap().get(error.errno)?.[1] ?? error.message}`);
  }
}

/** Sets the gains in `bands`, and returns the paths. */
function readArguments(words) {
  const paths = [];
  while (words.length > 0) {
    const word = words.shift();
    const [, name, attached] = /^--(bass|mid|treble)(?:=(.*))?$/.exec(word) ?? [];
    if (name) {
      bands[name].gain = Number((attached ?? words.shift()) || NaN);
      if (Math.abs(bands[name].gain) <= MOST_GAIN) continue;
      fail(`--${name} takes a gain in dB from -${MOST_GAIN} to ${MOST_GAIN}`, 2);
    }
    if (word === "--help" || word === "-h") {
      console.log(USAGE);
      process.exit(0);
    }
    if (word.startsWith("-") || paths.length === 2) fail(`unexpected argument ${word}\n${USAGE}`, 2);
    paths.push(word);
  }
  return paths;
}

/** Five seconds from 20 Hz to 20 kHz: rising on the left and falling on the right. */
function sweep() {
  const wav = createWav({ channels: 2, sampleRate: 48000, frames: 5 * 48000 });
  let phase = 0;
  const samples = Float32Array.from({ length: wav.frames }, (_, i) => {
    phase += (2 * Math.PI * 20 * 1000 ** (i / wav.frames)) / wav.sampleRate;
    return 0.25 * Math.sin(phase);
  });
  writeSamples(wav, 0, 0, samples);
  writeSamples(wav, 1, 0, samples.reverse());
  return wav;
}

/** Filters `wav` in place, two channels at a time. Returns the number of clipped samples. */
function equalise(dsp, wav) {
  const buffers = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)];
  let clipped = 0;
  for (let first = 0; first < wav.channels; first += 2) {
    const equaliser = dsp.structs.Equaliser.create();
    dsp.exports["Equaliser.tune"](equaliser, Object.values(bands), wav.sampleRate);
    for (let start = 0; start < wav.frames; start += BLOCK_FRAMES) {
      const blocks = buffers.map((buffer, i) => buffer.subarray(0, first + i < wav.channels ? wav.frames - start : 0));
      blocks.forEach((block, i) => readSamples(wav, first + i, start, block));
      dsp.exports["Equaliser.process"](equaliser, ...blocks);
      blocks.forEach((block, i) => (clipped += writeSamples(wav, first + i, start, block)));
    }
  }
  return clipped;
}

function isSameFile(...paths) {
  const [a, b] = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  return a && b && a.dev === b.dev && a.ino === b.ino;
}

// npm runs scripts in the project's root, but paths are meant from where the user stands.
const locate = (path) => resolve(process.env.INIT_CWD ?? ".", path);
const [input, output = "equalised.wav"] = readArguments(process.argv.slice(2));

const wav = input ? await attempt(`read ${input}`, () => parseWav(readFileSync(locate(input)))) : sweep();
if (wav.isCutShort) console.error(`equaliser: warning: ${input} is cut short; filtering what is there`);

const source = fileURLToPath(new URL("equaliser.sr", import.meta.url));
const dsp = await attempt("compile the equaliser", () => compileFile(source));
const clipped = equalise(dsp, wav);
dsp.close();

await attempt(`write ${output}`, () => {
  if (input && isSameFile(locate(input), locate(output))) throw new Error("it is the input; name another output");
  writeFileSync(locate(output), serialiseWav(wav));
});

const length = `${(wav.frames / wav.sampleRate).toFixed(2)} s`;
const channels = ["mono", "stereo"][wav.channels - 1] ?? `${wav.channels} channels`;
console.log(`Filtered ${input ?? "a test sweep"} (${length}, ${channels}, ${wav.sampleRate} Hz) into ${output}`);
for (const [name, { frequency, gain }] of Object.entries(bands)) {
  const effect =
    frequency < wav.sampleRate / 2 ? `${gain > 0 ? "+" : ""}${gain} dB` : "off: the sample rate is too low";
  console.log(`  ${name.padEnd(6)} ${`${frequency}`.padStart(5)} Hz  ${effect}`);
}
if (clipped > 0) console.error(`equaliser: warning: ${clipped} samples clipped; lower the gains to avoid that`);
