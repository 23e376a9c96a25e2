import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { spawn } from "../support/run.mjs";
import { fixture, projectWith, ROOT, sarus2c, TSC } from "./support.mjs";

const node = (args, cwd) => spawn(process.execPath, args, { cwd });

test("the declarations accept what is right and refuse what is wrong", (t) => {
  const folder = projectWith({
    "typed.sr": readFileSync(fixture("typed.sr")),
    "use.ts": readFileSync(fixture("typed.ts.txt")),
  });
  sarus2c(["typed.sr", "--emit", "dts"], folder);
  // Under this name, tsc checks the file itself without checking all of Node's types.
  renameSync(join(folder, "typed.d.ts"), join(folder, "typed.ts"));
  const options = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--lib",
    "es2022",
    "--module",
    "nodenext",
    "--types",
    "node",
  ];
  t.like(node([TSC, ...options, "use.ts"], folder), { stdout: "", status: 0 });
});

test("the typed example project builds and runs", (t) => {
  const example = join(ROOT, "examples", "typed-node");
  const names = readdirSync(example).filter((name) => name.includes("."));
  const folder = projectWith(Object.fromEntries(names.map((name) => [name, readFileSync(join(example, name))])));
  const { build, start } = JSON.parse(readFileSync(join(example, "package.json"))).scripts;
  const tools = { sarus2c: [join(ROOT, "dist", "cli", "main.js")], tsc: [TSC], node: [] };
  const outputs = `${build} && ${start}`.split(" && ").map((command) => {
    const [tool, ...args] = command.split(" ");
    const { stdout, stderr } = node([...tools[tool], ...args], folder);
    return stdout + stderr;
  });
  t.deepEqual(outputs, ["", "", "silent\n-6.0 dB\nsample 4 is 1.5\nclipping\n"]);
});
