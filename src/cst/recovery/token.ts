/** The tokens that recovery edits, and the text that tree-sitter is given for them. */

export interface Token {
  /** `name`, `number`, `string`, `metadata`, `end`, or else the text of a reserved word or punctuation. */
  readonly kind: string;
  /** A name's text. */
  readonly word?: string;
  /** Empty for a token that recovery made up. */
  readonly start: number;
  readonly end: number;
  readonly touchesPrevious: boolean;
  readonly startsLine: boolean;
  /** Set on a bracket that has no partner. */
  isUnmatched?: boolean;
  /** Set on an opening bracket once more than a comma has had to be changed directly inside it. */
  isDoubtful?: boolean;
}

export const CLOSERS: ReadonlyMap<string, string> = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));

export function isCloser({ kind }: Token): boolean {
  return kind === ")" || kind === "]" || kind === "}";
}

const OPERAND_ENDS = new Set("name number string metadata true false break continue return ) ] }".split(" "));

export function endsOperand({ kind }: Token): boolean {
  return OPERAND_ENDS.has(kind);
}

export const DECLARATION_WORDS: ReadonlySet<string> = new Set(
  "fn struct enum extern inline always_inline never_inline include".split(" "),
);

export function madeUp(kind: string, offset: number): Token {
  return { kind, start: offset, end: offset, touchesPrevious: false, startsLine: false };
}

/** The index after the token at `index`, or after its partner if it opens a pair of brackets. */
export function afterGroup(tokens: readonly Token[], index: number): number {
  let depth = 0;
  do {
    const token = tokens[index];
    if (token.kind === "end") return index;
    if (!token.isUnmatched) depth += CLOSERS.has(token.kind) ? 1 : -Number(isCloser(token));
    index++;
  } while (depth > 0);
  return index;
}

const SPELLINGS = new Map(Object.entries({ name: "x", number: "1", string: '""', metadata: "@\n@\n", end: "" }));
const CONTEXTUAL_WORDS = new Set(["for", "in", "const"]);

export function isContextualWord({ word }: Token): boolean {
  return word !== undefined && CONTEXTUAL_WORDS.has(word);
}

export interface Spelling {
  readonly text: string;
  /** Where each token starts and ends in `text`. */
  readonly starts: number[];
  readonly ends: number[];
}

/** The shortest text that parses as the tokens do. With `source`, metadata keeps its content. */
export function spell(tokens: readonly Token[], source?: string): Spelling {
  const starts: number[] = [];
  const ends: number[] = [];
  let text = "";
  for (const token of tokens) {
    if (!(token.touchesPrevious && (token.kind === "(" || token.kind === "["))) text += " ";
    starts.push(text.length);
    if (token.kind === "metadata" && source) text += `${source.slice(token.start, token.end)}\n`;
    else text += isContextualWord(token) ? token.word : (SPELLINGS.get(token.kind) ?? token.kind);
    ends.push(text.length - Number(token.kind === "metadata"));
  }
  return { text, starts, ends };
}
