/** Mends a syntax error that is no known mistake, by the smallest edit after which parsing goes on. */
import type { Complaint } from "../complaints";
import { RESERVED_WORDS } from "../lexer";
import { findSpareBrace, unclosed } from "./brackets";
import { describeExpected, describeToken } from "./expected";
import type { Edit, Repair, Site } from "./site";
import { afterGroup, CLOSERS, isCloser, madeUp, type Token } from "./token";

/** What can finish a construct, the likeliest first. */
const FILLERS = ["name", "{", ":", "=>", "->", "(", "=", "|", "fn", "string", "number"];
const INSERTIONS = ["name", ",", ":", "=", "=>", "->", "|"];
const LONGEST_COMPLETION = 12;
const MOST_RESUMPTIONS = 8;

/** Replaces the tokens from `from` up to `to` with whatever finishes the constructs before them. */
function complete(site: Site, from: number, to: number, lookahead?: number): Edit | undefined {
  const tokens: Token[] = [];
  const offset = site.at(from - 1).end;
  const next = site.tokens[to];
  let context = site.contextAt(from);
  while (tokens.length <= LONGEST_COMPLETION) {
    const opener = context.openers.at(-1);
    const closer = opener?.isUnmatched ? CLOSERS.get(opener.kind) : undefined;
    const edit = { from, to, tokens };
    const mustClose = closer && (next.startsLine || isCloser(next) || opener?.start === opener?.end);
    if ((to > from || tokens.length > 0) && !mustClose && site.works(edit, lookahead)) return edit;
    if (!closer && site.allows("while", context)) return undefined;

    const mayClose = !closer && opener && site.allows(CLOSERS.get(opener.kind) ?? "", context);
    const choices = mayClose ? (tokens.at(-1)?.kind === "," ? [] : [","]) : closer ? [closer, ...FILLERS] : FILLERS;
    const kind = choices.find((choice) => site.allows(choice, context));
    if (!kind) return undefined;
    tokens.push({ ...madeUp(kind, offset), isUnmatched: CLOSERS.has(kind) });
    context = context.after(tokens.slice(-1));
  }
  return undefined;
}

function* smallEdits(site: Site): Generator<Edit | undefined> {
  const { index, token, lineStart } = site;
  const isPaired = (CLOSERS.has(token.kind) || isCloser(token)) && !token.isUnmatched;
  const opener = site.context.openers.at(-1);
  const closer = opener?.isUnmatched ? CLOSERS.get(opener.kind) : undefined;

  // A line left unfinished swallows the start of the next one.
  const isRunOn = lineStart < index || closer;
  if (site.tokens[lineStart].startsLine && isRunOn) yield complete(site, lineStart, lineStart);
  if (isCloser(token) && token.isUnmatched) yield site.edit(index, index + 1, closer ? [closer] : []);
  if (closer) yield site.edit(index, index, [closer]);
  if (token.kind === "{" && site.allows("while")) {
    const hasArms = site.tokens.slice(index, index + 8).some(({ kind }) => kind === "=>");
    yield site.edit(index, index, [hasArms ? "match" : "if", "name"]);
  }
  if (hasSpareBrace(site)) yield site.edit(index, index, ["{"]);
  const insertions = INSERTIONS.filter((kind) => site.allows(kind));
  if (token.kind === site.previous.kind && token.kind !== "name" && !isPaired) yield site.edit(index, index + 1);
  for (const kind of insertions) yield site.edit(index, index, [kind]);
  if (isPaired || token.kind === "end") return;
  for (const kind of insertions) yield site.edit(index, index + 1, [kind]);
  yield site.edit(index, index + 1);
}

/** Whether a `}` further down lacks its `{`, which may belong here. */
function hasSpareBrace(site: Site): boolean {
  const next = site.tokens.find((token, index) => index >= site.index && token.kind === "}" && token.isUnmatched);
  return next !== undefined && !site.allows("while") && site.allows("{");
}

function endsList(token: Token): boolean {
  return token.kind === "end" || (isCloser(token) && !token.isUnmatched);
}

/** Gives up the rest of the line or bracket. */
function skipAhead(site: Site): Edit | undefined {
  const { index, tokens } = site;
  let to = index;
  for (let tries = 0; tries < MOST_RESUMPTIONS;) {
    const token = tokens[to];
    const isLast = endsList(token);
    if (isLast || token.startsLine || token.kind === "{" || (token.kind === "," && tries < 2)) {
      const edit = complete(site, index, to, isLast ? 1 : undefined);
      if (edit || isLast) return edit;
      tries++;
    }
    to = afterGroup(tokens, to);
  }
  return undefined;
}

/** The last resort: gives up the whole statement or declaration. */
function dropItem(site: Site): Edit {
  const { context, tokens, index } = site;
  const { openers } = context;
  const block = openers.findLastIndex(({ kind, isUnmatched }) => kind === "{" && !isUnmatched);
  const [first = site.token] = context.item(openers.length - 1 - block);
  const from = tokens.lastIndexOf(first, index);
  let to = from;
  while (!endsList(tokens[to]) && (to <= index || !tokens[to].startsLine)) to = afterGroup(tokens, to);
  return site.edit(from, to);
}

function helpFor(site: Site, expected: string, { kind }: Token): string | undefined {
  if (expected === "an expression" && RESERVED_WORDS.has(kind))
    return `\`${kind}\` is a reserved word, and cannot be a name`;
  const item = site.context.item();
  if (expected.includes("`,`") && item.some((token) => token.kind === "=>"))
    return "an arm that is not a block ends in a comma";
  if (expected === "`{`") return "a body always stands in braces";
  if (site.previous.kind === "|" && expected.includes("`{`"))
    return "a closure's body stands in braces: `|x| { x * x }`";
  return undefined;
}

/** A spare `}` shows only at the end of its function, whose last lines were by then read as the top level. */
function blameCloser({ report, tokens, token, index }: Site): Token {
  const head = tokens.findLastIndex(({ kind }, at) => at < index && kind === "fn");
  if (token.kind !== "}") return token;
  const culprit = findSpareBrace(tokens.slice(Math.max(head, 0), index), report.file.text);
  if (culprit || head >= 0)
    report.markDamaged({ start: (head < 0 && culprit ? culprit : tokens[head]).start, end: token.end });
  return culprit ?? token;
}

function explain(site: Site, edit?: Edit): Omit<Repair, "edit"> {
  const { report, token } = site;
  const from = edit?.from ?? site.index;
  const context = site.contextAt(from);
  const opener = context.openers.at(-1);
  const first = edit?.tokens[0];
  const previous = site.at(from - 1);

  if (isCloser(token) && token.isUnmatched && from === site.index) {
    if (!opener?.isUnmatched) {
      return { place: blameCloser(site), complaint: { message: `this \`${token.kind}\` closes nothing` } };
    }
    const message = `expected \`${CLOSERS.get(opener.kind)}\`, found \`${token.kind}\``;
    const related = [{ span: report.span(opener), message: `to close this \`${opener.kind}\`` }];
    return { place: token, complaint: { message, related } };
  }
  if (opener?.isUnmatched && first && isCloser(first))
    return { place: opener, complaint: unclosed(report, opener, first) };

  const expected = describeExpected(site, context);
  const help = helpFor(site, expected, previous);
  // What is missing at the end of a line is shown there, not at whatever comes next.
  const startsItem = first?.kind === "name" && token.kind !== "end" && ",([{}".includes(previous.kind);
  const isMissing = (edit?.to === from || token.kind === "end") && !startsItem && expected !== "a statement";
  if (isMissing && site.tokens[from].startsLine && from > 0) {
    const message = `expected ${expected} after ${describeToken(site, previous)}`;
    return { place: madeUp("end", previous.end), complaint: { message, help } };
  }
  const complaint: Complaint = { message: `expected ${expected}, found ${describeToken(site, token)}`, help };
  return { place: token, complaint };
}

/** A list that starts on a faulty line, or has needed a rough repair, is probably not what it was taken for. */
export function emptyDoubtfulList(site: Site): Edit | undefined {
  const opener = site.context.openers.at(-1);
  if (!opener || opener.isUnmatched || site.allows("while")) return undefined;
  if (!opener.isDoubtful && !site.report.hasErrorAt(opener.start)) return undefined;
  const index = site.tokens.lastIndexOf(opener, site.index);
  const closer = afterGroup(site.tokens, index) - 1;
  return closer > site.index ? site.edit(index + 1, closer) : undefined;
}

export function repair(site: Site): Repair {
  for (const edit of smallEdits(site)) {
    if (edit && site.works(edit)) return { edit, ...explain(site, edit) };
  }
  const edit = skipAhead(site);
  return { edit: edit ?? dropItem(site), ...explain(site, edit && edit.to === edit.from ? edit : undefined) };
}
