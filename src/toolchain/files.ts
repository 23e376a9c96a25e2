import { readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import type { SourceInput } from "../cst/sources";

export const PACKAGE_ROOT = join(__dirname, "..", "..");

/** The program whose root file is at `path`. Throws as `fs` does if that cannot be read. */
export function fileInput(path: string): SourceInput {
  return textInput(readFileSync(path), path);
}

/** A program given as text, whose includes are on disk, relative to `path`. */
export function textInput(content: string | Uint8Array, path: string): SourceInput {
  return { path, content, read: (file) => readFileSync(file), realPath };
}

/** Follows symbolic links, if the file exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever the file is written, replaced, made or removed. */
export function stampOf(path: string): string {
  const stats = statIfPresent(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

export function changedSince(path: string, time: number): boolean {
  return Math.floor(statIfPresent(path)?.ctimeMs ?? 0) > time;
}

/** Makes an input that tells `onRead` of each include that is asked for, found or not. */
export function observeReads(input: SourceInput, onRead: (path: string) => void): SourceInput {
  return {
    ...input,
    read(path) {
      onRead(path);
      return input.read(path);
    },
  };
}
