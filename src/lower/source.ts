/** Questions about expressions of the typed program. */
import { operandsOf } from "../check/operands";
import type * as Typed from "../check/program";
import { isAggregate } from "../language/types";

export function branchesOf(expression: Typed.Expression): readonly Typed.Block[] {
  if (expression.kind !== "if" && expression.kind !== "match") return [];
  const bodies = expression.arms.map((arm) => arm.body);
  return expression.kind === "if" && expression.otherwise ? [...bodies, expression.otherwise] : bodies;
}

export function takesClosures(routine: Typed.FunctionSymbol | Typed.Closure): boolean {
  return routine.parameters.some((parameter) => parameter.kind === "closureParameter");
}

export function runsClosures(call: Typed.Expression & { kind: "call" }): boolean {
  return call.callee.kind !== "function" || takesClosures(call.callee);
}

/** Whether every aggregate that it yields is a new value, and not a name for an existing one. */
export function isFresh(expression: Typed.Expression): boolean {
  switch (expression.kind) {
    case "variable":
    case "field":
    case "payload":
    case "index":
      return !isAggregate(expression.types[0]);
    default:
      return branchesOf(expression).every((branch) => branch.values.every(isFresh));
  }
}

/** What evaluating an expression may change, from least to most. */
export enum Changes {
  Nothing,
  /** Aggregates, but not the scalar variables or what the names point at. */
  Memory,
  Variables,
}

const WRITING_INTRINSICS: ReadonlySet<Typed.Intrinsic> = new Set(["push", "pop", "append", "clear"]);
const knownChanges = new WeakMap<Typed.Expression, Changes>();

function ownChanges(expression: Typed.Expression): Changes {
  if (expression.kind === "call") return runsClosures(expression) ? Changes.Variables : Changes.Memory;
  if (expression.kind === "intrinsic" && WRITING_INTRINSICS.has(expression.name)) return Changes.Memory;
  let most = Changes.Nothing;
  for (const { statements, values } of branchesOf(expression)) {
    most = Math.max(most, statements.length > 0 ? Changes.Variables : changesOfAll(values));
  }
  return most;
}

export function changesOf(expression: Typed.Expression): Changes {
  if (expression.kind === "constant" || expression.kind === "variable") return Changes.Nothing;
  let changes = knownChanges.get(expression);
  if (changes === undefined) {
    changes = Math.max(ownChanges(expression), changesOfAll(operandsOf(expression)));
    knownChanges.set(expression, changes);
  }
  return changes;
}

function changesOfAll(expressions: readonly Typed.Expression[]): Changes {
  return expressions.reduce((most, expression) => Math.max(most, changesOf(expression)), Changes.Nothing);
}
