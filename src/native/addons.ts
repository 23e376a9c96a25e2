/** Finds the native addons, and builds them on first use where no prebuilt one fits. */
import { randomUUID } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { makeFolder, PACKAGE_ROOT } from "../toolchain/files";
import { withBuiltAddon } from "./build";
import { ADDON_NAMES, type AddonName, type AddonSources, readAddonSources } from "./sources";

const PLATFORM = `${process.platform}-${process.arch}`;
const PREBUILDS = join(PACKAGE_ROOT, "prebuilds", PLATFORM);
const loaded = new Map<AddonName, unknown>();

/** Shared by all of a user's installations, read-only ones included. */
function userFolder(): string {
  const configured = process.env.XDG_CACHE_HOME;
  const caches = configured && isAbsolute(configured) ? configured : join(homedir(), ".cache");
  return join(caches, "sarus2c-addons", PLATFORM);
}

function open(path: string): unknown {
  const module = { exports: {} };
  process.dlopen(module, path);
  return module.exports;
}

/** One that does not load was made for another C library or an older system. */
function openIfFitting(path: string): unknown {
  try {
    return existsSync(path) ? open(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The file appears whole or not at all, since other processes may be looking for it. */
function install(path: string, folder: string, fileName: string): void {
  const partial = join(folder, `.${randomUUID()}`);
  try {
    copyFileSync(path, partial);
    renameSync(partial, join(folder, fileName));
  } finally {
    rmSync(partial, { force: true });
  }
}

function installPrebuild(path: string, { name, fileName }: AddonSources): void {
  makeFolder(PREBUILDS);
  install(path, PREBUILDS, fileName);
  for (const file of readdirSync(PREBUILDS)) {
    if (file.startsWith(`${name}-`) && file !== fileName) rmSync(join(PREBUILDS, file), { force: true });
  }
}

function installForUser(path: string, { fileName }: AddonSources): void {
  makeFolder(userFolder(), 0o700);
  install(path, userFolder(), fileName);
}

function keepWherePossible(path: string, sources: AddonSources, installers: (typeof installForUser)[]): void {
  for (const installer of installers) {
    try {
      installer(path, sources);
    } catch {
      // A read-only folder costs only a later rebuild.
    }
  }
}

function findOrBuild(sources: AddonSources): unknown {
  const prebuilt = openIfFitting(join(PREBUILDS, sources.fileName));
  if (prebuilt) return prebuilt;

  const keptPath = join(userFolder(), sources.fileName);
  const kept = openIfFitting(keptPath);
  if (kept) {
    keepWherePossible(keptPath, sources, [installPrebuild]);
    return kept;
  }

  process.stderr.write(`sarus2c: building the ${sources.name} addon for ${PLATFORM}; this happens once\n`);
  return withBuiltAddon(sources, (path) => {
    keepWherePossible(path, sources, [installPrebuild, installForUser]);
    return open(path);
  });
}

/** The addon's exports. Throws an `AddonBuildError` if it has to be built and cannot be. */
export function loadAddon(name: AddonName): unknown {
  if (!loaded.has(name)) loaded.set(name, findOrBuild(readAddonSources(name)));
  return loaded.get(name);
}

/** The file that holds the addon, unless there was nowhere to keep it. */
export function addonPath(name: AddonName): string | undefined {
  loadAddon(name);
  const { fileName } = readAddonSources(name);
  return [PREBUILDS, userFolder()].map((folder) => join(folder, fileName)).find(existsSync);
}

/** Fills `prebuilds/` for this platform, to be packed. */
export function writePrebuilds(names: readonly AddonName[] = ADDON_NAMES): void {
  for (const sources of names.map(readAddonSources)) {
    if (existsSync(join(PREBUILDS, sources.fileName))) continue;
    withBuiltAddon(sources, (path) => installPrebuild(path, sources));
  }
}
