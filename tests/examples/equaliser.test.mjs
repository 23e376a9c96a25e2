import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import test from "ava";
import { createWav, parseWav, readSamples, serialiseWav, writeSamples } from "../../examples/equaliser/wav.mjs";
import { mustSpawn, skipUnless, spawn, temporaryFolder } from "../support/run.mjs";

const SPEECH = ["Left", "Right"].map((side) => `/usr/share/sounds/alsa/Front_${side}.wav`);
const SOX_FILTERS = "bass 4 120 0.7071068q equalizer 1000 1q -6 treble 3 6000 0.7071068q".split(" ");

/** Runs the example as npm would for a user who stands in `folder`. */
function equalise(folder, ...args) {
  return spawn(process.execPath, [resolve("examples/equaliser/main.mjs"), ...args], {
    env: { ...process.env, INIT_CWD: folder },
  });
}

const readWav = (folder, name) => parseWav(readFileSync(join(folder, name)));

function samplesOf(wav, channel) {
  const samples = new Float64Array(wav.frames);
  readSamples(wav, channel, 0, samples);
  return samples;
}

function tone(sampleRate = 48000) {
  const wav = createWav({ channels: 1, sampleRate, frames: 1001 });
  const samples = Float32Array.from({ length: wav.frames }, (_, i) => 0.5 * Math.sin(i / 10));
  writeSamples(wav, 0, 0, samples);
  return wav;
}

test("with no input, a sweep comes out shaped by each band", (t) => {
  const folder = temporaryFolder();
  t.like(equalise(folder), { status: 0, stderr: "" });
  const wav = readWav(folder, "equalised.wav");
  for (const samples of [samplesOf(wav, 0), samplesOf(wav, 1).reverse()]) {
    for (const [hertz, gain] of Object.entries({ 25: 4, 1000: -6, 18000: 3 })) {
      const middle = Math.round((wav.frames * Math.log(hertz / 20)) / Math.log(1000));
      const measured = 20 * Math.log10(Math.max(...samples.subarray(middle - 1500, middle + 1500)) / 0.25);
      t.true(Math.abs(measured - gain) < 0.15, `${measured} dB at ${hertz} Hz`);
    }
  }
});

const withSpeech = SPEECH.every(existsSync)
  ? skipUnless("sox")
  : (title, body) => test.skip(`${title} (needs alsa-utils)`, body);

for (const [format, tolerance] of [
  ["-b 16", 2 ** -15],
  ["-b 8 -c 1", 2 ** -7],
  ["-b 24 -c 3 -r 44100", 2 ** -22],
  ["-b 32 -r 96000", 2 ** -22],
  ["-b 32 -e float", 2 ** -22],
  ["-b 64 -e float -c 1", 2 ** -22],
]) {
  withSpeech(`speech as ${format} comes out as from sox`, (t) => {
    const folder = temporaryFolder();
    const sox = (...args) => mustSpawn("sox", ["-D", ...args], { cwd: folder });
    sox("-M", ...SPEECH, ...format.split(" "), "my speech.wav");
    sox("my speech.wav", "theirs.wav", ...SOX_FILTERS);
    t.like(equalise(folder, "my speech.wav", "ours.wav"), { status: 0, stderr: "" });
    sox("ours.wav", "reread.wav");

    const [ours, theirs] = ["reread.wav", "theirs.wav"].map((name) => readWav(folder, name));
    t.deepEqual([ours.formatChunk, ours.frames], [theirs.formatChunk, theirs.frames]);
    for (let channel = 0; channel < theirs.channels; channel++) {
      const expected = samplesOf(theirs, channel);
      const worst = samplesOf(ours, channel).reduce((most, x, i) => Math.max(most, Math.abs(x - expected[i])), 0);
      t.true(worst <= tolerance, `channel ${channel} is off by ${worst}`);
    }
  });
}

test("gains can be set, and clipping and low sample rates are reported", (t) => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "in.wav"), serialiseWav(tone(8000)));
  const flat = equalise(folder, "in.wav", "--bass", "0", "--mid=0", "--treble", "-12");
  t.regex(flat.stdout, /treble .* off/);
  t.deepEqual(readWav(folder, "equalised.wav").data, tone().data);
  t.regex(equalise(folder, "in.wav", "--bass", "30").stderr, /\d+ samples clipped/);
});

test("a mistake gets one line, and no file is lost", (t) => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "in.wav"), serialiseWav(tone()));
  writeFileSync(join(folder, "song.wav"), "ID3 and so on");
  for (const [args, status, message] of [
    [["gone.wav"], 1, "cannot read gone.wav: no such file or directory"],
    [["song.wav"], 1, "cannot read song.wav: it holds MP3 sound"],
    [["in.wav", "./in.wav"], 1, "cannot write ./in.wav: it is the input"],
    [["in.wav", "gone/out.wav"], 1, "cannot write gone/out.wav: no such file or directory"],
    [["--bass", "loud"], 2, "--bass takes a gain in dB"],
  ]) {
    const result = equalise(folder, ...args);
    t.is(result.status, status);
    t.regex(result.stderr, new RegExp(`^equaliser: ${message}.*\n$`));
  }
  t.deepEqual(readWav(folder, "in.wav").data, tone().data);
  t.false(existsSync(join(folder, "equalised.wav")));
});

const CLEAN = serialiseWav(tone());
const [HEAD, FORMAT, DATA] = [CLEAN.subarray(0, 12), CLEAN.subarray(12, 36), CLEAN.subarray(36)];
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const patched = (offset, bytes) => bytesOf(CLEAN.subarray(0, offset), bytes, CLEAN.subarray(offset + bytes.length));

test("WAV files are read as programs really write them", (t) => {
  const sizes = Buffer.alloc(28);
  sizes.writeUInt32LE(tone().data.length, 8);
  for (const [kind, bytes] of Object.entries({
    "an odd chunk": bytesOf(HEAD, "bext\x03\0\0\0abc\0", FORMAT, DATA),
    "an odd chunk with no padding": bytesOf(HEAD, FORMAT, "LIST\x03\0\0\0abc", DATA),
    "tags at the end": bytesOf(CLEAN, "id3 \x04\0\0\0abcd"),
    "the format last": bytesOf(HEAD, DATA, FORMAT),
    "a size of zero": patched(40, "\0\0\0\0"),
    "an endless size": patched(40, "\xff\xff\xff\xff"),
    RF64: bytesOf("RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0", sizes, FORMAT, "data\xff\xff\xff\xff", tone().data, "tail"),
  })) {
    t.like(parseWav(bytes), { data: tone().data, isCutShort: false }, kind);
  }
  t.like(parseWav(CLEAN.subarray(0, 44 + 21)), { frames: 10, isCutShort: true });
});

test("a file that cannot be read says why", (t) => {
  for (const [bytes, message] of [
    [bytesOf(), /empty/],
    [bytesOf("hello"), /not a WAV file/],
    [CLEAN.subarray(0, 30), /format chunk/],
    [bytesOf(HEAD, FORMAT), /no data chunk/],
    [patched(20, "\x07"), /mu-law.*sox/],
    [patched(22, "\0"), /0 channels/],
    [patched(34, "\x28"), /40-bit/],
  ]) {
    t.throws(() => parseWav(bytes), { message });
  }
});
