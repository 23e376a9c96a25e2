/** Reads a file's top level, signatures and types. */
import { encodingError } from "./characters";
import { readBlock, readExpression, readStatement } from "./code";
import { STRAY_BYTE } from "./decode";
import { checkNeighbours } from "./habits";
import { readString } from "./literals";
import type { Reader } from "./reader";
import type { Binding, Declaration, FunctionDeclaration, Inlining, Statement, SyntaxFile, TypeSyntax } from "./syntax";

export function readFile(reader: Reader): Pick<SyntaxFile, "declarations" | "statements"> {
  const declarations: Declaration[] = [];
  const statements: Statement[] = [];
  let previous: number | undefined;
  for (const node of reader.children(0)) {
    if (reader.kinds[node] === "shebang") continue;
    if (previous !== undefined) checkNeighbours(reader, previous, node);
    const declaration = readDeclaration(reader, node);
    if (declaration) declarations.push(declaration);
    else statements.push(readStatement(reader, node));
    previous = node;
  }
  return { declarations, statements };
}

function readDeclaration(reader: Reader, node: number): Declaration | undefined {
  const span = reader.span(node);
  switch (reader.kinds[node]) {
    case "function_declaration":
      return readFunction(reader, node);
    case "struct_declaration": {
      const name = reader.kinds[node + 1] === "extern" ? node + 3 : node + 2;
      return { kind: "struct", span, name: reader.name(name), fields: readBindings(reader, name + 1) };
    }
    case "enum_declaration":
      return { kind: "enum", span, name: reader.name(node + 2), variants: readBindings(reader, node + 3) };
    case "constant":
      return { kind: "const", span, name: reader.name(node + 2), value: readExpression(reader, node + 4) };
    case "include": {
      const bytes = readString(reader.span(node + 2), reader.diagnostics);
      return { kind: "include", span, path: bytes ? Buffer.from(bytes).toString() : "" };
    }
    case "metadata": {
      const stray = STRAY_BYTE.exec(reader.text(node));
      if (stray) {
        const start = span.start + stray.index;
        reader.error({ ...span, start, end: start + 1 }, encodingError(stray[0]));
      }
      const parts = reader.children(node).map((child) => reader.text(child));
      return { kind: "metadata", span, words: parts.slice(1, -2), text: parts[parts.length - 2].slice(1) };
    }
    default:
      return undefined;
  }
}

function readFunction(reader: Reader, node: number): FunctionDeclaration {
  const { kinds } = reader;
  const modifier = kinds[node + 1];
  const firstName = modifier === "fn" ? node + 2 : node + 3;
  const name = kinds[firstName + 1] === "::" ? firstName + 2 : firstName;
  const rest = reader.children(node).filter((child) => child > name + 1);
  const results = rest.find((child) => kinds[child] === "parameters");
  const body = rest.find((child) => kinds[child] === "block");
  return {
    kind: "function",
    span: reader.span(node),
    owner: name === firstName ? undefined : reader.name(firstName),
    name: reader.name(name),
    inlining: modifier === "fn" || modifier === "extern" ? "default" : (modifier as Inlining),
    isExtern: modifier === "extern",
    parameters: readBindings(reader, name + 1),
    results: results === undefined ? [] : readBindings(reader, results),
    body: body === undefined ? undefined : readBlock(reader, body),
  };
}

export function readBindings(reader: Reader, list: number): Binding[] {
  return reader.items(list, readBinding);
}

function readBinding(reader: Reader, node: number): Binding {
  if (reader.kinds[node].endsWith("_type")) {
    const type = readType(reader, node);
    return { name: { text: "", span: type.span }, type };
  }
  const isTyped = reader.next(node) > node + 2;
  return { name: reader.name(node + 1), type: isTyped ? readType(reader, node + 3) : undefined };
}

function readType(reader: Reader, node: number): TypeSyntax {
  const span = reader.span(node);
  if (reader.kinds[node] === "type_identifier") return { kind: "named", span, name: reader.name(node) };
  if (reader.kinds[node] === "handle_type") return { kind: "handle", span };
  reader.enter(node);
  const type = readCompoundType(reader, node);
  reader.leave();
  return type;
}

function readCompoundType(reader: Reader, node: number): TypeSyntax {
  const span = reader.span(node);
  switch (reader.kinds[node]) {
    case "array_type": {
      const element = readType(reader, node + 2);
      return { kind: "array", span, element, length: readExpression(reader, reader.next(node + 2) + 1) };
    }
    case "slice_type":
      return { kind: "slice", span, element: readType(reader, node + 2) };
    case "pointer_type":
      return { kind: "pointer", span, element: readType(reader, node + 3) };
    default: {
      const parameters = readBindings(reader, node + 1);
      return { kind: "closure", span, parameters, results: readBindings(reader, reader.next(node + 1) + 1) };
    }
  }
}
