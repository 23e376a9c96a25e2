/** One file's text to its syntax tree. */
import type { Diagnostic, SourceFile } from "../diagnostics/diagnostic";
import { LIMITS } from "../language/limits";
import { type ConcreteTree, parseStrictly } from "./concrete";
import { readFile } from "./declarations";
import { Reader, TooDeep } from "./reader";
import { recover } from "./recovery/recover";
import { Report } from "./recovery/report";
import { survey } from "./survey";
import type { SyntaxFile } from "./syntax";

export interface Parsed {
  readonly file: SyntaxFile;
  readonly diagnostics: Diagnostic[];
  /** Set if the file was given up, and `file` is empty. */
  readonly isPartial: boolean;
  /** What `file` was read from. */
  readonly tree?: ConcreteTree;
}

/**
 * tree-sitter's own recovery can take quadratic time, so the first attempt is cut off. That changes no result:
 * `recover` gives the same tree for a sound file.
 */
function patienceMs(text: string): number {
  return 500 + text.length / 1000;
}

function readTree(report: Report): Pick<Parsed, "tree"> & Pick<SyntaxFile, "declarations" | "statements"> {
  const { text } = report.file;
  const { mayBeSound, tooDeepAt } = survey(text);
  if (tooDeepAt !== undefined) throw new TooDeep(tooDeepAt);
  const tree = (mayBeSound && parseStrictly(text, patienceMs(text))) || recover(report);
  if (!tree) return { declarations: [], statements: [] };

  const reader = new Reader(report.file, tree, []);
  const contents = readFile(reader);
  for (const diagnostic of reader.diagnostics) {
    if (diagnostic.severity === "error") report.error(diagnostic.span, diagnostic);
    else report.diagnostics.push(diagnostic);
  }
  return { tree, ...contents };
}

export function parse(source: SourceFile): Parsed {
  const report = new Report(source);
  const { diagnostics, damage } = report;
  try {
    const { tree, declarations, statements } = readTree(report);
    diagnostics.sort((a, b) => a.span.start - b.span.start);
    return { file: { source, declarations, statements, damage }, diagnostics, isPartial: !tree || report.isFull, tree };
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    const refusal: Diagnostic = {
      severity: "error",
      message: `this is nested deeper than the limit of ${LIMITS.nesting} levels`,
      span: report.span({ start: error.offset, end: error.offset + 1 }),
      help: "each bracket, block, `.`, index and call inside another is a level; move a part into a variable or function",
    };
    return { file: { source, declarations: [], statements: [], damage }, diagnostics: [refusal], isPartial: true };
  }
}
