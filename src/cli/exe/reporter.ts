/** A script that an executable starts under `sarus2c run`, to have a panic or a warning shown with its source line. */
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { decode } from "../../cst/decode";
import type { SourceFile, Span } from "../../diagnostics/diagnostic";
import { lineStarts, positionAt } from "../../diagnostics/position";
import { statIfPresent } from "../../toolchain/files";
import { showDiagnostics } from "../diagnostics";
import { writeError } from "../terminal";

/** The name or sign at a position; undefined if the file has since gone or shrunk. */
function spanAt(path: string, name: string, line: number, column: number): Span | undefined {
  if (!statIfPresent(path)?.isFile()) return undefined;
  let file: SourceFile;
  try {
    file = { path, name, text: decode(readFileSync(path)) };
  } catch {
    return undefined;
  }
  let start = lineStarts(file)[line - 1] ?? 0;
  for (let count = 1; count < column; count++) start += (file.text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
  if (start >= file.text.length || positionAt(file, start).line !== line) return undefined;
  return { file, start, end: start + (/^\w+/.exec(file.text.slice(start))?.[0].length ?? 1) };
}

const [root, severity, name, line, column, message] = process.argv.slice(2);
const path = name === basename(root) ? root : join(dirname(root), name);
const span = spanAt(path, name, Number(line), Number(column));
if (span) showDiagnostics([{ severity: severity === "panic" ? "panic" : "warning", message, span }]);
else writeError(`${path}:${line}:${column}: ${severity}: ${message}\n`);
