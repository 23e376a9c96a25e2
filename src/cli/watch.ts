import { watchFiles } from "../toolchain/watch";
import type { Arguments } from "./arguments";
import { EXIT } from "./status";
import type { Task } from "./task";
import { reportFailure, writeError } from "./terminal";

/** Does `task` now and after each change, until the process is stopped. */
export async function watchTask(task: Task, { operands, flags }: Arguments): Promise<never> {
  const named = [operands[0], ...(flags.get("link") ?? [])];
  let watched = new Set(named);
  let wake = (): void => {};
  const watcher = watchFiles(watched, () => wake());

  for (;;) {
    const changed = new Promise<void>((resolve) => (wake = resolve));
    const files = new Set(named);
    const status = await Promise.resolve(files).then(task).catch(reportFailure);
    // A pass that failed may have stopped before it reached some of the files.
    watched = status === EXIT.success ? files : new Set([...watched, ...files]);
    watcher.update(watched);
    writeError(`sarus2c: ${status === EXIT.success ? "ok" : "failed"}; watching for changes\n`);
    await changed;
  }
}
