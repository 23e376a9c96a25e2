/** Below this size, loading `node:crypto` takes longer than all the rest of a cache hit. */
const LARGE_BYTES = 256 * 1024;
const FINAL_ROUNDS = 4;

/** Tells contents apart, in 24 hex digits. The cache is private, so it need only withstand accidents. */
export function digest(content: string | Uint8Array): string {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  if (bytes.length >= LARGE_BYTES) {
    const { createHash } = require("node:crypto") as typeof import("node:crypto");
    return createHash("sha256").update(bytes).digest("hex").slice(0, 24);
  }

  const words = new Int32Array(Math.ceil(bytes.length / 4) + FINAL_ROUNDS);
  new Uint8Array(words.buffer).set(bytes);
  const { imul } = Math;
  // Each round permutes the whole state, so two contents that differ in one word never meet.
  let a = bytes.length;
  let b = 0x243f6a88;
  let c = 0x13198a2e;
  for (let index = 0, count = words.length; index < count; index++) {
    a = imul(a ^ (a >>> 15) ^ c ^ words[index], 0x2c1b3c6d);
    b = imul(b ^ (b >>> 13) ^ a, 0x297a2d39);
    c = imul(c ^ (c >>> 16) ^ b, 0x45d9f3b5);
  }
  return [a, b, c].map((part) => (part >>> 0).toString(16).padStart(8, "0")).join("");
}
