/** `npm run bench -- [NAME...]` runs the named kernels and scripts, or all of them. */
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { benchKernels, KERNELS } from "./kernels.mjs";

const SCRIPTS = ["calls", "compiler", "startup", "editor"];
const NAMES = ["kernels", ...KERNELS, ...SCRIPTS];
const FLAGS = { cc: { type: "string" }, cpu: { type: "string" }, "fast-math": { type: "boolean" } };

function refuse(message) {
  console.error(`${message}\nusage: npm run bench -- [--cc CC] [--cpu CPU] [--fast-math] [NAME...]`);
  console.error(`names: ${NAMES.join(" ")}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ options: FLAGS, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values, positionals } = readArguments();
for (const name of positionals) if (!NAMES.includes(name)) refuse(`there is no benchmark named ${name}`);
const isWanted = (...names) => positionals.length === 0 || names.some((name) => positionals.includes(name));

console.log(`${cpus()[0]?.model}, Node ${process.versions.node}\n`);
const kernels = KERNELS.filter((name) => isWanted(name, "kernels"));
if (kernels.length > 0) await benchKernels(kernels, { cc: values.cc, cpu: values.cpu, fastMath: values["fast-math"] });

for (const name of SCRIPTS.filter((script) => isWanted(script))) {
  console.log(`\n${name}`);
  const path = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
  if (spawnSync(process.execPath, [path], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
