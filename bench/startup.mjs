// A cached `sarus2c run` against `node -e 0`. The two take turns, so that load on the machine falls on both.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const ROUNDS = 60;
const TARGET = 1.5;

/** The median milliseconds of each, and their ratio. */
export function measureStartup() {
  const folder = mkdtempSync(join(tmpdir(), "sarus2c-startup-"));
  // Extra certificates and options slow every start of Node, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, SARUS2C_CACHE_DIR: folder };
  function time(words, expected) {
    const start = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, words, { cwd: folder, env, encoding: "utf8" });
    if (stdout !== expected) throw new Error(`${words.join(" ")} printed ${JSON.stringify(stdout)}\n${stderr}`);
    return performance.now() - start;
  }

  try {
    writeFileSync(join(folder, "half.sr"), "fn half(x) -> (y) { y = x / 2.0 }\n");
    writeFileSync(join(folder, "main.sr"), 'include "half.sr"\nfn main(x) -> (y) { y = half(x) }\n');
    const round = () => [time([COMMAND, "run", "main.sr", "5"], "2.5\n"), time(["-e", "0"], "")];
    round();
    const rounds = Array.from({ length: ROUNDS }, round);
    const [run, node] = [0, 1].map((side) => rounds.map((pair) => pair[side]).sort((a, b) => a - b)[ROUNDS / 2]);
    return { run, node, ratio: run / node };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { run, node, ratio } = measureStartup();
  const times = `${run.toFixed(1)} ms against ${node.toFixed(1)} ms for node -e 0`;
  console.log(`cached run: ${times}, ratio ${ratio.toFixed(2)} (target: at most ${TARGET})`);
}
