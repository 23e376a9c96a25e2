/** The compilers and processors that generated C is held to. */
import { join } from "node:path";
import { buildProgram, mustSpawn, spawn, STRICT, temporaryFolder, writeModule } from "./run.mjs";

export const CORTEX_M7 = ["-mcpu=cortex-m7", "-mthumb", "-mfloat-abi=hard", "-mfpu=fpv5-d16", "-ffreestanding"];

const WARNINGS = ["-pedantic", "-Wall", "-Wextra", "-Werror"];

/** One with `compiles` only compiles the module's file of that kind. `tools` holds the compiler, then any emulator. */
export const TARGETS = [
  { name: "gcc", tools: ["gcc"], flags: [...STRICT, "-O3"] },
  { name: "clang", tools: ["clang"], flags: [...STRICT, "-O2"] },
  { name: "tcc", tools: ["tcc"], flags: ["-Wall", "-Werror"] },
  // In its default mode, where GCC would fuse multiply-adds.
  { name: "aarch64", tools: ["aarch64-linux-gnu-gcc", "qemu-aarch64"], flags: [...WARNINGS, "-O2", "-static"] },
  { name: "Cortex-M7", tools: ["arm-none-eabi-gcc"], flags: [...STRICT, ...CORTEX_M7, "-O1"], compiles: "c", bits: 32 },
  { name: "C++", tools: ["g++"], flags: [...WARNINGS, "-std=c++11", "-x", "c++"], compiles: "h" },
];

/** What the program does on a target, or undefined if it is only compiled. Throws if it does not build. */
export function outcomeOn({ tools: [cc, emulator], flags, compiles, bits = 64 }, translation) {
  const { memorySize, exports } = translation.output.api;
  if (memorySize >= 2 ** (bits - 1)) return undefined;
  if (compiles || !exports.some(({ name, parameters }) => name === "main" && parameters.length === 0)) {
    const folder = temporaryFolder();
    const file = writeModule(folder, translation).replace(/c$/, compiles ?? "c");
    mustSpawn(cc, [...flags, "-c", file, "-o", join(folder, "module.o")]);
    return undefined;
  }
  const program = buildProgram(translation, { cc, flags });
  return emulator ? spawn(emulator, [program]) : spawn(program);
}
