import { noise } from "../support/data.mjs";

export const inputs = () => [noise(4096), new Float32Array(4096), 3];

export function run(input, output, drive) {
  const level = 1 / Math.tanh(drive);
  for (let i = 0; i < input.length; i++) output[i] = Math.tanh(input[i] * drive) * level;
}
