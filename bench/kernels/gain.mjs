import { noise } from "../support/data.mjs";

export const inputs = () => [noise(4096), new Float32Array(4096), 0.7];

export function run(input, output, gain) {
  for (let i = 0; i < input.length; i++) output[i] = input[i] * gain;
}
