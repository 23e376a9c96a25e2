/** Lines and columns count from 1, and columns count code points. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** How many bad indexes were clipped, and where the first was. */
export interface ClipReport extends Place {
  readonly count: number;
}

export interface SourceRange extends Place {
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Diagnostic extends SourceRange {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly help?: string;
  readonly related: readonly (SourceRange & { readonly message: string })[];
  /** As the command prints it, without colour. */
  readonly rendered: string;
}

/** The program has errors. */
export class CompileError extends Error {
  /** Its errors and its warnings. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    super(errors.map(({ rendered }) => rendered.trimEnd()).join("\n\n"));
    this.diagnostics = diagnostics;
  }
}
CompileError.prototype.name = "CompileError";

/** Sarus code panicked. The module stays usable. */
export class SarusPanic extends Error implements Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;

  constructor(message: string, { file, line, column }: Place) {
    super(message);
    this.file = file;
    this.line = line;
    this.column = column;
    const heading = `${this.name}: ${message}`;
    if (this.stack?.startsWith(heading)) {
      this.stack = `${heading}\n    at ${file}:${line}:${column}${this.stack.slice(heading.length)}`;
    }
  }
}
SarusPanic.prototype.name = "SarusPanic";
