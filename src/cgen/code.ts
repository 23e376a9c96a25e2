/** C expressions as text that knows how tightly it binds. */

export const LEVEL = {
  logical: 0,
  comparison: 1,
  bitwise: 2,
  sum: 3,
  product: 4,
  prefix: 5,
  postfix: 6,
} as const;

export interface Code {
  readonly text: string;
  readonly level: number;
}

export function atom(text: string): Code {
  return { text, level: LEVEL.postfix };
}

/** The code's text, in parentheses if it binds less tightly than `level`. */
export function atLevel(code: Code, level: number): string {
  return code.level < level ? `(${code.text})` : code.text;
}

export function prefixed(operator: string, operand: Code): Code {
  const wouldMerge = operator === "-" && operand.text.startsWith("-");
  return { text: operator + atLevel(operand, wouldMerge ? LEVEL.postfix : LEVEL.prefix), level: LEVEL.prefix };
}

export function cast(type: string, operand: Code): Code {
  return prefixed(`(${type})`, operand);
}

export function call(name: string, operands: readonly string[]): string {
  return `${name}(${operands.join(", ")})`;
}

export const INDENT = "    ";

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === "" ? line : INDENT + line));
}

export function functionText(head: string, body: readonly string[]): string {
  return `${head} {\n${INDENT}${body.join(`\n${INDENT}`)}\n}\n`;
}

export function signature(name: string, parameters: readonly string[]): string {
  return call(name, parameters.length > 0 ? parameters : ["void"]);
}
