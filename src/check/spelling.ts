/** Finds the name that a misspelt one was meant to be. */

const LONGEST_NAME = 64;

/** Edits between two words, where swapping neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

function simplified(name: string): string {
  return name.toLowerCase().replaceAll("_", "");
}

export function closest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const wanted = simplified(name);
  let best: string | undefined;
  let limit = Math.floor(name.length / 3) + 1;
  for (const candidate of candidates) {
    const word = simplified(candidate);
    if (candidate === name || Math.abs(word.length - wanted.length) >= limit) continue;
    const edits = distance(wanted, word);
    if (edits < limit) [best, limit] = [candidate, edits];
  }
  return best;
}
