/** Lays out a document of text and possible line breaks within a width, after Wadler's pretty printer. */

export type Doc =
  | string
  | readonly Doc[]
  /** Its own breaks are all taken, or none is. */
  | { readonly kind: "group"; readonly content: Doc; readonly isBroken: boolean }
  | { readonly kind: "indent"; readonly content: Doc }
  /** `flat` stands for it on one line; without that it is always taken. */
  | { readonly kind: "break"; readonly flat?: string }
  | { readonly kind: "broken only"; readonly text: string }
  /** One that ends its line, so that whatever follows must start a new one. */
  | { readonly kind: "comment"; readonly text: string; readonly startsLine: boolean };

export const NEW_LINE: Doc = { kind: "break" };
export const SPACE_OR_BREAK: Doc = { kind: "break", flat: " " };
export const MAYBE_BREAK: Doc = { kind: "break", flat: "" };

const WIDTH = 100;
const INDENT = 4;

function isList(doc: Doc): doc is readonly Doc[] {
  return Array.isArray(doc);
}

function mustBreak(doc: Doc): boolean {
  if (typeof doc === "string") return doc.includes("\n");
  if (isList(doc)) return doc.some(mustBreak);
  switch (doc.kind) {
    case "group":
      return doc.isBroken;
    case "indent":
      return mustBreak(doc.content);
    case "break":
      return doc.flat === undefined;
    default:
      return doc.kind === "comment";
  }
}

export function group(content: Doc, isBroken = false): Doc {
  return { kind: "group", content, isBroken: isBroken || mustBreak(content) };
}

export function indent(content: Doc): Doc {
  return { kind: "indent", content };
}

/** A list of documents, read from `next` on. */
interface Task {
  readonly docs: readonly Doc[];
  next: number;
  readonly margin: number;
  readonly isFlat: boolean;
}

/** Whether `content` on one line, with what follows up to the next possible break, takes at most `room` columns. */
function fits(content: Doc, following: readonly Task[], room: number): boolean {
  /** False once the line has ended or overflowed. */
  function measure(doc: Doc, isFlat: boolean): boolean {
    if (typeof doc === "string") {
      const newline = doc.indexOf("\n");
      room -= newline < 0 ? doc.length : newline;
      return newline < 0 && room >= 0;
    }
    if (isList(doc)) return doc.every((each) => measure(each, isFlat));
    if (doc.kind === "group" || doc.kind === "indent") return measure(doc.content, isFlat);
    if (doc.kind === "break") return isFlat && measure(doc.flat ?? "", true);
    return doc.kind === "broken only" && measure(isFlat ? "" : doc.text, isFlat);
  }
  let goesOn = measure(content, true);
  for (let level = following.length - 1; goesOn && level >= 0; level--) {
    const { docs, next, isFlat } = following[level];
    for (let index = next; goesOn && index < docs.length; index++) goesOn = measure(docs[index], isFlat);
  }
  return room >= 0;
}

class Page {
  readonly lines: string[] = [];
  private line = "";
  private margin = 0;
  /** After a comment, the margin of the line on which text must go on. */
  private forcedMargin?: number;

  get column(): number {
    if (this.forcedMargin !== undefined) return this.forcedMargin;
    const newline = this.line.lastIndexOf("\n");
    return newline < 0 ? this.margin + this.line.length : this.line.length - newline - 1;
  }

  write(text: string): void {
    if (text.trim() === "" && (this.line === "" || this.forcedMargin !== undefined)) return;
    if (this.forcedMargin !== undefined) this.newLine(this.forcedMargin);
    this.line += this.line === "" ? text.trimStart() : text;
  }

  comment(text: string, startsLine: boolean, margin: number): void {
    if (startsLine && this.line !== "") this.newLine(this.forcedMargin ?? margin + INDENT);
    const forcedMargin = this.line === "" ? this.margin : margin + INDENT;
    this.line = this.line === "" ? text : `${this.line.trimEnd()} ${text}`;
    this.forcedMargin = forcedMargin;
  }

  newLine(margin: number): void {
    this.lines.push(this.line && " ".repeat(this.margin) + this.line.trimEnd());
    this.line = "";
    this.margin = margin;
    this.forcedMargin = undefined;
  }
}

/** `root` ends with a break. */
export function layOut(root: Doc): string {
  const page = new Page();
  const tasks: Task[] = [{ docs: [root], next: 0, margin: 0, isFlat: false }];
  for (let task; (task = tasks.at(-1));) {
    if (task.next === task.docs.length) {
      tasks.pop();
      continue;
    }
    const doc = task.docs[task.next++];
    const { margin, isFlat } = task;
    if (typeof doc === "string") page.write(doc);
    else if (isList(doc)) tasks.push({ docs: doc, next: 0, margin, isFlat });
    else if (doc.kind === "indent") tasks.push({ docs: [doc.content], next: 0, margin: margin + INDENT, isFlat });
    else if (doc.kind === "comment") page.comment(doc.text, doc.startsLine, margin);
    else if (doc.kind === "broken only") page.write(isFlat ? "" : doc.text);
    else if (doc.kind === "group") {
      const staysFlat = isFlat || (!doc.isBroken && fits(doc.content, tasks, WIDTH - page.column));
      tasks.push({ docs: [doc.content], next: 0, margin, isFlat: staysFlat });
    } else if (isFlat) page.write(doc.flat ?? "");
    else page.newLine(margin);
  }
  return page.lines.map((line) => `${line}\n`).join("");
}
