/** `npm run check:math [-- STRIDE]`: the speed of the runtime's own f32 functions, and their errors on every input. */
import { NATIVE, runScript, VECTOR_FLAGS } from "./programs.mjs";

const stride = Number(process.argv[2] ?? 1);
if (!Number.isSafeInteger(stride) || stride < 1) {
  console.error(`check:math: the stride must be a whole number from 1 up, not "${process.argv[2]}"`);
  process.exit(2);
}

const compiler = [process.env.CC ?? "cc", ...VECTOR_FLAGS, NATIVE];
console.log(runScript("speed.c", { compiler }));
try {
  runScript("errors.c", { compiler, args: [`${stride}`], stdio: "inherit" });
} catch {
  // The program or the C compiler has said why.
  process.exitCode = 1;
}
