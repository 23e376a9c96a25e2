/** Shows the places that an executable reported to `sarus2c run`, with their source lines. */
import { readFileSync } from "node:fs";
import { decode } from "../../cst/decode";
import type { Diagnostic, SourceFile, Span } from "../../diagnostics/diagnostic";
import { lineStarts, positionAt } from "../../diagnostics/position";
import { showDiagnostics } from "../diagnostics";
import { writeError } from "../terminal";
import type { SourceName } from "./obtain";

/** Severity, line, column, the message's bytes and the file's name. The message and a newline follow. */
const HEAD = /^(panic|warning) (\d+) (\d+) (\d+) (.*)$/s;

/** The name or sign at a position; undefined if the file has since gone or shrunk. */
function spanAt(source: SourceName, line: number, column: number): Span | undefined {
  let file: SourceFile;
  try {
    file = { ...source, text: decode(readFileSync(source.path)) };
  } catch {
    return undefined;
  }
  let start = lineStarts(file)[line - 1] ?? 0;
  for (let count = 1; count < column; count++) start += (file.text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
  if (start > file.text.length || positionAt(file, start).line !== line) return undefined;
  return { file, start, end: start + (/^\w+/.exec(file.text.slice(start))?.[0].length ?? 1) };
}

export function showReports(reports: Buffer, sources: readonly SourceName[]): void {
  for (let rest = reports; rest.includes(0);) {
    const messageStart = rest.indexOf(0) + 1;
    const head = HEAD.exec(rest.toString("utf8", 0, messageStart - 1));
    if (!head) return;
    const [, severity, line, column, length, name] = head;
    const message = rest.toString("utf8", messageStart, messageStart + Number(length));
    rest = rest.subarray(messageStart + Number(length) + 1);

    const source = sources.find((each) => each.name === name) ?? { name, path: name };
    const span = spanAt(source, Number(line), Number(column));
    if (span) showDiagnostics([{ severity: severity as Diagnostic["severity"], message, span }]);
    else writeError(`${source.path}:${line}:${column}: ${severity}: ${message}\n`);
  }
}
