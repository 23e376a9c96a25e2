import { noise } from "../support/data.mjs";

const SIZE = 2048;
const table = (wave) => Float32Array.from({ length: SIZE / 2 }, (_, k) => wave((2 * Math.PI * k) / SIZE));

export const inputs = () => [
  noise(SIZE),
  table(Math.cos),
  table(Math.sin),
  new Float32Array(SIZE),
  new Float32Array(SIZE),
];

export function run(signal, cosines, sines, re, im) {
  const n = signal.length;
  for (let i = 0, reversed = 0; i < n; i++) {
    re[reversed] = signal[i];
    im[i] = 0;
    let bit = n >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }

  for (let half = 1; half < n; half *= 2) {
    const stride = (n / (2 * half)) | 0;
    for (let start = 0; start < n; start += 2 * half) {
      for (let k = 0; k < half; k++) {
        const a = start + k;
        const b = a + half;
        const c = cosines[k * stride];
        const s = sines[k * stride];
        const x = re[b] * c + im[b] * s;
        const y = im[b] * c - re[b] * s;
        const ar = re[a];
        const ai = im[a];
        re[b] = ar - x;
        im[b] = ai - y;
        re[a] = ar + x;
        im[a] = ai + y;
      }
    }
  }
}
