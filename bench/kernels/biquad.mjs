import { noise, struct } from "../support/data.mjs";

export const inputs = () => [
  struct("Biquad", { b0: 0.0201, b1: 0.0402, b2: 0.0201, a1: -1.561, a2: 0.6414, x1: 0, x2: 0, y1: 0, y2: 0 }),
  noise(4096),
  new Float32Array(4096),
];

export function run(f, input, output) {
  for (let i = 0; i < input.length; i++) {
    const x = input[i];
    const y = f.b0 * x + f.b1 * f.x1 + f.b2 * f.x2 - f.a2 * f.y2 - f.a1 * f.y1;
    f.x2 = f.x1;
    f.x1 = x;
    f.y2 = f.y1;
    f.y1 = y;
    output[i] = y;
  }
}
