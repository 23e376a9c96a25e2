/**
 * Picks from the C runtime the definitions that a module uses.
 *
 * A definition starts in the first column, and takes along the comment right above it. It is one line, or ends with a
 * `}` in the first column, or is a whole `#if` group. One with `$T` in its name is a template: see runtime-templates.ts.
 */
import { instantiate, isTemplate, type Template, templateNamesFor, TYPE_LIST } from "./runtime-templates";

export interface Runtime {
  /** Whole files, by their path inside runtime-c/, such as `numbers/prelude.h`. */
  readonly files: ReadonlyMap<string, string>;
  readonly definitions: ReadonlyMap<string, readonly string[]>;
  readonly templates: ReadonlyMap<string, readonly Template[]>;
}

const COMMENT = /\/\*[^]*?\*\/|\/\/.*/y;
const CONDITIONAL = /^[ \t]*#[ \t]*(if|endif).*/gm;
const DIRECTIVE = /#(?:.*\\\n)*.*/y;
const DECLARATION = /.*[;}](?: *\/\*.*\*\/)?$|[^]*?^(?:\}.*|\S.*;)$/my;
const DEFINED_NAME =
  /^(?:[ \t]*#[ \t]*define +(SARUS_[\w$]+|sarus_[\w$]+)|(?=[\w$}]).*?\b(sarus_[\w$]+)(?=[()[;]| [={]))/gm;
const TRAILING_TYPE_NAME = /^typedef .*\} (sarus_[\w$]+);/gm;
const ENUMERATION = /^(?:typedef )?enum\b[^;(]*\{[^}]*\}/gm;
const NAME_OR_TEXT = /\b(?:sarus|SARUS)_\w+|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'(?:\\.|[^'\\\n])+'|\/\*[^]*?\*\/|\/\/.*/g;

function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : text.length;
}

function endOfGroup(text: string, start: number): number {
  CONDITIONAL.lastIndex = start;
  let depth = 0;
  for (let match; (match = CONDITIONAL.exec(text));) {
    depth += match[1] === "if" ? 1 : -1;
    if (depth === 0) return CONDITIONAL.lastIndex;
  }
  return text.length;
}

function endOfDefinition(text: string, start: number): number {
  if (text.startsWith("#if", start)) return endOfGroup(text, start);
  return endOfMatch(text[start] === "#" ? DIRECTIVE : DECLARATION, text, start);
}

/** The runtime's names in C code, outside its comments and literals. */
function namesUsedBy(code: string): Set<string> {
  const names = new Set<string>();
  for (const word of code.match(NAME_OR_TEXT) ?? []) if (word[0] === "s" || word[0] === "S") names.add(word);
  return names;
}

function namesDefinedBy(code: string): string[] {
  const names: string[] = [];
  for (let match; (match = DEFINED_NAME.exec(code));) names.push(match[1] ?? match[2]);
  for (let match; (match = TRAILING_TYPE_NAME.exec(code));) names.push(match[1]);
  for (let match; (match = ENUMERATION.exec(code));) namesUsedBy(match[0]).forEach((name) => names.push(name));
  return names;
}

function append<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Indexes every file but the preludes, `*prelude.h`, which are used whole. */
export function indexRuntime(files: ReadonlyMap<string, string>): Runtime {
  const definitions = new Map<string, string[]>();
  const templates = new Map<string, Template[]>();
  files.forEach((source, path) => {
    if (path.endsWith("prelude.h")) return;
    let typeList = "";
    let start = 0;
    for (let position = 0; position < source.length; position++) {
      if (source[position] === "\n") {
        start = position + 1;
      } else if (source[position] === "/") {
        position = endOfMatch(COMMENT, source, position);
        if (source.startsWith(TYPE_LIST, start)) typeList = source.slice(start, position);
      } else {
        const end = endOfDefinition(source, position);
        const text = source.slice(start, end);
        for (const name of namesDefinedBy(source.slice(position, end))) {
          if (isTemplate(name)) append(templates, name, { text, typeList });
          else append(definitions, name, text);
        }
        position = end;
        start = end + 1;
      }
    }
  });
  return { files, definitions, templates };
}

/** A definition written out for one type wins over a template. */
function definitionsOf(runtime: Runtime, name: string): readonly string[] {
  return (
    runtime.definitions.get(name) ??
    templateNamesFor(name).flatMap(({ pattern, types }) =>
      (runtime.templates.get(pattern) ?? []).flatMap((template) => instantiate(template, types) ?? []),
    )
  );
}

/** The definitions that `cText` needs, each after those that it uses. Names that the runtime lacks are passed over. */
export function runtimeFor(runtime: Runtime, cText: string): string {
  const seen = new Set<string>();
  const ordered: string[] = [];
  function includeNeedsOf(code: string): void {
    for (const name of namesUsedBy(code)) {
      for (const definition of definitionsOf(runtime, name)) {
        if (seen.has(definition)) continue;
        seen.add(definition);
        includeNeedsOf(definition);
        ordered.push(`${definition}\n`);
      }
    }
  }
  includeNeedsOf(cText);
  return ordered.join("\n");
}
