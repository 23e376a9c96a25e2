/** Unary and binary operators. */
import type * as syntax from "../cst/syntax";
import { isInDomain, type Operation, OPERATIONS, resultType } from "../language/operations";
import { BOOL, F64, I64, STRING, type Type } from "../language/types";
import { UNKNOWN, unknownAt } from "./checker";
import { checkAs, checkOperand, checkValue } from "./expressions";
import { checkNumber } from "./literals";
import { conform, conversionHelp, isNumber, respelled } from "./mismatch";
import type { Expression, Step } from "./program";
import type { Scope } from "./scope";
import { quote } from "./wording";

function operatorsTaking(count: number): (operator: syntax.Name) => Operation {
  const rows = OPERATIONS.filter((operation) => operation.operator && operation.parameters.length === count - 1);
  const table = new Map(rows.map((operation) => [operation.operator, operation]));
  return ({ text }) => {
    const operation = table.get(text);
    if (!operation) throw new Error(`no operation is written ${text}`);
    return operation;
  };
}

const unaryOperation = operatorsTaking(1);
const binaryOperation = operatorsTaking(2);

const LOGICAL_FORMS: Readonly<Record<string, string>> = { "&": "&&", "|": "||", "^": "!=" };

function domainHelp(operator: string, type: Type, left: string): string | undefined {
  const isEquality = operator === "==" || operator === "!=";
  if (type.kind === "enum" && isEquality)
    return `compare its tag, as in \`${left}.type ${operator} ${type.name}::variant\`, or use \`match\``;
  if (type === STRING && isEquality) return "to test for equal text, write `a.len() == b.len() && a.starts_with(b)`";
  if (type.kind === "slice" && operator === "+") return `to add elements to a slice, write \`${left}.append(...)\``;
  if (type === BOOL)
    return LOGICAL_FORMS[operator]
      ? `for bools, write \`${LOGICAL_FORMS[operator]}\``
      : `convert it: \`${left}.i64()\``;
  if (type.kind === "float")
    return operator === "^" ? `for a power, write \`${left}.powf(...)\`` : `convert it: \`${left}.i64()\``;
  return "operators work on numbers and bools only";
}

function refuseOperand(scope: Scope, operator: syntax.Name, type: Type, node?: syntax.Expression): Expression {
  const help = domainHelp(operator.text, type, node ? quote(node) : "(...)");
  return scope.checker.error(operator.span, `\`${operator.text}\` does not work on ${type.name}`, { help });
}

export function checkUnary(scope: Scope, node: syntax.Expression & { kind: "unary" }): Expression {
  const { operator, span } = node;
  if (operator.text === "-" && node.operand.kind === "number" && span.end === node.operand.span.end) {
    return checkNumber(scope.checker, node.operand, span);
  }
  const operation = unaryOperation(operator);
  const operand = checkValue(scope, node.operand);
  const { types } = operand;
  if (types[0] === UNKNOWN) return unknownAt(span);
  if (!isInDomain(types[0], operation.domain)) return refuseOperand(scope, operator, types[0], node.operand);
  return { kind: "operation", operation, operands: [operand], types, span: operator.span };
}

/** Whether converting the left operand, and not the right, is the likelier mend. */
function prefersLeft(
  left: syntax.Expression | undefined,
  leftType: Type,
  right: syntax.Expression,
  rightType: Type,
): boolean {
  if (!isNumber(leftType) || !isNumber(rightType) || leftType === F64) return false;
  if (left && respelled(left, rightType) && (rightType.kind === "float" || right.kind !== "number")) return true;
  return !respelled(right, leftType) && leftType.kind === "integer" && rightType.kind === "float";
}

/** One operator and its right operand. `left` is unset after the first step of a chain. */
export function checkStep(
  scope: Scope,
  type: Type,
  left: syntax.Expression | undefined,
  { operator, operand: right }: syntax.BinaryStep,
  isUpdate = false,
): Step | undefined {
  const { checker } = scope;
  const operation = binaryOperation(operator);
  const operand = checkOperand(scope, right);
  const isShift = operation.parameters[0] === "anyInteger";
  const [found = isShift ? I64 : type] = operand.types;
  if (type === UNKNOWN || found === UNKNOWN) return undefined;

  if (!isInDomain(type, operation.domain)) {
    refuseOperand(scope, operator, type, left);
  } else if (isShift ? found.kind === "integer" : found === type) {
    const typed = operand.types.length > 0 ? operand : conform(scope, right, operand, found);
    return { operation, operand: typed, span: operator.span };
  } else if (isShift) {
    checker.error(right.span, `a shift count is an integer, but this is ${found.name}`, {
      help: conversionHelp(right, found, I64),
    });
  } else {
    const leftHelp = left ? conversionHelp(left, type, found) : `convert the left side: \`(...).${found.name}()\``;
    checker.error(right.span, `type mismatch: expected ${type.name}, found ${found.name}`, {
      label: `both sides of \`${operator.text}${isUpdate ? "=" : ""}\` must have one type`,
      related: left && [{ span: left.span, message: `this is ${type.name}` }],
      help: !isUpdate && prefersLeft(left, type, right, found) ? leftHelp : conversionHelp(right, found, type),
    });
  }
  return undefined;
}

export function checkBinary(scope: Scope, node: syntax.Expression & { kind: "binary" }): Expression {
  let value = checkOperand(scope, node.first);
  let left: syntax.Expression = node.first;
  for (let i = 0; i < node.steps.length;) {
    const { operator } = node.steps[i];
    const { span } = operator;
    if (operator.text === "&&" || operator.text === "||") {
      const operands = [conform(scope, left, value, BOOL)];
      for (; node.steps[i]?.operator.text === operator.text; i++)
        operands.push(checkAs(scope, node.steps[i].operand, BOOL));
      value = { kind: "logical", operator: operator.text, operands, types: [BOOL], span };
    } else {
      if (value.types.length === 0) value = scope.checker.error(left.span, "this never gives a value to work with");
      const steps: Step[] = [];
      let [type] = value.types;
      for (; i < node.steps.length && !["&&", "||"].includes(node.steps[i].operator.text); i++) {
        const step = checkStep(scope, type, i === 0 ? left : undefined, node.steps[i]);
        type = step ? resultType(step.operation, type) : UNKNOWN;
        if (step) steps.push(step);
      }
      value = type === UNKNOWN ? unknownAt(span) : { kind: "chain", first: value, steps, types: [type], span };
    }
    if (i < node.steps.length) left = { ...node, span: { ...node.span, end: node.steps[i - 1].operand.span.end } };
  }
  return value;
}
