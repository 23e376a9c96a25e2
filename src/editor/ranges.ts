/** Between our offsets and the protocol's lines and characters. Both count UTF-16 units. */
import type { Position, Range } from "vscode-languageserver";
import type { SourceFile, Span } from "../diagnostics/diagnostic";
import { lineStarts, positionAt } from "../diagnostics/position";

function positionOf(file: SourceFile, offset: number): Position {
  const line = positionAt(file, offset).line - 1;
  return { line, character: offset - lineStarts(file)[line] };
}

export function rangeOf({ file, start, end }: Span): Range {
  return { start: positionOf(file, start), end: positionOf(file, end) };
}

/** A position past the end of its line, or of the file, stands for that end. */
export function offsetOf(file: SourceFile, { line, character }: Position): number {
  const starts = lineStarts(file);
  if (line >= starts.length) return file.text.length;
  const lineEnd = line + 1 < starts.length ? starts[line + 1] - 1 : file.text.length;
  return Math.min(starts[line] + character, lineEnd);
}
