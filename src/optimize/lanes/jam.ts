/**
 * A float sum in an inner loop has to be added up in order, so it cannot be vectorised. The sums of neighbouring outputs
 * are independent, though: this works out a batch of them at once, as in a FIR filter, a convolution or a matrix product.
 */
import * as build from "../../lower/build";
import type { Expression, Place, Statement, Variable } from "../../lower/ir";
import { expressionsOf, forEachStatement, visitOperands } from "../../lower/walk";
import { accessesOf } from "../aliasing";
import { rewriteStatement } from "../rewrite";
import { assignedBy, assignedIn, holds, integerOf, isLoop } from "../survey";
import { type Batch, mentionsOf, reads } from "./lanes";

/** Where lanes read neighbouring elements. GCC unrolls a loop of up to 16 turns too early to vectorise it well. */
const WIDE = 32;
/** Enough sums to hide the latency of an addition. */
const NARROW = 8;
const MOST_ROUNDS = 8;

/** The variables whose values differ between lanes. Unset if the search takes too long. */
function findVarying(batch: Batch, sums: readonly Statement[]): Set<Variable> | undefined {
  const varying = new Set([batch.counter]);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { size } = varying;
    forEachStatement(sums, (statement) => {
      if (!expressionsOf(statement).some((value) => reads(value, (variable) => varying.has(variable)))) return;
      for (const variable of assignedIn([statement])) varying.add(variable);
    });
    if (varying.size === size) return varying;
  }
  return undefined;
}

/** Whether a float that differs between lanes is carried around an inner loop. */
function hasOrderedSum(sums: readonly Statement[], varying: ReadonlySet<Variable>): boolean {
  const accumulates = (statement: Statement): boolean => {
    const [sum] = assignedBy(statement);
    if (statement.kind !== "store" || sum?.type.kind !== "float" || !varying.has(sum)) return false;
    return reads(statement.value, (variable) => variable === sum);
  };
  return holds(sums, (statement) => isLoop(statement) && holds([statement], accumulates));
}

function widthOf(batch: Batch, sums: readonly Statement[], varies: (variable: Variable) => boolean): number {
  let isDense = (integerOf(batch.end) ?? WIDE) >= WIDE;
  const place = (it: Place): void => {
    const stride = "index" in it ? batch.strideOf(it.index, varies) : 0n;
    isDense &&= stride === 0n || (stride === 1n && it.type.kind === "float");
  };
  forEachStatement(
    sums.filter((it) => holds([it], isLoop)),
    (statement) => visitOperands(statement, { place }),
  );
  return isDense ? WIDE : NARROW;
}

export function jam(batch: Batch): Statement[] | undefined {
  const { body, counter, first, loop, workspace } = batch;
  const { span } = loop;
  // `sums` only reads memory and sets its own variables. `rest` runs turn after turn, and may do anything.
  const cut = body.findLastIndex((statement) => holds([statement], isLoop)) + 1;
  const [sums, rest] = [body.slice(0, cut), body.slice(cut)];
  const varying = findVarying(batch, sums);
  if (!varying || !hasOrderedSum(sums, varying)) return undefined;
  const varies = (variable: Variable): boolean => varying.has(variable);
  const differs = (statement: Statement): boolean =>
    expressionsOf(statement).some((value) => reads(value, varies)) || assignedBy(statement).some(varies);
  const parts = (it: Statement): boolean =>
    it.kind === "break" || it.kind === "continue" || (differs(it) && holds([it], isLoop));
  if (holds(sums, parts) || [...mentionsOf(sums)].some((variable) => batch.carried.has(variable))) return undefined;

  const [loads, later] = [sums, rest].map((piece) => accessesOf(piece, workspace.locals, workspace.writers).all);
  const writes = later.filter((access) => access.isWrite);
  if (loads.some((load) => load.isWrite || writes.some((write) => batch.relate(load, write) === "acrossTurns"))) {
    return undefined;
  }
  for (const variable of assignedIn(rest)) if (mentionsOf(sums).has(variable) && !varies(variable)) return undefined;

  const width = widthOf(batch, sums, varies);
  const all = build.integer(width);

  // What is the same in every lane, such as an inner loop's own counting, is done once.
  function arrange(block: readonly Statement[], after: readonly Statement[]): Statement[] {
    const pieces: Statement[][] = [];
    for (const statement of block) {
      const last = pieces.at(-1);
      if (last && differs(last[0]) && differs(statement)) last.push(statement);
      else pieces.push([statement]);
    }
    const mentions = [...pieces, after].map(mentionsOf);
    for (const [at, piece] of pieces.entries()) {
      for (const variable of piece.flatMap((it) => (it.kind === "declare" && differs(it) ? [it.variable] : []))) {
        if (mentions.some((mentioned, other) => other !== at && mentioned.has(variable))) batch.spread(variable, width);
      }
    }
    return pieces.flatMap((piece) =>
      differs(piece[0])
        ? batch.overLanes(piece, build.ZERO, all)
        : rewriteStatement(piece[0], {}, (it) => arrange(it, [])),
    );
  }
  const arranged = arrange(sums, rest);

  // The last batch steps back to be full, and keeps only the outputs that are new.
  const start: Expression = build.operate("min", build.read(counter), build.exactly("sub", batch.end, all));
  const done = build.exactly("sub", build.read(counter), build.read(first));
  return batch.finish(width, [
    { kind: "declare", variable: first, value: start, span },
    ...arranged,
    ...batch.overLanes(rest, done, all),
    { kind: "store", place: build.variablePlace(counter), value: build.exactly("add", build.read(first), all), span },
  ]);
}
