/** `npm run check:math [-- STRIDE]`: the speed of the runtime's own f32 functions, and their errors on every input. */
import { measureErrors, NATIVE, runScript, VECTOR_FLAGS } from "./programs.mjs";

const stride = Number(process.argv[2] ?? 1);
if (!Number.isSafeInteger(stride) || stride < 1) {
  console.error(`check:math: the stride must be a whole number from 1 up, not "${process.argv[2]}"`);
  process.exit(2);
}

const compiler = [process.env.CC ?? "cc", ...VECTOR_FLAGS, NATIVE];
console.log(runScript("speed.c", { compiler }));
console.log(`Trying ${Math.ceil(2 ** 32 / stride).toLocaleString("en")} inputs for each function...`);
const rows = measureErrors(stride, { compiler });
console.table(rows);

const failures = rows.filter(({ ulps, unequal }) => !(ulps < 1) || unequal > 0);
for (const { name } of failures) console.error(`check:math: ${name} is off by 1 ulp or more, or differs in a loop`);
process.exitCode = failures.length > 0 ? 1 : 0;
