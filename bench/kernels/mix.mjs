import { noise } from "../support/data.mjs";

export const inputs = () => [noise(4096, 1), noise(4096, 2), new Float32Array(4096), 0.3];

export function run(dry, wet, output, amount) {
  for (let i = 0; i < output.length; i++) output[i] = dry[i] * (1 - amount) + wet[i] * amount;
}
