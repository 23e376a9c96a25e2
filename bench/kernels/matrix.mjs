import { noise } from "../support/data.mjs";

export const inputs = () => [noise(100 * 100, 1), noise(100 * 100, 2), new Float32Array(100 * 100), 100];

export function run(a, b, product, n) {
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[row * n + k] * b[k * n + column];
      product[row * n + column] = sum;
    }
  }
}
