const WORD = /(?:[^\s"'\\]+|\\.?|"(?:[^"\\]|\\.)*"|'[^']*'|["'])+/gs;
const QUOTED = /\\(.)|"((?:[^"\\]|\\.)*)"|'([^']*)'/gs;

/** Splits at white space, honouring quotes and backslashes as a shell does. Nothing is expanded. */
export function splitWords(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) =>
    word.replace(
      QUOTED,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? single ?? (double ?? "").replace(/\\(["\\])/g, "$1"),
    ),
  );
}
