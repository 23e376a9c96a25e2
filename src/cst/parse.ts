/** One file's text to its syntax tree. */
import type { Diagnostic, SourceFile } from "../diagnostics/diagnostic";
import { LIMITS } from "../language/limits";
import { flatten, parseStrictly, sarusParser } from "./concrete";
import { readFile } from "./declarations";
import { Reader, RESERVED_WORDS, reservedWordError, TooDeep } from "./reader";
import type { SyntaxFile } from "./syntax";

export interface Parsed {
  readonly file: SyntaxFile;
  readonly diagnostics: Diagnostic[];
}

function refuse(error: Diagnostic): Parsed {
  return { file: { source: error.span.file, declarations: [], statements: [] }, diagnostics: [error] };
}

export function parse(source: SourceFile): Parsed {
  const tree = parseStrictly(source.text);
  if (!tree) {
    let node = sarusParser().parse(source.text, undefined, { bufferSize: source.text.length + 2 }).rootNode;
    for (let child; !node.isError && (child = node.children.find((each) => each.hasError));) node = child;
    const span = { file: source, start: node.startIndex, end: node.endIndex };
    return refuse({ severity: "error", message: "syntax error", span });
  }
  const reader = new Reader(source, flatten(tree, source.text), []);
  reader.kinds.forEach((kind, node) => {
    if (kind.endsWith("identifier") && RESERVED_WORDS.has(reader.text(node))) {
      reader.error(reader.span(node), reservedWordError(reader.text(node)));
    }
  });
  try {
    return { file: { source, ...readFile(reader) }, diagnostics: reader.diagnostics };
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    return refuse({
      severity: "error",
      message: `nested past the limit of ${LIMITS.nesting} levels`,
      span: error.span,
    });
  }
}
