/** Runs tree-sitter, and copies its tree into flat arrays with as few native calls as will do. */
import type Parser from "tree-sitter";
import { loadAddon } from "../native/addons";
import { RESERVED_WORDS } from "./lexer";

/** Nodes are numbered in source order, parents first, from the root at 0. Comments are left out. */
export interface ConcreteTree {
  /** The grammar's name for each node, which for punctuation and keywords is their text. */
  readonly kinds: string[];
  readonly starts: number[];
  readonly ends: number[];
  /** The first node after each one's descendants. */
  readonly afters: number[];
}

export function childrenOf({ afters }: ConcreteTree, node: number): number[] {
  const children = [];
  for (let child = node + 1; child < afters[node]; child = afters[child]) children.push(child);
  return children;
}

let sharedParser: Parser | undefined;

/** Loaded on first use, so that running a built library costs no parser. */
export function sarusParser(): Parser {
  if (!sharedParser) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const TreeSitter = require("tree-sitter") as typeof Parser;
    sharedParser = new TreeSitter();
    sharedParser.setLanguage(loadAddon("grammar") as Parser.Language);
  }
  return sharedParser;
}

/** Gives nothing if the text has a syntax error, or if `timeoutMs` runs out. */
export function parseStrictly(text: string, timeoutMs = 0): ConcreteTree | undefined {
  const parser = sarusParser();
  parser.setTimeoutMicros(Math.ceil(timeoutMs * 1000));
  // The lexer takes NUL for the end, and misreads a character that straddles two buffers.
  const options = { bufferSize: text.length + 2 };
  const native: Parser.Tree | null = parser.parse(text.replaceAll("\0", "\x01"), undefined, options);
  parser.setTimeoutMicros(0);
  if (!native) parser.reset();
  if (!native || native.rootNode.hasError) return undefined;
  const tree = flatten(native, text);
  return hasReservedName(tree, text) ? undefined : tree;
}

/** tree-sitter reads a keyword as a name wherever the keyword itself cannot stand. */
function hasReservedName({ kinds, starts, ends }: ConcreteTree, text: string): boolean {
  return kinds.some(
    (kind, node) =>
      (kind === "identifier" || kind === "field_identifier" || kind === "type_identifier") &&
      RESERVED_WORDS.has(text.slice(starts[node], ends[node])),
  );
}

interface NodeType {
  readonly kind: string;
  /** Tells how the node's extent is found: from its children, its fixed text, or the cursor. */
  readonly shape: "branch" | "fixed" | "token" | "verbatim" | "comment";
}

const TOKENS = new Set(["identifier", "type_identifier", "field_identifier", "number", "boolean", "string"]);
const VERBATIM = new Set(["metadata_text", "metadata_word", "shebang"]);
const KEYWORD_NODES = new Set(["break_statement", "continue_statement", "return_statement", "handle_type"]);
const nodeTypes: (NodeType | undefined)[] = new Array<undefined>(512).fill(undefined);

function describeType(cursor: Parser.TreeCursor): NodeType {
  // As a property key the name is interned, which makes comparing it with a literal cheap.
  const [kind] = Object.keys({ [cursor.nodeType]: true });
  if (!cursor.nodeIsNamed) return { kind, shape: "fixed" };
  if (kind === "comment") return { kind, shape: "comment" };
  if (VERBATIM.has(kind)) return { kind, shape: "verbatim" };
  return { kind, shape: TOKENS.has(kind) || KEYWORD_NODES.has(kind) ? "token" : "branch" };
}

/** `tree` must be free of errors: a token is then known to start at the first character that is not white space. */
function flatten(tree: Parser.Tree, text: string): ConcreteTree {
  const flat: ConcreteTree = { kinds: [], starts: [], ends: [], afters: [] };
  const { kinds, starts, ends, afters } = flat;
  const cursor = tree.walk();
  const open: number[] = [];
  let offset = 0;
  let lastEnd = 0;

  for (;;) {
    const { kind, shape } = (nodeTypes[cursor.nodeTypeId] ??= describeType(cursor));
    if (shape === "comment") {
      offset = cursor.endIndex;
    } else {
      if (shape === "verbatim") offset = cursor.startIndex;
      else while (text.charCodeAt(offset) <= 32) offset++;
      const node = kinds.push(kind) - 1;
      starts.push(offset);
      afters.push(node + 1);
      if (shape !== "branch") lastEnd = offset = shape === "fixed" ? offset + kind.length : cursor.endIndex;
      ends.push(offset);
      if (shape === "branch" && cursor.gotoFirstChild()) {
        open.push(node);
        continue;
      }
    }
    while (!cursor.gotoNextSibling()) {
      const parent = open.pop();
      if (parent === undefined) return flat;
      cursor.gotoParent();
      ends[parent] = lastEnd;
      afters[parent] = kinds.length;
    }
  }
}
