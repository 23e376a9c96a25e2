/** `sarus2c run`: builds the executable, or finds it in the cache, and starts it. */
import { type ChildProcess, spawn } from "node:child_process";
import { BuildError, reasonFor } from "../toolchain/errors";
import type { Arguments } from "./arguments";
import { type Executable, obtainExecutable } from "./exe/obtain";
import { settingsFor } from "./settings";
import { EXIT } from "./status";
import { openSource, type Task } from "./task";
import { reportFailure, showWarnings, writeError } from "./terminal";

const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A program that ends with one of these was stopped on purpose, and needs no message. */
const QUIET_SIGNALS: readonly string[] = [...FORWARDED_SIGNALS, "SIGPIPE"];

interface Running {
  readonly child: ChildProcess;
  readonly status: Promise<number>;
}

async function statusAfter(signal: NodeJS.Signals, wasStopped: boolean): Promise<number> {
  if (!wasStopped && !QUIET_SIGNALS.includes(signal)) writeError(`sarus2c: the program was killed by ${signal}\n`);
  return 128 + (await import("node:os")).constants.signals[signal];
}

/** The fourth descriptor carries the places of a panic and of clipped indexes. */
function start(executable: Executable, words: readonly string[]): Running {
  const child = spawn(executable.path, words, {
    argv0: "sarus2c",
    stdio: ["inherit", "inherit", "inherit", "pipe"],
    env: { ...process.env, SARUS2C_PARENT: String(process.pid) },
  });
  // Ending by the same signal tells a shell to stop its own loop too.
  const forward = (signal: NodeJS.Signals): void => {
    child.kill(signal);
    process.kill(process.pid, signal);
  };
  for (const signal of FORWARDED_SIGNALS) process.once(signal, forward);

  const reports: Buffer[] = [];
  child.stdio?.[3]?.on("data", (chunk: Buffer) => reports.push(chunk));
  const ended = new Promise<number | NodeJS.Signals>((resolve, reject) => {
    child.on("error", (error) => reject(new BuildError(`cannot start ${executable.path}: ${reasonFor(error)}`)));
    child.on("close", (status, signal) => resolve(signal ?? status ?? EXIT.error));
  });
  const status = ended.then(async (end) => {
    for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
    if (reports.length > 0)
      (await import("./exe/reports")).showReports(Buffer.concat(reports), executable.notes.sources);
    return typeof end === "number" ? end : statusAfter(end, child.killed);
  });
  return { child, status: status.catch(reportFailure) };
}

export function runTask(args: Arguments): Task {
  const [path, ...words] = args.operands;
  const settings = settingsFor(args, path);
  let running: Running | undefined;
  return async (files) => {
    const executable = await obtainExecutable(openSource(path, files), settings);
    for (const file of executable.files) files.add(file);
    showWarnings(executable.notes.warnings);

    // When watching, the last good program runs until there is a new one.
    running?.child.kill("SIGKILL");
    await running?.status;
    running = start(executable, words);
    return args.flags.has("watch") ? EXIT.success : running.status;
  };
}
