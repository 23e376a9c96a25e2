import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../toolchain/files";

/** The folders that hold each target of `binding.gyp`. */
const SOURCE_FOLDERS = {
  grammar: ["bindings/grammar", "tree-sitter-sarus/src", "tree-sitter-sarus/src/tree_sitter"],
  host: ["bindings/host"],
  launch: ["bindings/launch"],
} as const;

export type AddonName = keyof typeof SOURCE_FOLDERS;
export const ADDON_NAMES = Object.keys(SOURCE_FOLDERS) as AddonName[];

export interface AddonSources {
  readonly name: AddonName;
  /** By path from the package's root. */
  readonly files: ReadonlyMap<string, Buffer>;
  /** The name of the built file, which changes whenever a source does. */
  readonly fileName: string;
}

export function readAddonSources(name: AddonName): AddonSources {
  const paths = SOURCE_FOLDERS[name].flatMap((folder) =>
    readdirSync(join(PACKAGE_ROOT, folder))
      .filter((file) => /\.[ch]$/.test(file))
      .sort()
      .map((file) => `${folder}/${file}`),
  );
  const files = new Map(["binding.gyp", ...paths].map((path) => [path, readFileSync(join(PACKAGE_ROOT, path))]));
  const hash = createHash("sha256");
  for (const [path, content] of files) hash.update(`${path}\0${content.length}\0`).update(content);
  return { name, files, fileName: `${name}-${hash.digest("hex").slice(0, 16)}.node` };
}
