/** For `run --watch`: keeps one program running, and takes it along when the command is stopped. */
import { type ChildProcess, spawn } from "node:child_process";
import { BuildError, reasonFor } from "../../toolchain/errors";
import { EXIT } from "../status";
import { reportFailure, writeError } from "../terminal";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let running: { readonly child: ChildProcess; readonly ended: Promise<unknown> } | undefined;

/** Ending by the same signal tells a shell to stop its own loop too. */
function stop(signal: NodeJS.Signals): void {
  running?.child.kill(signal);
  process.kill(process.pid, signal);
}

function reportEnd(status: number | null, signal: NodeJS.Signals | null): void {
  // Nothing is left to read what a later run would print.
  if (signal === "SIGPIPE") process.exit(EXIT.closedPipe);
  const how = signal ? `was stopped by ${signal}` : `ended with status ${status}`;
  if (status !== 0) writeError(`sarus2c: the program ${how}\n`);
}

export async function restart(path: string, [argv0, ...words]: readonly string[]): Promise<void> {
  if (!running) for (const signal of STOP_SIGNALS) process.once(signal, stop);
  running?.child.off("exit", reportEnd).kill("SIGKILL");
  await running?.ended;

  const child = spawn(path, words, { argv0, stdio: "inherit", env: { ...process.env, SARUS2C_WATCHED: "1" } });
  child.on("error", (error) => reportFailure(new BuildError(`cannot start ${path}: ${reasonFor(error)}`)));
  child.on("exit", reportEnd);
  running = { child, ended: new Promise((resolve) => child.on("close", resolve)) };
}
