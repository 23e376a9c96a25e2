/** Mistakes that the grammar accepts, since with no semicolons they read as something else. */
import type { Complaint } from "./characters";
import type { Reader } from "./reader";

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);

export function bareFloatError(digits: string): Complaint {
  return { message: "a float needs a digit after its point", help: `write \`${digits}.0\`` };
}

/** Judges the statement `node` and the one after it. */
export function checkNeighbours(reader: Reader, node: number, following: number): void {
  const { kinds, tree } = reader;
  if (kinds[node] !== "return_statement" || kinds[following] !== "expression_statement") return;
  const acts = ["call_expression", "if_expression", "match_expression"].includes(kinds[following + 1]);
  if (acts && reader.startsLine(following, tree.ends[node])) return;
  reader.error(reader.span(node, following), {
    message: "`return` takes no value",
    help: "assign the value to the function's named result first, as in `result = value`, then `return`",
  });
}

/** `1.` at the end of a line takes the next line's first name for a field. */
export function checkField(reader: Reader, node: number): boolean {
  const { kinds, tree } = reader;
  if (kinds[node + 1] !== "number" || tree.ends[node + 2] === tree.starts[node + 3]) return true;
  if (!/^[\d_]+$/.test(reader.text(node + 1))) return true;
  reader.error(reader.span(node + 1, node + 2), bareFloatError(reader.text(node + 1)));
  return false;
}

/** Judges the binary expression `node`, whose operator is `token`. */
export function checkBinaryStep(reader: Reader, node: number, token: number): boolean {
  const { kinds, tree } = reader;
  const left = node + 1;
  if (kinds[token] === "-") {
    if (tree.ends[token] === tree.starts[token + 1] && reader.startsLine(token, tree.ends[left])) {
      reader.diagnostics.push({
        severity: "warning",
        span: reader.span(token),
        message: "this `-` subtracts from the line above",
        help: "put a space after it to subtract, or the negative value in parentheses to start a new statement",
      });
    }
  } else if (kinds[left] === "binary_expression" && COMPARISONS.has(kinds[token])) {
    if (!COMPARISONS.has(kinds[reader.next(left + 1)])) return true;
    reader.error(reader.span(token), {
      message: "comparisons do not chain",
      help: "join two comparisons with `&&`, as in `a < b && b < c`, or put one in parentheses",
    });
    return false;
  }
  return true;
}
