import { noise, struct } from "../support/data.mjs";

const stage = (at) => ({ b0: 0.0201, b1: 0.0402, b2: 0.0201, a1: -1.561 + 0.01 * at, a2: 0.6414, z1: 0, z2: 0 });

export const inputs = () => [
  struct("Cascade", { stages: [0, 1, 2, 3].map(stage), count: 4 }),
  noise(4096),
  new Float32Array(4096),
];

function tick(self, x) {
  const y = self.b0 * x + self.z1;
  self.z1 = self.b1 * x - self.a1 * y + self.z2;
  self.z2 = self.b2 * x - self.a2 * y;
  return y;
}

export function run(cascade, input, output) {
  for (let i = 0; i < input.length; i++) {
    let x = input[i];
    for (let at = 0; at < cascade.count; at++) x = tick(cascade.stages[at], x);
    output[i] = x;
  }
}
