/** Syntax errors that have a known cause: mostly, the way another language says it. */
import { type Complaint, countingOperator, FOREIGN_WORDS } from "../complaints";
import { RESERVED_WORDS } from "../lexer";
import type { Edit, Repair, Site } from "./site";
import { afterGroup, DECLARATION_WORDS, endsOperand, isCloser, type Token } from "./token";

/** Without an `edit`, the general repair is used. */
export type Mistake = Omit<Repair, "edit"> & { readonly edit?: Edit };
type Rule = (site: Site) => Mistake | undefined;

function mistake(first: Token, last: Token, complaint: Complaint, edit?: Edit): Mistake {
  return { place: { start: first.start, end: last.end }, complaint, edit };
}

/** The first index from `index` on, within the line and the bracket, whose token is one of `kinds`. */
function find(site: Site, index: number, kinds: string[]): number | undefined {
  for (let at = index; ; at = afterGroup(site.tokens, at)) {
    const token = site.tokens[at];
    if (kinds.includes(token.kind)) return at;
    if (token.kind === "end" || isCloser(token) || (token.startsLine && at > index)) return undefined;
  }
}

/** Drops everything from `from` to the end of the block that opens on that line. */
function dropConstruct(site: Site, from: number): Edit | undefined {
  const brace = find(site, from, ["{"]);
  return brace === undefined ? undefined : site.edit(from, afterGroup(site.tokens, brace));
}

const STAND_INS: [words: string[], kinds: string[]][] = [
  [["function", "func", "fun", "def", "void", "int", "float", "double"], ["fn"]],
  [
    ["elif", "elsif", "elseif"],
    ["else", "if"],
  ],
  [["and"], ["&&"]],
  [["or"], ["||"]],
  [["not"], ["!"]],
  [
    ["loop", "do"],
    ["while", "name"],
  ],
  [["class"], ["struct"]],
];

/** A word from another language, earlier on the line, where it stands before a name or a block. */
const foreignWord: Rule = (site) => {
  for (let index = site.lineStart; index <= site.index; index++) {
    const token = site.tokens[index];
    const { word = "" } = token;
    const complaint = FOREIGN_WORDS.get(word);
    const [before, next] = [site.at(index - 1), site.at(index + 1)];
    if (!complaint || word === "const" || [".", ":", "->", "["].includes(before.kind)) continue;
    const isOperator = index === site.index && ["and", "or", "then"].includes(word);
    const opensBlock = ["loop", "do", "switch"].includes(word) && (next.kind === "{" || !next.touchesPrevious);
    if (!isOperator && !opensBlock && (next.kind !== "name" || next.startsLine)) continue;
    if (opensBlock && next.kind !== "{" && word !== "switch") continue;

    const kinds = STAND_INS.find(([words]) => words.includes(word))?.[1] ?? [];
    const isFunction = kinds[0] === "fn" && site.at(index + 2).kind === "(";
    const swap = site.edit(index, index + 1, kinds[0] === "fn" && !isFunction ? [] : kinds);
    const edit = word === "impl" || word === "switch" ? dropConstruct(site, index) : swap;
    const help = isFunction ? FOREIGN_WORDS.get("function")?.help : complaint.help;
    return mistake(token, token, { ...complaint, help }, word === "as" || word === "then" ? undefined : edit);
  }
  return undefined;
};

/** Such a word just above, whose block was read as a struct literal. */
const foreignBlock: Rule = (site) => {
  const brace = site.context.openers.at(-1);
  const index = brace ? site.tokens.lastIndexOf(brace, site.index) : -1;
  if (brace?.kind !== "{" || index <= site.earliest || site.allows("while")) return undefined;
  return foreignWord(site.retriedAt(index));
};

const semicolon: Rule = (site) => {
  const { token, index } = site;
  if (token.kind !== ";" || !endsOperand(site.previous) || site.context.openers.at(-1)?.isUnmatched) return undefined;
  if (site.allows("while") || !site.allows(",")) {
    return mistake(
      token,
      token,
      { message: "Sarus has no semicolons", help: "remove it" },
      site.edit(index, index + 1),
    );
  }
  return mistake(token, token, { message: "expected `,`, found `;`" }, site.edit(index, index + 1, [","]));
};

const bareResult: Rule = (site) => {
  const { token, previous, index } = site;
  const isColon = token.kind === ":" && previous.kind === ")" && site.allows("->");
  const first = isColon ? index + 1 : index;
  if (!(isColon || previous.kind === "->") || !["name", "[", "&"].includes(site.at(first).kind)) return undefined;
  const end = find(site, first, ["{", ",", "|"]) ?? afterGroup(site.tokens, first);
  const type = site.textOf(site.tokens[first], site.tokens[end - 1]);
  const complaint = {
    message: "results are named, and stand in parentheses",
    help: type === "void" ? "leave it out" : `write \`-> (result: ${type})\`, and assign \`result\` in the body`,
  };
  const edit = site.edit(index, end, [...(isColon ? ["->"] : []), "(", "name", ")"]);
  return mistake(token, site.tokens[end - 1], complaint, edit);
};

const structInHead: Rule = (site) => {
  const head = site.context.item(1);
  const isHead = head.some(({ kind, word }) => kind === "if" || kind === "while" || kind === "match" || word === "in");
  const brace = site.index - 2;
  if (site.token.kind !== ":" || !isHead || site.at(brace).kind !== "{" || brace < site.earliest) return undefined;
  const end = afterGroup(site.tokens, brace);
  if (site.at(brace - 1).kind !== "name" || find(site, site.index, ["="]) !== undefined) return undefined;
  const complaint = { message: "a struct literal cannot stand bare here", help: "put it in parentheses" };
  return mistake(site.at(brace - 1), site.tokens[end - 1], complaint, site.edit(brace, end));
};

const typedVariable: Rule = (site) => {
  const { token, index } = site;
  const equals = token.kind === ":" && site.previous.kind === "name" ? find(site, index, ["="]) : undefined;
  if (equals === undefined || !site.allows("=")) return undefined;
  const complaint =
    equals === index + 1
      ? { message: "Sarus has no `:=` operator", help: "write `=`: a first assignment declares a variable" }
      : {
          message: "a variable or constant has no written type",
          help: "it takes the type of its first value: `1`, `1.0`, `1u8`",
        };
  return mistake(token, site.tokens[equals === index + 1 ? equals : equals - 1], complaint, site.edit(index, equals));
};

const countedFor: Rule = (site) => {
  for (let index = site.lineStart; index < site.index; index++) {
    const token = site.tokens[index];
    const isLoop = token.word === "for" && (token.startsLine || !site.at(index + 1).touchesPrevious);
    const edit = isLoop && site.at(index + 2).word !== "in" ? dropConstruct(site, index) : undefined;
    const help = "write `for i in 0..n { ... }` or `for x in xs { ... }`";
    if (edit) return mistake(token, token, { message: "expected a name and `in` after `for`", help }, edit);
  }
  return undefined;
};

const nestedDeclaration: Rule = (site) => {
  const { token, index, context } = site;
  const isDeclaration = DECLARATION_WORDS.has(token.kind) || token.kind === "metadata";
  if (!isDeclaration || context.openers.length === 0 || !site.allows("while")) return undefined;
  const { kind: next } = site.at(index + 1);
  if (token.kind !== "metadata" && !["name", "fn", "string"].includes(next)) return undefined;
  const isFunction = token.kind === "fn" || next === "fn";
  const complaint = {
    message: `${token.kind === "metadata" ? "a metadata block" : `\`${token.kind}\``} can only stand at the top level`,
    help: isFunction ? "move it there, or make it a closure: `name|a| -> (b) { ... }`" : undefined,
  };
  const edit = token.kind === "include" ? site.edit(index, index + 2) : dropConstruct(site, index);
  return mistake(token, token, complaint, token.kind === "metadata" ? site.edit(index, index + 1) : edit);
};

const reservedName: Rule = (site) => {
  // In `match = 1` the parser fails only at the `=`.
  const isAssigned = /^(.{0,2}=|\.)$/.test(site.token.kind) && site.index > site.earliest;
  const index = isAssigned ? site.index - 1 : site.index;
  const token = site.tokens[index];
  if (!RESERVED_WORDS.has(token.kind) || (endsOperand(token) && site.allows("+"))) return undefined;
  const next = site.at(index + 1);
  if (token.startsLine && !isAssigned && !/^([,:=]|.{1,2}=)$/.test(next.kind) && next.kind !== "}") return undefined;
  const edit = { from: index, to: index + 1, tokens: [{ ...token, kind: "name" }] };
  if (!site.works(edit, 1) || (next.kind === "name" && !next.startsLine)) return undefined;
  const message = `\`${token.kind}\` is a reserved word, and cannot be a name`;
  return { place: token, complaint: { message, help: `rename it, say to \`${token.kind}_\`` }, edit, isSaidOnce: true };
};

const strayElse: Rule = (site) => {
  const { token, index } = site;
  const next = site.at(index + 1).kind;
  if (token.kind !== "else" || (next !== "{" && next !== "if") || !site.allows("while")) return undefined;
  const edit = site.edit(index, index + 1, next === "{" ? ["if", "name"] : []);
  return mistake(token, token, { message: "this `else` follows no `if`" }, edit);
};

/** `f (a, b)` reads as `f` and then a value in parentheses. */
const detachedBracket: Rule = (site) => {
  const { tokens, token, context } = site;
  const isOpener = token.kind === "(" || token.kind === "[";
  const bracket = isOpener ? token : context.openers.at(-1);
  const index = bracket ? tokens.lastIndexOf(bracket, site.index) : -1;
  if (!bracket || bracket.kind === "{" || bracket.touchesPrevious || bracket.startsLine) return undefined;
  if (index < site.earliest || site.at(index - 1).kind !== "name") return undefined;
  const edit = { from: index, to: index + 1, tokens: [{ ...bracket, touchesPrevious: true }] };
  const message = `the \`${bracket.kind}\` of ${bracket.kind === "(" ? "a call" : "an index"} must touch what it applies to`;
  const help = `remove the space: \`${site.textOf(site.at(index - 1))}${bracket.kind}\``;
  return site.works(edit) ? mistake(bracket, bracket, { message, help }, edit) : undefined;
};

/** Keyed by two tokens that touch, with the tokens to read in their place. */
const FOREIGN_OPERATORS = new Map<string, [Complaint, string[]]>([
  ["++", [countingOperator("+"), []]],
  ["--", [countingOperator("-"), []]],
  ["**", [{ message: "Sarus has no `**` operator", help: "write `x.powf(y)` or `x.powi(n)`" }, ["*"]]],
  ["===", [{ message: "Sarus has no `===` operator", help: "write `==`" }, ["=="]]],
  ["!==", [{ message: "Sarus has no `!==` operator", help: "write `!=`" }, ["!="]]],
  ["<>", [{ message: "Sarus has no `<>` operator", help: "write `!=`" }, ["!="]]],
  ["..=", [{ message: "Sarus has no `..=` range", help: "a range stops before its end: write `lo..hi + 1`" }, [".."]]],
  ["...", [{ message: "Sarus has no `...` range", help: "write `lo..hi`, which stops before `hi`" }, [".."]]],
]);

const foreignOperator: Rule = (site) => {
  for (let index = Math.min(site.index + 1, site.tokens.length - 1); index >= site.index - 1; index--) {
    const [first, second] = [site.at(index - 1), site.at(index)];
    const known = second.touchesPrevious && index > site.earliest && FOREIGN_OPERATORS.get(first.kind + second.kind);
    if (known) return mistake(first, second, known[0], site.edit(index - 1, index + 1, known[1]));
  }
  return undefined;
};

/** Mistakes of one token, which need only a better message, and perhaps another token in its place. */
function describeWrongToken(site: Site): [message: string, help: string, standIn?: string[]] | undefined {
  const { token, previous, context } = site;
  const opener = context.openers.at(-1);
  const owner = context.item(1)[0]?.kind;
  const afterOperand = endsOperand(previous);
  if (token.kind === "=" && afterOperand && !site.allows(":") && site.allows("==") && !site.allows("while")) {
    if (!token.startsLine && !opener?.isUnmatched && !context.item().some((each, at) => at > 0 && each.startsLine)) {
      return ["an assignment cannot stand inside an expression", "to compare, write `==`", ["=="]];
    }
  }
  if (token.kind === "->" && afterOperand && site.allows("."))
    return ["`->` does not reach a field", "write `.`", ["."]];
  if (token.kind === ":" && opener?.kind === "[" && site.allows(".."))
    return ["a slicing is written with `..`", "write `xs[lo..hi]`", [".."]];
  if (
    (token.kind === "&" || token.kind === "*") &&
    !afterOperand &&
    !["}", ")"].includes(site.at(site.index + 1).kind)
  ) {
    if (site.at(site.index + 1).touchesPrevious && site.allows("string")) {
      return [
        `Sarus has no prefix \`${token.kind}\``,
        "remove it: arrays, structs and slices are passed by reference",
        [],
      ];
    }
  }
  if (token.kind === "(" && owner === "enum")
    return ["a variant's type follows a colon", "write `name: Type`; several values need a struct"];
  if (token.kind === "<" && previous.kind === "name" && !site.allows("+"))
    return ["Sarus has no generic types or functions", "a slice of `T` is `[T]`, and an array is `[T; 4]`"];
  if (token.kind === "[" && previous.kind === "name" && !site.allows("+") && site.allows(","))
    return ["an array's type starts with its bracket", "write `[f32; 4]` for an array and `[f32]` for a slice"];
  if (token.kind === "," && opener?.kind === "(" && !opener.isUnmatched && afterOperand)
    return ["Sarus has no tuples", "write several values without parentheses: `a, b = 1, 2`"];
  const first = context.item()[0]?.kind;
  if (token.kind === "{" && first === "while" && previous.kind === "}" && site.allows(":")) {
    return [
      "expected `:` between the step block and the body",
      "write `while condition { step } : { body }`",
      [":", "{"],
    ];
  }
  if (token.kind === "=" && !token.startsLine && afterOperand && context.item().some(({ kind }) => kind === "=")) {
    if (!context.item().some((each, at) => at > 0 && each.startsLine))
      return ["assignments do not chain", "write `a, b = 1, 1`, or two statements"];
  }
  if (
    previous.kind === "}" &&
    (first === "if" || first === "match") &&
    /^([-+*/%<>.^]|==|!=|&&)$/.test(token.kind) &&
    site.allows("while")
  ) {
    return [
      `\`${first}\` ends at its last brace when it starts a statement`,
      "to go on with its value, put it in parentheses",
    ];
  }
  return undefined;
}

const wrongToken: Rule = (site) => {
  const [message, help, standIn] = describeWrongToken(site) ?? [];
  const { token, index } = site;
  return message
    ? mistake(token, token, { message, help }, standIn && site.edit(index, index + 1, standIn))
    : undefined;
};

const RULES = [
  countedFor,
  foreignWord,
  foreignBlock,
  semicolon,
  bareResult,
  structInHead,
  typedVariable,
  nestedDeclaration,
  strayElse,
  reservedName,
  foreignOperator,
  detachedBracket,
  wrongToken,
];

export function findMistake(site: Site): Mistake | undefined {
  for (const rule of RULES) {
    const found = rule(site);
    if (found) return found;
  }
  return undefined;
}
