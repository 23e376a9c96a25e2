/** Makes tokens of a text that has errors, and reports those that lie within a token. */
import { strayCharacter } from "../characters";
import { bareFloat, type Complaint } from "../complaints";
import { endOfLine, type Lexeme, Lexer, RESERVED_WORDS } from "../lexer";
import type { Report } from "./report";
import { endsOperand, madeUp, type Token } from "./token";

const QUOTED = /[\u2018-\u201f'`][^\n\u2018\u201c-\u201f'`"]{0,500}[\u2018-\u201f'`"]/y;
const UNICODE_NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]{0,200}/uy;
const NEXT_DECLARATION = /\n(?=(fn|struct|enum|extern|inline|always_inline|never_inline|include|const)\s)/g;
const BLANK = /[\p{Z}\p{Cc}\p{Cf}]/u;

/**
 * Strings may span lines, so a missing quote shows only at the end of the file. The one to blame is the first
 * that spans lines, unless it ends as strings tend to.
 */
function findUnclosedString(text: string): number | undefined {
  const lexer = new Lexer(text);
  let suspect: number | undefined;
  for (let lexeme: Lexeme; (lexeme = lexer.next()) !== "end";) {
    if (lexeme === "open string") return suspect ?? lexer.start;
    if (lexeme !== "string" || suspect !== undefined) continue;
    const spansLines = text.slice(lexer.start, lexer.end).includes("\n");
    if (spansLines && !/^(\n|\)|\.\w|\[\.)/.test(text.slice(lexer.end, lexer.end + 2))) suspect = lexer.start;
  }
  return undefined;
}

class Tokenizer {
  readonly tokens: Token[] = [];
  private readonly text: string;
  private readonly lexer: Lexer;
  private lineEnd = -1;

  constructor(private readonly report: Report) {
    this.text = report.file.text;
    this.lexer = new Lexer(this.text);
    const unclosedString = findUnclosedString(this.text);
    for (let lexeme: Lexeme; !report.isFull && (lexeme = this.lexer.next()) !== "end";) {
      this.read(this.lexer.start === unclosedString ? "open string" : lexeme);
    }
    this.tokens.push({ ...madeUp("end", this.tokens.at(-1)?.end ?? 0), startsLine: true });
  }

  private add(kind: string, word?: string, end = this.lexer.end): void {
    const { start } = this.lexer;
    const touchesPrevious = this.tokens.at(-1)?.end === start;
    this.tokens.push({ kind, word, start, end, touchesPrevious, startsLine: start > this.lineEnd });
    if (this.lexer.end > this.lineEnd) this.lineEnd = endOfLine(this.text, this.lexer.end);
  }

  /** Reports the current token, and leaves an `invalid` expression in its place. */
  private addInvalid(complaint: Complaint): void {
    this.report.error(this.lexer, complaint);
    this.add("name", undefined, this.lexer.start);
  }

  /** Extends the current token to what `pattern` matches at its start. */
  private extend(pattern: RegExp): boolean {
    pattern.lastIndex = this.lexer.start;
    if (!pattern.test(this.text)) return false;
    this.lexer.end = Math.max(this.lexer.end, pattern.lastIndex);
    return true;
  }

  private get current(): string {
    return this.text.slice(this.lexer.start, this.lexer.end);
  }

  private read(lexeme: Lexeme): void {
    const { lexer, report, text } = this;
    const opening = { start: lexer.start, end: lexer.start + 1 };
    switch (lexeme) {
      case "comment":
        return;
      case "word":
        return this.readName();
      case "number":
        return this.readNumber();
      case "punctuation":
        return this.readPunctuation();
      case "foreign":
        return this.readForeign();
      case "open string":
        lexer.end = endOfLine(text, lexer.start);
        return this.addInvalid({ message: "this string is never closed", help: 'end it with `"`' });
      case "open comment":
        report.error(
          { ...opening, end: opening.end + 1 },
          { message: "this comment is never closed", help: "end it with `*/`" },
        );
        return report.markDamaged(lexer);
      case "open metadata":
        if (lexer.start <= this.lineEnd) return report.error(opening, strayCharacter("@"));
        report.error(opening, {
          message: "this metadata block is never closed",
          help: "end it with `@` on a line of its own",
        });
        if (!this.extend(NEXT_DECLARATION)) lexer.end = text.length;
        return report.markDamaged(lexer);
      default:
        return this.add(lexeme);
    }
  }

  private readName(): void {
    const isAscii = this.text.charCodeAt(this.lexer.start) < 128;
    if (!isAscii || this.text.charCodeAt(this.lexer.end) >= 128) this.extend(UNICODE_NAME);
    const word = this.current;
    if (/\W/.test(word)) {
      const help = "a name is made of the letters a to z and A to Z, digits and `_`";
      this.report.errorOnce(this.lexer, { message: `the name \`${word}\` is not ASCII`, help });
    }
    if (RESERVED_WORDS.has(word)) this.add(word);
    else this.add("name", word);
  }

  private readNumber(): void {
    const { lexer, text } = this;
    const digits = this.current;
    const isBare = text[lexer.end] === "." && !/^\.(\.|[A-Za-z_]|\s+\w+\()/.test(text.slice(lexer.end, lexer.end + 80));
    if (!isBare || !/^[\d_]+$/.test(digits)) return this.add("number");
    lexer.end++;
    this.addInvalid(bareFloat(digits));
  }

  private readPunctuation(): void {
    const previous = this.tokens.at(-1);
    const followsOperand = previous?.end === this.lexer.start && endsOperand(previous);
    if (this.current === "." && !followsOperand && this.extend(/\.\d\w*/y)) {
      return this.addInvalid({ message: "a float needs a digit before its point", help: `write \`0${this.current}\`` });
    }
    if (this.current === "*" && this.extend(/\*\/(?![*/])/y)) {
      return this.report.error(this.lexer, { message: "this `*/` closes no comment", help: "comments do not nest" });
    }
    this.add(this.current);
  }

  private readForeign(): void {
    const { lexer, report, text } = this;
    const character = this.current;
    if (/\p{L}/u.test(character)) return this.readName();
    if (character === "#") {
      const help = text.startsWith("#include", lexer.start)
        ? 'write `include "file.sr"`'
        : "a comment starts with `//`";
      report.error(lexer, { ...strayCharacter("#"), help });
      lexer.end = endOfLine(text, lexer.start);
    } else if (character === "\0" && text[lexer.start + 2] === "\0") {
      report.error(lexer, strayCharacter(character));
      lexer.end = text.length;
      report.markDamaged(lexer);
    } else if (this.extend(QUOTED)) {
      const help = `a string stands in straight double quotes: \`"${this.current.slice(1, -1)}"\``;
      const isByte = /^'[ -~]'$/.test(this.current);
      const byteHelp = `${help}; as a byte it is \`${this.current.charCodeAt(1)}u8\``;
      this.addInvalid({ ...strayCharacter(character), help: isByte ? byteHelp : help });
    } else if (BLANK.test(character)) {
      // Pasted text has these on every line.
      report.errorOnce(lexer, strayCharacter(character));
    } else {
      report.error(lexer, strayCharacter(character));
    }
  }
}

/** The last token is `end`. */
export function tokenize(report: Report): Token[] {
  return new Tokenizer(report).tokens;
}
