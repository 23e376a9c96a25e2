/** Gathers a program's files: the root and all that it includes, each once. */
import { basename, dirname, isAbsolute, join, normalize, relative, sep } from "node:path";
import type { Diagnostic, SourceFile } from "../diagnostics/diagnostic";
import { LIMITS } from "../language/limits";
import { decode } from "./decode";
import { parse } from "./parse";
import type { Include, SyntaxFile } from "./syntax";

export interface SourceInput {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** Reads an included file, and throws as `fs` does. */
  read(path: string): string | Uint8Array;
  /** One name for all the paths that lead to a file. Without it, paths are compared once normalised. */
  realPath?(path: string): string;
}

export interface LoadedSources {
  readonly root: SyntaxFile;
  /** The root first. */
  readonly files: SyntaxFile[];
  readonly diagnostics: Diagnostic[];
  /** Set if some file could not be read, so that any name may be declared out of sight. */
  readonly isPartial?: boolean;
}

const READ_FAULTS = new Map([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
  ["ERR_INVALID_ARG_VALUE", "that is not a path"],
]);

function describeReadFault(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return READ_FAULTS.get(code) ?? message ?? String(error);
}

class Loader {
  readonly files: SyntaxFile[] = [];
  readonly diagnostics: Diagnostic[] = [];
  isPartial = false;
  private readonly seen = new Set<string>();
  private bytes = 0;

  constructor(private readonly input: SourceInput) {
    this.seen.add(this.identify(input.path));
    this.add(input.path, basename(input.path), input.content);
    // The list grows as it is read.
    for (const { declarations, damage } of this.files) {
      for (const declaration of declarations) {
        if (declaration.kind !== "include") continue;
        const { start } = declaration.span;
        if (declaration.path || !damage.some((span) => span.start <= start && start < span.end))
          this.include(declaration);
        else this.isPartial = true;
      }
    }
  }

  private identify(path: string): string {
    try {
      return this.input.realPath?.(path) ?? normalize(path);
    } catch {
      // Reading it will tell what is wrong.
      return normalize(path);
    }
  }

  private include({ path: written, span }: Include): void {
    const path = isAbsolute(written) ? written : join(dirname(span.file.path), written);
    const identity = this.identify(path);
    if (this.seen.has(identity) || this.bytes > LIMITS.sourceBytes) return;
    this.seen.add(identity);
    let content;
    try {
      content = this.input.read(path);
    } catch (error) {
      const message = `cannot include ${JSON.stringify(written)}: ${describeReadFault(error)}`;
      const help = path === written ? undefined : `the path is relative to this file, so it names ${path}`;
      this.diagnostics.push({ severity: "error", message, span, help });
      this.isPartial = true;
      return;
    }
    this.add(path, relative(dirname(this.input.path), path).replaceAll(sep, "/"), content);
  }

  private add(path: string, name: string, content: string | Uint8Array): void {
    this.bytes += Buffer.byteLength(content);
    const fits = this.bytes <= LIMITS.sourceBytes;
    const source: SourceFile = { path, name, text: fits ? decode(content) : "" };
    const { file, diagnostics, isPartial } = parse(source);
    this.isPartial ||= isPartial || !fits;
    this.files.push(file);
    for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
    if (!fits) this.diagnostics.push(tooLarge(source));
  }
}

export function tooLarge(file: SourceFile): Diagnostic {
  return {
    severity: "error",
    message: `the program's source is larger than the limit of ${LIMITS.sourceBytes / 2 ** 20} MB`,
    span: { file, start: 0, end: 0 },
    help: "the limit counts included files too; have the host pass large tables in as slices",
  };
}

export function loadSources(input: SourceInput): LoadedSources {
  const { files, diagnostics, isPartial } = new Loader(input);
  return { root: files[0], files, diagnostics, isPartial };
}
