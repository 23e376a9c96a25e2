/** Mends a syntax error that is no known mistake, by the smallest edit after which parsing goes on. */
import type { Label } from "../../diagnostics/diagnostic";
import type { Complaint } from "../complaints";
import { unclosed } from "./brackets";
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
    if ((to > from || tokens.length > 0) && !(closer && next.startsLine) && site.works(edit, lookahead)) return edit;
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

/** Gives up the rest of the line or bracket. */
function skipAhead(site: Site): Edit | undefined {
  const { index, tokens } = site;
  let to = index;
  for (let tries = 0; tries < MOST_RESUMPTIONS;) {
    const token = tokens[to];
    const isLast = token.kind === "end" || (isCloser(token) && !token.isUnmatched);
    if (isLast || token.startsLine || token.kind === "{" || (token.kind === "," && tries < 2)) {
      const edit = complete(site, index, to, isLast ? 1 : undefined);
      if (edit || isLast) return edit;
      tries++;
    }
    to = afterGroup(tokens, to);
  }
  while (tokens[to].kind !== "end" && !(isCloser(tokens[to]) && !tokens[to].isUnmatched)) to = afterGroup(tokens, to);
  return complete(site, index, to, 1);
}

function helpFor(site: Site, expected: string): string | undefined {
  const item = site.context.item();
  if (expected.includes("`,`") && item.some(({ kind }) => kind === "=>"))
    return "an arm that is not a block ends in a comma";
  if (expected === "`{`") return "a body always stands in braces";
  if (site.previous.kind === "|" && expected.includes("`{`"))
    return "a closure's body stands in braces: `|x| { x * x }`";
  return undefined;
}

/** A spare `}` may have ended its function early, so that the rest was read as statements at the top level. */
function earlyEnd({ report, tokens, token, index }: Site): Label[] | undefined {
  const head = tokens.findLastIndex(({ kind }, at) => at < index && kind === "fn");
  if (token.kind !== "}" || head < 0) return undefined;
  report.markDamaged({ start: tokens[head].start, end: token.end });
  const body = tokens.findIndex(({ kind }, at) => at > head && kind === "{");
  if (body < 0 || body > index) return undefined;
  return [{ span: report.span(tokens[afterGroup(tokens, body) - 1]), message: "the function above it ends here" }];
}

function explain(site: Site, edit?: Edit): Omit<Repair, "edit"> {
  const { report, token } = site;
  const from = edit?.from ?? site.index;
  const context = site.contextAt(from);
  const opener = context.openers.at(-1);
  const first = edit?.tokens[0];
  const previous = site.at(from - 1);

  if (isCloser(token) && token.isUnmatched && from === site.index) {
    if (!opener?.isUnmatched)
      return { place: token, complaint: { message: `this \`${token.kind}\` closes nothing`, related: earlyEnd(site) } };
    const message = `expected \`${CLOSERS.get(opener.kind)}\`, found \`${token.kind}\``;
    const related = [{ span: report.span(opener), message: `to close this \`${opener.kind}\`` }];
    return { place: token, complaint: { message, related } };
  }
  if (opener?.isUnmatched && first && isCloser(first))
    return { place: opener, complaint: unclosed(report, opener, first) };

  const expected = describeExpected(site, context);
  const help = helpFor(site, expected);
  // What is missing at the end of a line is shown there, not at whatever comes next.
  if (
    site.tokens[from].startsLine &&
    from > 0 &&
    expected !== "a statement" &&
    (edit?.to === from || token.kind === "end")
  ) {
    const message = `expected ${expected} after ${describeToken(site, previous)}`;
    return { place: madeUp("end", previous.end), complaint: { message, help } };
  }
  const complaint: Complaint = { message: `expected ${expected}, found ${describeToken(site, token)}`, help };
  return { place: token, complaint };
}

/** Without an `edit`, the rest of the file cannot be read. */
export function repair(site: Site): Omit<Repair, "edit"> & Partial<Repair> {
  for (const edit of smallEdits(site)) {
    if (edit && site.works(edit)) return { edit, ...explain(site, edit) };
  }
  const edit = skipAhead(site);
  return { edit, ...explain(site, edit && edit.to === edit.from ? edit : undefined) };
}
