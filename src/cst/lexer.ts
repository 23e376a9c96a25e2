/** Splits text into tokens without parsing it, to measure it before tree-sitter runs and to mend it after an error. */

export const RESERVED_WORDS: ReadonlySet<string> = new Set([
  ...["fn", "struct", "enum", "extern", "inline", "always_inline", "never_inline", "include"],
  ...["if", "else", "while", "break", "continue", "return", "match", "true", "false"],
]);

/** `foreign` is one character that the language does not use. The `open` kinds lack their ends. */
export type Lexeme =
  | "word"
  | "number"
  | "string"
  | "metadata"
  | "comment"
  | "punctuation"
  | "foreign"
  | "open string"
  | "open comment"
  | "open metadata"
  | "end";

const NUMBER = /0[xb]\w*|\d[\d_]*(\.\d[\d_]*)?([eE][+-]?\d[\d_]*)?\w*/y;
const OPERATOR = /->|=>|::|\.\.|&&|\|\||(<<|>>|[-+*/%&|^!=<>])=?|[.:]/y;
const METADATA_END = /\n[ \t\r\f]*@(?=[ \t\r\f]*(\n|$))/g;

function characterTable(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
}

const IS_SPACE = characterTable(/[ \t\r\n\f]/);
const IS_WORD = characterTable(/\w/);
const IS_SEPARATOR = characterTable(/[()[\]{},;]/);

export function endOfLine(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

export class Lexer {
  start = 0;
  /** Where the next token is looked for; it may be moved. */
  end = 0;
  private hasMetadataEnd = true;

  constructor(private readonly text: string) {}

  next(): Lexeme {
    const { text } = this;
    let offset = this.end;
    while (offset < text.length && IS_SPACE[text.charCodeAt(offset)]) offset++;
    this.start = offset;
    if (offset === text.length) return this.until(offset, "end");

    const code = text.charCodeAt(offset);
    if (IS_SEPARATOR[code]) return this.until(offset + 1, "punctuation");
    if (IS_WORD[code]) {
      if (code <= 57 && this.matches(NUMBER)) return "number";
      while (offset < text.length && IS_WORD[text.charCodeAt(offset)]) offset++;
      return this.until(offset, "word");
    }
    const character = text[offset];
    if (character === '"') return this.string();
    if (character === "@") return this.metadata();
    if (character === "/" && text[offset + 1] === "/") return this.until(endOfLine(text, offset), "comment");
    if (character === "/" && text[offset + 1] === "*") {
      const close = text.indexOf("*/", offset + 2);
      return close < 0 ? this.until(text.length, "open comment") : this.until(close + 2, "comment");
    }
    if (offset === 0 && text.startsWith("#!")) return this.until(endOfLine(text, 0), "comment");
    if (this.matches(OPERATOR)) return "punctuation";
    return this.until(offset + ((text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1), "foreign");
  }

  private until(end: number, lexeme: Lexeme): Lexeme {
    this.end = end;
    return lexeme;
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    if (!pattern.test(this.text)) return false;
    this.end = pattern.lastIndex;
    return true;
  }

  private string(): Lexeme {
    const { text } = this;
    for (let offset = this.start + 1; offset < text.length; offset++) {
      if (text[offset] === '"') return this.until(offset + 1, "string");
      if (text[offset] === "\\") offset++;
    }
    return this.until(text.length, "open string");
  }

  private metadata(): Lexeme {
    this.hasMetadataEnd &&= this.matches(METADATA_END);
    return this.hasMetadataEnd ? "metadata" : this.until(this.start + 1, "open metadata");
  }
}
