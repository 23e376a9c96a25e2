export const inputs = () => [
  new Float32Array(32),
  Float32Array.from({ length: 32 }, (_, k) => (110 * (k + 1)) / 48000),
  Float32Array.from({ length: 32 }, (_, k) => 1 / (k + 1)),
  new Float32Array(512),
];

export function run(phases, steps, levels, output) {
  for (let i = 0; i < output.length; i++) {
    let sum = 0;
    for (let k = 0; k < phases.length; k++) {
      sum += levels[k] * Math.sin(2 * Math.PI * phases[k]);
      phases[k] += steps[k];
      if (phases[k] >= 1) phases[k] -= 1;
    }
    output[i] = sum;
  }
}
