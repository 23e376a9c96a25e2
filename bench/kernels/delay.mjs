import { noise, struct } from "../support/data.mjs";

export const inputs = () => [
  struct("Echo", { position: 0, feedback: 0.6, wet: 0.4 }),
  new Float32Array(1500),
  noise(4096),
  new Float32Array(4096),
];

export function run(echo, line, input, output) {
  for (let i = 0; i < input.length; i++) {
    const delayed = line[echo.position];
    line[echo.position] = input[i] + delayed * echo.feedback;
    output[i] = input[i] + delayed * echo.wet;
    if (++echo.position === line.length) echo.position = 0;
  }
}
