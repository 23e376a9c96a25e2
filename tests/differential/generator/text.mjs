export function braces(statements) {
  const text = statements.join("\n");
  if (text.length < 50 && !text.includes("\n")) return `{ ${text} }`;
  return `{\n${text.replace(/^/gm, "    ")}\n}`;
}

/** For the head of an `if`, `while`, `for` or `match`, where a struct literal cannot stand bare. */
export const head = (text) => (text.includes("{") ? `(${text})` : text);

/** Whether text is small enough to write twice, in a guard and in what it guards. */
export const isBrief = (text) => text.length < 40 && !text.includes("{");

export const list = (texts) => texts.join(", ");
