import { noise } from "../support/data.mjs";

export const inputs = () => [noise(20_000), new Float32Array(20_000)];

function quicksort(values, low, high) {
  if (low >= high) return;
  const pivot = values[(low + high) >> 1];
  let i = low;
  let j = high;
  while (i <= j) {
    while (values[i] < pivot) i++;
    while (values[j] > pivot) j--;
    if (i <= j) {
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
  }
  quicksort(values, low, j);
  quicksort(values, i, high);
}

export function run(input, sorted) {
  sorted.set(input);
  quicksort(sorted, 0, sorted.length - 1);
}
