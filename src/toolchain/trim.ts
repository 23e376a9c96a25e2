/** Keeps the cache bounded. Other processes may be removing the same files. */
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { statIfPresent } from "./files";

const SHELVES = 16;
const DEFAULT_MEGABYTES = 256;
const BLOCK_BYTES = 4096;
/** A binary that was handed out this recently may not have been opened yet. */
const IN_USE_MS = 10_000;
const ABANDONED_MS = 60 * 60 * 1000;

function newestFirst(folder: string): { path: string; bytes: number; age: number }[] {
  const files = readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const stats = statIfPresent(path);
    return stats ? { path, bytes: Math.max(stats.size, BLOCK_BYTES), age: Date.now() - stats.mtimeMs } : [];
  });
  return files.sort((a, b) => a.age - b.age);
}

/** Removes what was used longest ago from one of the cache's folders, until it is within its share. */
export function trimShelf(folder: string): void {
  const megabytes = Number.parseFloat(process.env.SARUS2C_CACHE_MB ?? "");
  let room = ((megabytes >= 0 ? megabytes : DEFAULT_MEGABYTES) * 2 ** 20) / SHELVES;
  for (const { path, bytes, age } of newestFirst(folder)) {
    room -= bytes;
    if (room < 0 && age > IN_USE_MS) rmSync(path, { recursive: true, force: true });
  }
}

/** Removes the working folders of builds that were killed. */
export function removeAbandoned(folder: string): void {
  for (const { path, age } of newestFirst(folder)) {
    if (age > ABANDONED_MS) rmSync(path, { recursive: true, force: true });
  }
}
