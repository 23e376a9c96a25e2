/** Rules in Make's syntax, as C compilers write them and as Make, Ninja and CMake read them. */

function escape(path: string): string {
  return path.replace(/[ \t#:]/g, "\\$&").replaceAll("$", "$$$$");
}

/** Each prerequisite but the first also gets an empty rule, so that removing it does not stop Make. */
export function formatDepfile(targets: readonly string[], prerequisites: readonly string[]): string {
  const names = prerequisites.map(escape);
  const emptyRules = names.slice(1).map((name) => `${name}:\n`);
  return `${targets.map(escape).join(" ")}: ${names.join(" ")}\n${emptyRules.join("")}`;
}

export function parsePrerequisites(rule: string): string[] {
  const list = rule.replaceAll("\\\n", " ").replace(/^.*?:\s/, "");
  return (list.match(/(?:\\.|\S)+/g) ?? []).map((word) => word.replace(/\\([ \t#:])/g, "$1").replaceAll("$$", "$"));
}
