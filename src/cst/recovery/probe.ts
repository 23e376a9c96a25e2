/** Asks tree-sitter how far a run of tokens is sound. Its trees blur where an error starts, but its log does not. */
import { sarusParser } from "../concrete";
import { RESERVED_WORDS } from "../lexer";
import type { Context } from "./context";
import { spell, type Token } from "./token";

const PIECE = 32;

/** How many of `following` the parser takes after `context`. An `end` token counts if the file may end there. */
export function soundLength(context: Context, following: readonly Token[]): number {
  const tokens = context.tokens.concat(following);
  const { text, ends } = spell(tokens);
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)];
  /** For each reserved word, whether some line of parsing read it as the keyword. */
  const isKeyword = new Map<number, boolean>();
  let current = 0;
  let furthest = 0;
  let hasFailed = false;

  const parser = sarusParser();
  parser.setLogger((event, { row, col, sym }) => {
    if (hasFailed) return;
    if (event === "process") {
      // The column counts bytes of UTF-16.
      const offset = lineStarts[Number(row)] + Number(col) / 2;
      while (current > 0 && ends[current - 1] > offset) current--;
      while (ends[current] <= offset) current++;
      furthest = Math.max(furthest, current);
    } else if (event === "lexed_lookahead" && RESERVED_WORDS.has(tokens[current]?.kind)) {
      isKeyword.set(current, isKeyword.get(current) || sym !== "identifier");
    } else if (event === "switch") {
      isKeyword.set(current, false);
    } else if (event === "resume") {
      hasFailed = true;
    }
  });
  try {
    // The text is cut off at the first error, to spare the parser its own recovery.
    parser.parse((offset) => (hasFailed ? "" : text.slice(offset, offset + PIECE)), undefined, {
      bufferSize: PIECE + 2,
    });
  } finally {
    parser.setLogger(null);
  }

  let sound = hasFailed ? furthest : tokens.length;
  for (const [index, wasKeyword] of isKeyword) if (!wasKeyword) sound = Math.min(sound, index);
  return Math.max(0, sound - context.tokens.length);
}
