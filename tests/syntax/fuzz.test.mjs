import test from "ava";
import { tryMutant } from "./fuzz.mjs";

test("a mutated program is accepted or gets an error", (t) => {
  const outcomes = new Set();
  for (let seed = 0; seed < 250; seed++) t.notThrows(() => outcomes.add(tryMutant(seed)), `seed ${seed}`);
  t.deepEqual([...outcomes].sort(), ["accepted", "other error", "syntax error"]);
});
