/** Holding a value against the type that its place needs. */
import type * as syntax from "../cst/syntax";
import { BOOL, F32, F64, I64, type NumberType, STRING, type Type, U8 } from "../language/types";
import { type Details, UNKNOWN } from "./checker";
import { BUILT_IN_CONSTANTS } from "./constants";
import type { Expression } from "./program";
import type { Scope } from "./scope";
import { quote } from "./wording";

export function fits(found: Type, wanted: Type): boolean {
  return found === wanted || found === UNKNOWN || wanted === UNKNOWN;
}

export function isNumber(type: Type): type is NumberType {
  return type.kind === "integer" || type.kind === "float";
}

/** A number literal as it would be written in another type, where that keeps its value. */
export function respelled(node: syntax.Expression, type: Type): string | undefined {
  if (node.kind === "unary" && node.operator.text === "-" && node.operand.kind === "number") {
    const magnitude = type.kind === "integer" && !type.signed ? undefined : respelled(node.operand, type);
    return magnitude && `-${magnitude}`;
  }
  if (node.kind !== "number" || !isNumber(type)) return undefined;
  const suffix = type === I64 || type === F32 ? "" : type.name;
  if (type.kind === "float")
    return /^0[xb]/i.test(node.digits) ? undefined : `${node.digits}${node.isFloat ? "" : ".0"}${suffix}`;
  const digits = node.digits.replace(/\.0+$/, "");
  return (digits !== node.digits || !node.isFloat) && Number(digits) <= type.max ? digits + suffix : undefined;
}

/** How to get from the type that was found to the one that is wanted. */
export function conversionHelp(node: syntax.Expression, found: Type, wanted: Type): string | undefined {
  const text = quote(node);
  if (isNumber(wanted) && (isNumber(found) || found === BOOL)) {
    if (wanted === F64 && BUILT_IN_CONSTANTS.has(text)) return `write \`f64::${text}\``;
    const literal = respelled(node, wanted);
    return `${literal ? `write \`${literal}\`, or ` : ""}convert it: \`${text}.${wanted.name}()\``;
  }
  if (wanted === BOOL && isNumber(found)) {
    return `compare it: \`${text} != ${found.kind === "float" ? "0.0" : "0"}${found === I64 || found === F32 ? "" : found.name}\``;
  }
  if (wanted === U8 && found === STRING) return `take one byte of it: \`${text}[0]\``;
  if (wanted.kind === "enum" && node.kind === "path" && node.owner.text === wanted.name) {
    return `\`${text}\` is only the tag; to build a value, call it: \`${text}(...)\``;
  }
  if (wanted === I64 && found.kind === "enum") return `its tag is \`${text}.type\``;
  if (!("element" in found && "element" in wanted) || found.element !== wanted.element) return undefined;
  if (wanted.kind === "pointer") return `make a pointer of it: \`${text}.unsized()\``;
  if (wanted.kind === "slice") return `make a slice of it: \`${text}[${found.kind === "array" ? ".." : "0..length"}]\``;
  return undefined;
}

/** Gives a single value the type that is wanted, reporting it if it has another. */
export function conform(
  scope: Scope,
  node: syntax.Expression,
  value: Expression,
  wanted: Type,
  details?: Details,
): Expression {
  const { checker } = scope;
  if (checker.endless.has(value)) return { ...value, types: [wanted] };
  const [found] = value.types;
  if (!fits(found, wanted)) {
    const help = details?.help ?? conversionHelp(node, found, wanted);
    checker.error(node.span, `type mismatch: expected ${wanted.name}, found ${found.name}`, { ...details, help });
  }
  return value;
}
