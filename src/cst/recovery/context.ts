/**
 * A short list of tokens that leaves the parser where a long, sound run of them would: finished statements and the
 * middles of lists and chains are left out. So trying a repair costs the same anywhere in a file.
 */
import { CLOSERS, DECLARATION_WORDS, endsOperand, isCloser, isContextualWord, type Token } from "./token";

/** The inside of a bracket. The numbers are indexes into the context's tokens. */
interface Frame {
  readonly opener?: Token;
  readonly start: number;
  firstComma?: number;
  firstOperator?: number;
  firstElse?: number;
  isMatch?: boolean;
  /** One bar may open a closure's parameters, so a chain of them starts at the second. */
  hasBar?: boolean;
}

const STATEMENT_STARTS = new Set(
  "name number string metadata true false if match while break continue return".split(" "),
);
const CHAINED_OPERATORS = new Set("+ - * / % << >> & ^ && || == != < <= > >=".split(" "));
const WITHIN_OPERAND = new Set("name number string true false . :: ! - ( [".split(" "));

/** In sound code, whether `token` must start a statement, a declaration or a match arm. */
export function startsItem(previous: Token, token: Token): boolean {
  if (!endsOperand(previous) || isContextualWord(previous) || token.word === "in") return false;
  if (token.kind === "(" || token.kind === "[") return previous.kind !== "name" && !token.touchesPrevious;
  return STATEMENT_STARTS.has(token.kind) || DECLARATION_WORDS.has(token.kind);
}

export class Context {
  constructor(
    readonly tokens: Token[] = [],
    private readonly frames: Frame[] = [{ start: 0 }],
  ) {}

  /** The open brackets, the innermost last. */
  get openers(): Token[] {
    return this.frames.flatMap((frame) => frame.opener ?? []);
  }

  /** What stands of the unfinished statement or list, in the innermost bracket or `outward` levels from it. */
  item(outward = 0): Token[] {
    const level = this.frames.length - 1 - outward;
    return level < 0 ? [] : this.tokens.slice(this.frames[level].start, this.frames[level + 1]?.start);
  }

  after(tokens: readonly Token[]): Context {
    const context = new Context(
      this.tokens.slice(),
      this.frames.map((frame) => ({ ...frame })),
    );
    for (const token of tokens) context.add(token);
    return context;
  }

  private add(token: Token): void {
    if (isCloser(token)) {
      if (this.frames.length > 1) this.frames.pop();
    } else {
      this.shorten(token);
    }
    this.tokens.push(token);
    if (CLOSERS.has(token.kind)) this.frames.push({ opener: token, start: this.tokens.length });
  }

  private shorten(token: Token): void {
    const { tokens, frames } = this;
    const frame = frames[frames.length - 1];
    const previous = tokens.at(-1);
    if (!previous) return;
    const { kind } = token;
    if (startsItem(previous, token) || (frame.isMatch && previous.kind === ",")) {
      tokens.length = frame.start;
      frames[frames.length - 1] = { opener: frame.opener, start: frame.start };
    } else if (CHAINED_OPERATORS.has(kind) && endsOperand(previous) && previous.kind !== "}") {
      this.cutBackTo(frame, "firstOperator");
    } else if (kind === "|" && frame.hasBar && endsOperand(previous) && previous.kind !== "}") {
      frame.firstComma = undefined;
      this.cutBackTo(frame, "firstOperator");
    } else if (!WITHIN_OPERAND.has(kind)) {
      frame.firstOperator = undefined;
      frame.hasBar = kind === "|";
      if (kind === ",") this.cutBackTo(frame, "firstComma");
      else if (kind === "else") this.cutBackTo(frame, "firstElse");
      else if (kind === "=" || kind === "|" || kind === "||") frame.firstComma = undefined;
      else if (kind === "=>") frame.isMatch = true;
      // The `else` of an `if` in a condition is no sibling of those around it.
      if (kind === "if" && previous.kind !== "else") frame.firstElse = undefined;
    }
  }

  private cutBackTo(frame: Frame, mark: "firstComma" | "firstOperator" | "firstElse"): void {
    const length = (this.tokens.length = frame[mark] ??= this.tokens.length);
    if ((frame.firstComma ?? 0) > length) frame.firstComma = undefined;
    if ((frame.firstElse ?? 0) > length) frame.firstElse = undefined;
  }
}
