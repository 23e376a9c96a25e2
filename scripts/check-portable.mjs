/** Builds every Sarus program in some folders for each target, and compares what they do. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hasTool, translateText } from "../tests/support/run.mjs";
import { outcomeOn, TARGETS } from "../tests/support/targets.mjs";

const given = process.argv.slice(2);
const folders = given.length > 0 ? given : [join(import.meta.dirname, "..", "tests", "c", "programs")];
const targets = TARGETS.filter(({ name, tools }) => {
  const missing = tools.filter((tool) => !hasTool(tool));
  if (missing.length > 0) console.log(`skipping ${name}: it needs ${missing.join(" and ")}`);
  return missing.length === 0;
});

/** Each target's fault: it does not build the program, or runs it otherwise than the first that ran it. */
function faultsOf(translation) {
  let reference;
  return targets.flatMap((target) => {
    try {
      const outcome = outcomeOn(target, translation);
      if (!outcome) return [];
      const text = JSON.stringify(outcome);
      reference ??= { name: target.name, text };
      if (outcome.status !== 0 && outcome.status !== 101) return `${target.name} crashed: ${text}`;
      return text === reference.text ? [] : `${target.name} gave ${text}\n${reference.name} gave ${reference.text}`;
    } catch (error) {
      return `${target.name}: ${error.message}`;
    }
  });
}

const counts = { passed: 0, failed: 0, refused: 0 };
for (const folder of folders) {
  for (const name of readdirSync(folder).sort()) {
    if (!name.endsWith(".sr")) continue;
    const path = join(folder, name);
    const translation = translateText(readFileSync(path), { path });
    const faults = translation.output ? faultsOf(translation) : undefined;
    for (const fault of faults ?? []) console.error(`${path}: ${fault}`);
    counts[!faults ? "refused" : faults.length > 0 ? "failed" : "passed"]++;
  }
}
console.log(`${targets.map(({ name }) => name).join(", ")}`);
console.log(`${counts.passed} programs passed, ${counts.failed} failed, and ${counts.refused} are not valid Sarus`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
