/** Minimax fitting by Remez's exchange. It uses only + - * /, so every engine finds the same digits. */

const GRID_POINTS = 20_000;
const EXCHANGES = 40;

/** Solves a linear system whose rows end with their right sides, by elimination with pivoting. */
function solve(rows) {
  rows.forEach((_, column) => {
    for (let i = column + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][column]) > Math.abs(rows[column][column])) [rows[i], rows[column]] = [rows[column], rows[i]];
    }
    const pivot = rows[column];
    rows.forEach((row, i) => {
      if (i !== column) rows[i] = row.map((value, j) => value - (row[column] / pivot[column]) * pivot[j]);
    });
  });
  return rows.map((row, i) => row.at(-1) / row[i]);
}

function polynomial(coefficients, x) {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

function powers(x, count) {
  const list = [1];
  while (list.length < count) list.push(list.at(-1) * x);
  return list;
}

/** The largest error of each run of one sign. */
function peaksOf(grid, errorAt) {
  const peaks = [];
  for (const x of grid) {
    const error = errorAt(x);
    const last = peaks.at(-1);
    if (!last || error < 0 !== last.error < 0) peaks.push({ x, error });
    else if (Math.abs(error) > Math.abs(last.error)) Object.assign(last, { x, error });
  }
  return peaks;
}

/** `count` points that crowd towards the ends, as the peaks of a good fit do. */
function spread(low, high, count) {
  return Array.from({ length: count }, (_, i) => i / (count - 1)).map((t) => low + (high - low) * t * t * (3 - 2 * t));
}

/**
 * The ratio of polynomials with the least relative error from `target` on [low, high].
 * `above` and `below` count their coefficients; the denominator's first is 1.
 */
export function fit({ target, low, high, above, below = 1 }) {
  const grid = spread(low, high, GRID_POINTS);
  let nodes = spread(low, high, above + below);
  let best = { denominator: [1], error: Infinity };
  for (let round = 0; round < EXCHANGES; round++) {
    const solution = solve(
      nodes.map((x, i) => {
        const y = target(x);
        // The error times the denominator is not linear, so the best denominator so far stands in.
        const swing = (i % 2 ? y : -y) * polynomial(best.denominator, x);
        const denominatorTerms = powers(x, below).map((power) => -y * power);
        return [...powers(x, above), ...denominatorTerms.slice(1), swing, y];
      }),
    );
    const numerator = solution.slice(0, above);
    const denominator = [1, ...solution.slice(above, -1)];
    const peaks = peaksOf(grid, (x) => polynomial(numerator, x) / polynomial(denominator, x) / target(x) - 1);
    const error = Math.max(...peaks.map((peak) => Math.abs(peak.error)));
    if (error < best.error) best = { numerator, denominator, error };
    while (peaks.length > nodes.length) {
      if (Math.abs(peaks[0].error) < Math.abs(peaks.at(-1).error)) peaks.shift();
      else peaks.pop();
    }
    if (peaks.length < nodes.length) break;
    nodes = peaks.map((peak) => peak.x);
  }
  return best;
}
