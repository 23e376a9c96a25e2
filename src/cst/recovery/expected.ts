/** Says what the parser expected, by trying what it would have taken. */
import { RESERVED_WORDS } from "../lexer";
import type { Context } from "./context";
import type { Site } from "./site";
import { endsOperand, type Token } from "./token";

const PUNCTUATION = [",", ":", "=", "=>", "->", "(", "{", "|", ")", "]", "}"];

function either(choices: string[]): string {
  return choices.length < 2 ? choices.join("") : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
}

export function describeToken(site: Site, token: Token): string {
  if (token.kind === "end") return "the end of the file";
  if (token.kind === "string") return "a string";
  if (token.kind === "metadata") return "a metadata block";
  const text = token.start === token.end ? token.kind : site.textOf(token);
  const shown = `\`${text.length > 40 ? `${text.slice(0, 40)}...` : text}\``;
  return RESERVED_WORDS.has(token.kind) ? `the keyword ${shown}` : shown;
}

export function describeExpected(site: Site, context: Context): string {
  const allows = (kind: string): boolean => site.allows(kind, context);
  if (allows("name")) {
    if (allows("while")) return "a statement";
    if (allows("string")) return "an expression";
    if (allows("number")) return "a pattern";
    return allows("&") ? "a type" : "a name";
  }
  if (allows("string")) return "a path in quotes";
  if (allows("number")) return "a number";

  const previous = context.tokens.at(-1);
  const afterExpression = previous !== undefined && endsOperand(previous) && allows("+");
  const marks = PUNCTUATION.filter(allows).filter((mark) => !(afterExpression && mark === "|"));
  // After a name, `{` could always start a struct literal, which is seldom what was meant.
  const likely = marks.filter((mark) => !(afterExpression && mark === "{" && marks.length > 1));
  const choices = [...["fn", "struct", "if"].filter(allows), ...likely];
  return either(choices.map((choice) => `\`${choice}\``)) || "something else";
}
