/** A quick look at a text before it is parsed, which keeps hopeless input from tree-sitter. */
import { LIMITS } from "../language/limits";
import { Lexer } from "./lexer";

export interface Survey {
  /** False if the text has a stray character, or something that is not closed. */
  readonly mayBeSound: boolean;
  /** Where the text passes the nesting limit, if it does so by far. Reading the tree finds the close cases. */
  readonly tooDeepAt?: number;
}

export function survey(text: string): Survey {
  const lexer = new Lexer(text);
  /** For each open bracket, the length of the postfix chain that it interrupts. */
  const chains: number[] = [];
  let chain = 0;
  let prefixes = 0;
  /** Each `if` or `match` that still waits for its brace. */
  let heads = 0;
  let previous = "";
  let passedLimitAt = 0;
  let mayBeSound = true;
  const isWord = (word: string): boolean =>
    lexer.end === lexer.start + word.length && text.startsWith(word, lexer.start);

  for (let lexeme, previousEnd = 0; (lexeme = lexer.next()) !== "end"; previousEnd = lexer.end) {
    if (lexeme === "comment") continue;
    const { start, end } = lexer;
    const mark = lexeme === "punctuation" && end === start + 1 ? text[start] : "";
    prefixes = mark === "-" || mark === "!" ? prefixes + 1 : 0;
    if (mark === "{") heads = Math.max(0, heads - 1);
    else if (lexeme === "word" && (isWord("if") || isWord("match"))) heads++;

    if (mark === "(" || mark === "[" || mark === "{") {
      const continues = mark !== "{" && start === previousEnd;
      chains.push(continues ? chain + Number(previous === ")" || previous === "]") : 0);
      chain = 0;
    } else if (mark === ")" || mark === "]" || mark === "}") {
      mayBeSound &&= chains.length > 0;
      chain = chains.pop() ?? 0;
    } else if (mark === ".") {
      chain++;
    } else if (previous !== ".") {
      chain = 0;
    }
    mayBeSound &&= lexeme !== "foreign" && lexeme !== "open string";
    mayBeSound &&= lexeme !== "open comment" && lexeme !== "open metadata";
    previous = mark;

    const depth = chains.length + chain + prefixes + heads;
    if (depth === LIMITS.nesting + 1) passedLimitAt = start;
    if (depth > 2 * LIMITS.nesting) return { mayBeSound: false, tooDeepAt: passedLimitAt || start };
  }
  return { mayBeSound: mayBeSound && chains.length === 0 };
}
