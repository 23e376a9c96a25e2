import { noise } from "../support/data.mjs";

export const inputs = () => [noise(160 * 120, 1), noise(25, 2), new Float32Array(160 * 120), 160, 120, 2];

export function run(image, weights, output, width, height, radius) {
  const size = 2 * radius + 1;
  for (let y = radius; y < height - radius; y++) {
    for (let x = radius; x < width - radius; x++) {
      let sum = 0;
      for (let dy = 0; dy < size; dy++) {
        for (let dx = 0; dx < size; dx++) {
          sum += weights[dy * size + dx] * image[(y + dy - radius) * width + x + dx - radius];
        }
      }
      output[y * width + x] = sum;
    }
  }
}
