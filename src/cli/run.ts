/** `sarus2c run`: builds the executable, or finds it in the cache, and becomes it. */
import { BuildError, reasonFor } from "../toolchain/errors";
import type { Arguments } from "./arguments";
import { type Executable, obtainExecutable } from "./exe/obtain";
import { settingsFor } from "./settings";
import { EXIT } from "./status";
import { openSource, type Task } from "./task";
import { showWarnings } from "./terminal";

interface Launcher {
  replaceProcess(pathAndArguments: Buffer): never;
}

/** Finding an addon takes longer than a cached run may, so the cache remembers where it was. */
async function loadLauncher(knownPath: string | undefined): Promise<Launcher> {
  const addon = { exports: {} };
  try {
    if (knownPath) process.dlopen(addon, knownPath);
  } catch {
    // It has moved, so it is looked for below.
  }
  const isLoaded = "replaceProcess" in addon.exports;
  return (isLoaded ? addon.exports : (await import("../native/addons")).loadAddon("launch")) as Launcher;
}

async function become({ path, notes }: Executable, words: readonly string[]): Promise<never> {
  const launcher = await loadLauncher(notes.launcherPath);
  try {
    return launcher.replaceProcess(Buffer.from(`${[path, ...words].join("\0")}\0`));
  } catch (error) {
    throw new BuildError(`cannot start ${path}: ${reasonFor(error)}`);
  }
}

export function runTask(args: Arguments): Task {
  const [path, ...operands] = args.operands;
  const settings = settingsFor(args, path);
  const words = ["sarus2c", ...operands];
  // With these, runtime-c/exe/reports.h has a panic shown with its source line.
  Object.assign(process.env, {
    SARUS2C_NODE: process.execPath,
    SARUS2C_REPORTER: `${__dirname}/exe/reporter.js`,
    SARUS2C_SOURCE: path,
  });

  return async (files) => {
    const executable = await obtainExecutable(openSource(path, files), settings);
    for (const file of executable.files) files.add(file);
    showWarnings(executable.notes.warnings);
    if (!args.flags.has("watch")) return become(executable, words);
    await (await import("./exe/restart")).restart(executable.path, words);
    return EXIT.success;
  };
}
