/** Rebuilds IR with some parts replaced. Expressions and places that do not change are shared. */
import type { Expression, Label, Place, Statement, Variable } from "../lower/ir";
import { declaredBy } from "../lower/walk";

/** Each hook sees a node whose parts are already rewritten. */
export interface Rewriter {
  place?(place: Place): Place;
  expression?(expression: Expression): Expression;
}

export function rewritePlace(place: Place, rewriter: Rewriter): Place {
  let result = place;
  if (place.kind === "pointee") {
    const pointer = rewriteExpression(place.pointer, rewriter);
    const index = rewriteExpression(place.index, rewriter);
    if (pointer !== place.pointer || index !== place.index) result = { ...place, pointer, index };
  } else if (place.kind === "element") {
    const base = rewritePlace(place.base, rewriter);
    const index = rewriteExpression(place.index, rewriter);
    if (base !== place.base || index !== place.index) result = { ...place, base, index };
  } else if (place.kind !== "variable") {
    const base = rewritePlace(place.base, rewriter);
    if (base !== place.base) result = { ...place, base };
  }
  return rewriter.place ? rewriter.place(result) : result;
}

function rewriteAll(expressions: readonly Expression[], rewriter: Rewriter): readonly Expression[] {
  const results = expressions.map((expression) => rewriteExpression(expression, rewriter));
  return results.some((result, at) => result !== expressions[at]) ? results : expressions;
}

export function rewriteExpression(expression: Expression, rewriter: Rewriter): Expression {
  let result = expression;
  if ("place" in expression) {
    const place = rewritePlace(expression.place, rewriter);
    if (place !== expression.place) result = { ...expression, place };
  } else if ("operands" in expression) {
    const operands = rewriteAll(expression.operands, rewriter);
    if (operands !== expression.operands) result = { ...expression, operands };
  } else if ("parts" in expression) {
    const parts = rewriteAll(expression.parts, rewriter);
    if (parts !== expression.parts) result = { ...expression, parts };
  }
  return rewriter.expression ? rewriter.expression(result) : result;
}

/** A copy of `statement` with its operands rewritten, and its blocks replaced by what `block` gives. */
export function rewriteStatement(
  statement: Statement,
  rewriter: Rewriter,
  block: (statements: Statement[]) => Statement[] = (statements) => rewriteBlock(statements, rewriter),
): Statement {
  const expression = (operand: Expression): Expression => rewriteExpression(operand, rewriter);
  const place = (operand: Place): Place => rewritePlace(operand, rewriter);
  switch (statement.kind) {
    case "declare":
      return { ...statement, value: statement.value && expression(statement.value) };
    case "bind":
      return { ...statement, place: place(statement.place) };
    case "store":
      return { ...statement, place: place(statement.place), value: expression(statement.value) };
    case "check":
    case "effect":
      return { ...statement, operands: rewriteAll(statement.operands, rewriter) };
    case "call":
      return { ...statement, arguments: statement.arguments.map(expression), results: statement.results.map(place) };
    case "if": {
      const arms = statement.arms.map((arm) => ({ condition: expression(arm.condition), body: block(arm.body) }));
      return { ...statement, arms, otherwise: block(statement.otherwise) };
    }
    case "loop": {
      const condition = expression(statement.condition);
      return { ...statement, condition, body: block(statement.body), step: block(statement.step) };
    }
    case "block":
      return { ...statement, body: block(statement.body) };
    default:
      return { ...statement };
  }
}

export function rewriteBlock(block: readonly Statement[], rewriter: Rewriter): Statement[] {
  return block.map((statement) => rewriteStatement(statement, rewriter));
}

/** Copies statements, with new variables and labels for those that they declare. `places` stand in for outer variables. */
export function copyBlock(block: readonly Statement[], places = new Map<Variable, Place>()): Statement[] {
  const variables = new Map<Variable, Variable>();
  const labels = new Map<Label, Label>();
  const renamed = (variable: Variable): Variable => variables.get(variable) ?? variable;
  const rewriter: Rewriter = {
    place(place) {
      if (place.kind !== "variable") return place;
      const variable = variables.get(place.variable);
      return variable ? { ...place, variable } : (places.get(place.variable) ?? place);
    },
  };

  function copy(statement: Statement): Statement {
    const declared = declaredBy(statement);
    if (declared) variables.set(declared, { ...declared });
    if (statement.kind === "loop" || statement.kind === "block") labels.set(statement.label, { ...statement.label });
    const result = rewriteStatement(statement, rewriter, (statements) => statements.map(copy));
    if ("label" in result) return { ...result, label: labels.get(result.label) ?? result.label };
    if ("variable" in result) return { ...result, variable: renamed(result.variable) };
    return result.kind === "effect" && result.result ? { ...result, result: renamed(result.result) } : result;
  }
  return block.map(copy);
}
