import { findFaults } from "./compare.mjs";
import { configurationsFor, describe } from "./configurations.mjs";
import { generateUnit } from "./generator/program.mjs";

export const BATCH_SIZE = 40;

/** Tries `count` seeds from `first`, and yields each batch's faults. A seed alone decides its configurations. */
export function* trySeeds(first, count, tally) {
  for (let seed = first; seed < first + count;) {
    const batch = Math.floor(seed / BATCH_SIZE);
    const units = [];
    while (seed < Math.min(first + count, (batch + 1) * BATCH_SIZE)) units.push(generateUnit(seed++));
    tally.add("generated", units.length);
    yield findFaults(units, configurationsFor(batch), tally);
  }
}

export function describeFault({ unit, configuration, kind, detail }) {
  return `seed ${unit.seed} (${describe(configuration)}): ${kind}\n${detail}`;
}
