/** Diagnostics as plain data, for the Node API and for `check --json`. */
import type { Diagnostic as SpannedDiagnostic, Span } from "../diagnostics/diagnostic";
import { positionAt } from "../diagnostics/position";
import { renderDiagnostic } from "../diagnostics/render";
import type { Diagnostic, SourceRange } from "./errors";

function rangeOf({ file, start, end }: Span): SourceRange {
  const last = positionAt(file, end);
  return { file: file.path, ...positionAt(file, start), endLine: last.line, endColumn: last.column };
}

export function describeDiagnostic(diagnostic: SpannedDiagnostic): Diagnostic {
  const { severity, message, span, help, related = [] } = diagnostic;
  return {
    severity: severity === "warning" ? "warning" : "error",
    message,
    ...rangeOf(span),
    ...(help === undefined ? {} : { help }),
    related: related.map((label) => ({ message: label.message, ...rangeOf(label.span) })),
    rendered: renderDiagnostic(diagnostic, { color: false }),
  };
}
