import { noise } from "../support/data.mjs";

export const inputs = () => [noise(1000 + 62, 1), noise(63, 2), new Float32Array(1000)];

export function run(input, taps, output) {
  const newest = taps.length - 1;
  for (let i = 0; i < output.length; i++) {
    let sum = 0;
    for (let k = 0; k < taps.length; k++) sum += taps[k] * input[newest + i - k];
    output[i] = sum;
  }
}
