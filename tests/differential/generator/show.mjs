/** Statements that print values, which is how a run is observed. */
import { braces, list } from "./text.mjs";
import { STRING, isScalar } from "./types.mjs";

function body(program, type) {
  // Such a value may lead back to itself, so only a few links are followed.
  if (type.isRecursive) {
    const turn = "match at { end(n) => { n[0].println() break } link(rest) => { rest.len().println() at = rest[0] } }";
    return ["at = it", `for i in 0..4 { ${turn} }`];
  }
  if (type.kind === "struct") return type.members.map((field) => show(program, `it.${field.name}`, field.type));
  if (type.kind === "enum") {
    const arm = ({ name, type: payload }, tag) =>
      payload ? `${name}(p) => { ${tag}.print() ${show(program, "p", payload)} }` : `${name} => ${tag}.println(),`;
    return [`match it ${braces(type.members.map(arm))}`];
  }
  if (type.length > 9)
    return [
      `for i in [${list([0, 1, 2, 3, type.length >> 1, type.length - 1])}] { ${show(program, "it[i]", type.element)} }`,
    ];
  const elements = `for x in it { ${show(program, "x", type.element)} }`;
  return type.kind === "slice" ? ["(it.len() * 1000 + it.cap()).println()", elements] : [elements];
}

export function show(program, text, type) {
  if (isScalar(type) || type.name === STRING.name) return `${text}.println()`;
  if (!program.printers.has(type.name)) {
    const name = program.name("show");
    program.printers.set(type.name, name);
    program.declarations.push(`never_inline fn ${name}(it: ${type.name}) ${braces(body(program, type))}`);
  }
  return `${program.printers.get(type.name)}(${text})`;
}

export function showVariables(scope, count) {
  const variables = scope.variables.filter(({ type, isPayload }) => !type.isHost && !isPayload);
  return scope.random
    .shuffled(variables.slice(-2 * count))
    .slice(0, count)
    .map(({ name, type }) => show(scope.program, name, type));
}
