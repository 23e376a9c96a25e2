import type { SourceInput } from "../../cst/sources";
import { type Build, type BuildRequest, findBuild } from "../../toolchain/cache";
import type { Settings } from "../settings";
import type { Warnings } from "../terminal";

export interface ExecutableNotes {
  readonly warnings: Warnings;
  /** The addon with which `run` starts it. */
  readonly launcherPath?: string;
}

export type Executable = Build<ExecutableNotes>;

/** Loads the compiler only if the cache lacks the executable. */
export async function obtainExecutable(input: SourceInput, { code, entry, toolchain }: Settings): Promise<Executable> {
  const request: BuildRequest = { kind: "executable", input, toolchain, settings: { code, entry } };
  const found = findBuild<ExecutableNotes>(request);
  if (found) return found;
  const { generateExecutable } = await import("./generate");
  return (await import("../../toolchain/build")).buildSync(request, (read) => generateExecutable(read, code, entry));
}
