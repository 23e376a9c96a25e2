/** WAV files in memory: integer samples of 8 to 32 bits, and floats of 32 and 64. */

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const COMPRESSIONS = { 2: "ADPCM", 6: "A-law", 7: "mu-law", 0x11: "IMA ADPCM", 0x31: "GSM", 0x55: "MP3" };
const OTHER_FORMATS = { fLaC: "FLAC", OggS: "Ogg", FORM: "AIFF", ID3: "MP3", RIFX: "big-endian WAV", caff: "CAF" };
const CONVERT = "convert it first, as with `sox INPUT -L -b 16 -e signed OUTPUT.wav`";

function checkSignature(bytes) {
  const start = bytes.toString("latin1", 0, 12);
  if (/^(RIFF|RF64|BW64)....WAVE/s.test(start)) return;
  const other = Object.keys(OTHER_FORMATS).find((signature) => start.startsWith(signature));
  if (other) throw new Error(`it holds ${OTHER_FORMATS[other]} sound; ${CONVERT}`);
  throw new Error(bytes.length === 0 ? "it is empty" : "it is not a WAV file");
}

/** The bodies of the chunks by name, and whether the file ends before its sound does. */
function readChunks(bytes) {
  const chunks = new Map();
  const isName = (offset) => /^[\w ]{4}$/.test(bytes.toString("latin1", offset, offset + 4));
  let isCutShort = false;
  for (let offset = 12; offset + 8 <= bytes.length;) {
    const name = bytes.toString("latin1", offset, offset + 4);
    let size = bytes.readUInt32LE(offset + 4);
    offset += 8;
    if (name === "data") {
      // A recorder that could not go back to fill in the size leaves it at zero or very large.
      if (chunks.get("ds64")?.length >= 16) size = Number(chunks.get("ds64").readBigUInt64LE(8));
      else if (size >= 0x7fff0000 || (size === 0 && !isName(offset))) size = bytes.length - offset;
      isCutShort ||= offset + size > bytes.length;
    }
    if (!chunks.has(name)) chunks.set(name, bytes.subarray(offset, offset + size));
    offset += size;
    // A chunk of odd size is followed by a padding byte, which some writers forget.
    if (size % 2 === 1 && (bytes[offset] === 0 || !isName(offset))) offset++;
  }
  return { chunks, isCutShort };
}

function readFormat(chunk) {
  if (!chunk || chunk.length < 16) throw new Error("its format chunk is missing or cut short");
  const isExtensible = chunk.readUInt16LE(0) === EXTENSIBLE && chunk.length >= 26;
  const code = chunk.readUInt16LE(isExtensible ? 24 : 0);
  if (code !== PCM && code !== FLOAT) {
    throw new Error(`its sound is encoded as ${COMPRESSIONS[code] ?? `format ${code}`}; ${CONVERT}`);
  }
  const channels = chunk.readUInt16LE(2);
  const sampleRate = chunk.readUInt32LE(4);
  const bits = chunk.readUInt16LE(14);
  if (channels === 0 || sampleRate === 0) throw new Error(`it claims ${channels} channels at ${sampleRate} Hz`);
  const width = Math.ceil(bits / 8);
  if (!(code === FLOAT ? [4, 8] : [1, 2, 3, 4]).includes(width) || chunk.readUInt16LE(12) !== width * channels) {
    throw new Error(`its ${bits}-bit samples in frames of ${chunk.readUInt16LE(12)} bytes cannot be read`);
  }
  return { formatChunk: chunk, channels, sampleRate, width, isFloat: code === FLOAT };
}

export function parseWav(bytes) {
  checkSignature(bytes);
  const { chunks, isCutShort } = readChunks(bytes);
  const format = readFormat(chunks.get("fmt "));
  const data = chunks.get("data");
  if (!data) throw new Error("it has no data chunk");
  const frameSize = format.width * format.channels;
  const frames = Math.floor(data.length / frameSize);
  return { ...format, frames, data: data.subarray(0, frames * frameSize), isCutShort };
}

/** Silence, in 16 bits. */
export function createWav({ channels, sampleRate, frames }) {
  const chunk = Buffer.alloc(16);
  chunk.writeUInt16LE(PCM, 0);
  chunk.writeUInt16LE(channels, 2);
  chunk.writeUInt32LE(sampleRate, 4);
  chunk.writeUInt32LE(sampleRate * channels * 2, 8);
  chunk.writeUInt16LE(channels * 2, 12);
  chunk.writeUInt16LE(16, 14);
  return { ...readFormat(chunk), frames, data: Buffer.alloc(frames * channels * 2), isCutShort: false };
}

function chunkParts(name, bodies) {
  const size = bodies.reduce((sum, body) => sum + body.length, 0);
  const head = Buffer.from(`${name}size`, "latin1");
  head.writeUInt32LE(size, 4);
  return [head, ...bodies, Buffer.alloc(size % 2)];
}

export function serialiseWav({ formatChunk, data }) {
  const chunks = [...chunkParts("fmt ", [formatChunk]), ...chunkParts("data", [data])];
  return Buffer.concat(chunkParts("RIFF", [Buffer.from("WAVE"), ...chunks]));
}

/** Fills `samples` from one channel, starting at frame `start`. Full scale is 1. */
export function readSamples({ data, width, channels, isFloat }, channel, start, samples) {
  const fullScale = 2 ** (8 * width - 1);
  for (let i = 0; i < samples.length; i++) {
    const offset = ((start + i) * channels + channel) * width;
    if (isFloat) samples[i] = width === 4 ? data.readFloatLE(offset) : data.readDoubleLE(offset);
    else samples[i] = (width === 1 ? data[offset] - 128 : data.readIntLE(offset, width)) / fullScale;
    // One NaN would stay in a filter's memory for good.
    if (!Number.isFinite(samples[i])) samples[i] = 0;
  }
}

/** The reverse of `readSamples`. Returns how many samples were too loud for the format. */
export function writeSamples({ data, width, channels, isFloat }, channel, start, samples) {
  const fullScale = 2 ** (8 * width - 1);
  let clipped = 0;
  for (let i = 0; i < samples.length; i++) {
    const offset = ((start + i) * channels + channel) * width;
    if (isFloat) {
      if (width === 4) data.writeFloatLE(samples[i], offset);
      else data.writeDoubleLE(samples[i], offset);
      continue;
    }
    const wanted = Math.round(samples[i] * fullScale);
    const level = Math.max(-fullScale, Math.min(fullScale - 1, wanted));
    if (level !== wanted) clipped++;
    if (width === 1) data[offset] = level + 128;
    else data.writeIntLE(level, offset, width);
  }
  return clipped;
}
