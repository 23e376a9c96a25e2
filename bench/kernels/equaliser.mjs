import { noise, struct } from "../support/data.mjs";

export const inputs = () => [
  struct("Bell", { rate: 48000, q: 1.5, s1: 0, s2: 0 }),
  noise(4096),
  Float32Array.from({ length: 4096 }, (_, i) => 200 + 2 * i),
  Float32Array.from({ length: 4096 }, (_, i) => 12 * Math.sin(i / 500)),
  new Float32Array(4096),
];

function tick(self, x, hertz, decibels) {
  const a = 10 ** (decibels / 40);
  const g = Math.tan((Math.PI * hertz) / self.rate);
  const k = 1 / (self.q * a);
  const band = (self.s1 + g * (x - self.s2)) / (1 + g * (g + k));
  const low = self.s2 + g * band;
  self.s1 = 2 * band - self.s1;
  self.s2 = 2 * low - self.s2;
  return x + k * (a * a - 1) * band;
}

export function run(bell, input, hertz, decibels, output) {
  for (let i = 0; i < input.length; i++) output[i] = tick(bell, input[i], hertz[i], decibels[i]);
}
