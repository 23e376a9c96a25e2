import { basename, delimiter, join, resolve } from "node:path";
import { BuildError } from "./errors";
import { statIfPresent } from "./files";

export type Linked =
  | { readonly kind: "source" | "object" | "shared"; readonly path: string }
  /** One that the linker searches for. `candidates` are where it could be, the system's folders aside. */
  | { readonly kind: "named"; readonly flag: string; readonly candidates: readonly string[] };

const SOURCE = /\.(c|s|S)$/;
const SHARED = /\.(dylib|so(\.\d+)*)$/;

function libraryFolders(flags: readonly string[]): string[] {
  const named = flags.flatMap((flag, i) => (flag === "-L" ? flags[i + 1] : flag.startsWith("-L") ? flag.slice(2) : []));
  return [...named, ...(process.env.LIBRARY_PATH?.split(delimiter) ?? [])].filter(Boolean).map((it) => resolve(it));
}

/** Works out what one `--link` value names. */
export function resolveLinked(item: string, flags: readonly string[]): Linked {
  const isBareName = item === basename(item) && !SOURCE.test(item) && !/\.(o|a)$/.test(item) && !SHARED.test(item);
  if (!isBareName && statIfPresent(item)?.isFile()) {
    return { kind: SOURCE.test(item) ? "source" : SHARED.test(item) ? "shared" : "object", path: resolve(item) };
  }
  const isLibraryFile = /^lib[^/]+\.(a|so(\.\d+)*)$/.test(item);
  if (!isBareName && !isLibraryFile) throw new BuildError(`cannot link ${item}: no such file`);

  const name = item.replace(/^-l/, "");
  const files = isLibraryFile ? [item] : [".so", ".dylib", ".a"].map((extension) => `lib${name}${extension}`);
  const candidates = libraryFolders(flags).flatMap((folder) => files.map((file) => join(folder, file)));
  return { kind: "named", flag: isLibraryFile ? `-l:${item}` : `-l${name}`, candidates };
}
