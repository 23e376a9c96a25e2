import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { projectWith, ROOT } from "../host/support.mjs";
import { mustSpawn } from "../support/run.mjs";

const readme = readFileSync(join(ROOT, "README.md"), "utf8");
const block = (language) => readme.match(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "m"))[1];

test("the README's program runs, builds and loads as it shows", (t) => {
  const cwd = projectWith({ "lowpass.sr": block("sarus"), "main.mjs": block("js") });
  const env = { ...process.env, LC_ALL: "C", NODE: process.execPath, MAIN: join(ROOT, "dist/cli/main.js") };
  for (const step of block("console").split(/^\$ /m).slice(1)) {
    const [line, ...output] = step.split("\n");
    const command = line.replace("npx sarus2c", '"$NODE" "$MAIN"');
    t.is(mustSpawn("sh", ["-c", command], { cwd, env }).stdout, output.join("\n"), line);
  }
  t.is(mustSpawn(process.execPath, ["main.mjs"], { cwd }).stdout, block("js").match(/; \/\/ (.*\n)/)[1]);
});
