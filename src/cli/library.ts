/** The outputs that hold a whole module: its C, its header, its TypeScript types and its shared library. */
import type { SourceInput } from "../cst/sources";
import { generateDts } from "../host/dts";
import { generateGlue } from "../host/glue";
import type { CodeOptions } from "../options";
import { translate, type Translation } from "../pipeline";
import type { Generate } from "../toolchain/build";
import { loadRuntime } from "../toolchain/runtime";
import { failWith, renderWarnings } from "./diagnostics";
import { BINARY_MARK_IN_C } from "./outputs";
import type { Warnings } from "./terminal";

/** C programs can link with the library, through the header beside it. */
const EXPORT_C_API = '#ifdef __GNUC__\n#define SARUS_API __attribute__((visibility("default")))\n#endif\n';

export type TextKind = "c" | "h" | "dts";

export interface ModuleTexts {
  readonly warnings: Warnings;
  readonly texts: Partial<Record<TextKind, string>>;
}

function translateWithTexts(
  input: SourceInput,
  options: CodeOptions,
  kinds: readonly TextKind[],
): [NonNullable<Translation["output"]>, ModuleTexts] {
  const { output, diagnostics } = translate(input, options, loadRuntime());
  if (!output) return failWith(diagnostics);
  const makers = { c: () => output.c, h: () => output.header, dts: () => generateDts(output) };
  const texts = Object.fromEntries(kinds.map((kind) => [kind, makers[kind]()]));
  return [output, { warnings: renderWarnings(diagnostics), texts }];
}

export function generateTexts(input: SourceInput, options: CodeOptions, kinds: readonly TextKind[]): ModuleTexts {
  return translateWithTexts(input, options, kinds)[1];
}

/** The texts are kept in the cache with the library. */
export function generateLibrary(
  input: SourceInput,
  options: CodeOptions,
  kinds: readonly TextKind[],
): ReturnType<Generate<ModuleTexts>> {
  const [output, notes] = translateWithTexts(input, options, kinds);
  const c = EXPORT_C_API + output.c + generateGlue(output) + BINARY_MARK_IN_C;
  return { files: { [`${options.stem}.h`]: output.header, [`${options.stem}.c`]: c }, notes };
}
