/** `a, b = x, y` and `x op= y`. */
import type * as syntax from "../cst/syntax";
import type { Type } from "../language/types";
import { UNKNOWN, unknownAt } from "./checker";
import { checkValue, checkValues, requireValue } from "./expressions";
import { conversionHelp, fits } from "./mismatch";
import { checkStep } from "./operators";
import type { Expression, Statement, Target } from "./program";
import type { Scope } from "./scope";
import { counted, quote, textOf } from "./wording";

type AssignmentSyntax = syntax.Statement & { kind: "assign" };

function whyNotAssignable(scope: Scope, node: syntax.Expression, place: Expression): [string, string?] | undefined {
  if (place.types[0] === UNKNOWN) return undefined;
  if (node.kind === "name" && place.kind !== "variable") {
    const isOwn = scope.checker.constants.has(node.name.text);
    return [
      `cannot assign to the constant \`${node.name.text}\``,
      isOwn ? "give the variable another name" : undefined,
    ];
  }
  if (node.kind === "field" && place.kind === "tag") {
    const example = `${quote(node.base)} = ${place.base.types[0].name}::variant(...)`;
    return ["an enum's `.type` is read-only", `assign the whole enum: \`${example}\``];
  }
  if (node.kind === "name" || node.kind === "field" || node.kind === "index") return undefined;
  const help = node.kind === "slicing" ? "assign its elements in a loop, or with `fill`" : undefined;
  return ["only a variable, a field or an element can be assigned", help];
}

function checkPlace(scope: Scope, node: syntax.Expression): Expression {
  const place = checkValue(scope, node);
  const reason = whyNotAssignable(scope, node, place);
  return reason ? scope.checker.error(node.span, reason[0], { help: reason[1] }) : place;
}

function checkTarget(scope: Scope, node: syntax.Expression, type: Type): Target {
  if (node.kind !== "name" || scope.find(node.name.text) || scope.checker.constants.has(node.name.text)) {
    return checkPlace(scope, node);
  }
  return { kind: "declare", variable: scope.declare(node.name, type) };
}

function reportMismatch(scope: Scope, node: AssignmentSyntax, i: number, target: Expression, found: Type): void {
  const [wanted] = target.types;
  const value = node.values.length === node.targets.length ? node.values[i] : undefined;
  const variable = target.kind === "variable" ? target.variable : undefined;
  const name = variable ? `variable \`${variable.name}\`` : `\`${quote(node.targets[i])}\``;
  const origin = variable?.role === "local" ? "its first assignment fixes its type as" : "declared as";
  const { span } = value ?? node.targets[i];
  scope.checker.error(span, `cannot assign a value of type ${found.name} to ${name} of type ${wanted.name}`, {
    label: `expected ${wanted.name}, found ${found.name}`,
    related: variable && [{ span: variable.span, message: `${origin} ${wanted.name}` }],
    help: value && conversionHelp(value, found, wanted),
  });
}

/** The type that each target gets; undefined where the value never arrives. */
function assignedTypes(scope: Scope, node: AssignmentSyntax, values: Expression[]): (Type | undefined)[] {
  const { checker } = scope;
  const { targets } = node;
  const unknown = targets.map(() => UNKNOWN);
  const [first] = values;
  if (values.length === 1) {
    if (checker.endless.has(first)) return targets.map(() => undefined);
    if (first.types[0] === UNKNOWN && first.types.length === 1) return unknown;
    if (first.types.length === 0 || targets.length === 1) {
      const [type] = requireValue(scope, node.values[0], first).types;
      return targets.map(() => type);
    }
  }
  const types = values.flatMap<Type | undefined>((value) => (checker.endless.has(value) ? [undefined] : value.types));
  if (types.length === targets.length) return types;
  const message = `${counted(targets.length, "target")} cannot take ${counted(types.length, "value")}`;
  checker.error(node.span, message, { help: "each target on the left needs one value on the right" });
  return unknown;
}

export function checkAssignment(scope: Scope, node: AssignmentSyntax): Statement {
  const values = checkValues(scope, node.values);
  const types = assignedTypes(scope, node, values);
  const targets = node.targets.map((targetNode, i) => {
    const type = types[i];
    const target = checkTarget(scope, targetNode, type ?? UNKNOWN);
    if (target.kind !== "declare") {
      if (type && !fits(type, target.types[0])) reportMismatch(scope, node, i, target, type);
    } else if (!type) {
      const label = "the right side never gives a value";
      scope.checker.error(targetNode.span, `cannot tell the type of \`${textOf(targetNode.span)}\``, { label });
    }
    return target;
  });

  const wanted = targets.map((target) => (target.kind === "declare" ? target.variable.type : target.types[0]));
  const typed = values.map((value, i) => {
    if (!scope.checker.endless.has(value)) return value;
    return { ...value, types: values.length === 1 ? wanted : wanted.slice(i, i + 1) };
  });
  return { kind: "assign", targets, values: typed, span: node.span };
}

export function checkUpdate(scope: Scope, node: syntax.Statement & { kind: "update" }): Statement {
  const target = checkPlace(scope, node.target);
  const step = checkStep(scope, target.types[0], node.target, { operator: node.operator, operand: node.value }, true);
  return step ? { kind: "update", target, ...step } : { kind: "evaluate", value: unknownAt(node.span) };
}
