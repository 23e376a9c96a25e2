import { BOOL, I64, NUMBER_TYPES, type Type } from "./types";

/** The types that an operation's first operand may have. */
export type Domain = "primitive" | "number" | "integer" | "signed" | "float" | "bits";

/** A type in a signature: that of the first operand, any integer type, or a fixed one. */
export type Shape = "self" | "anyInteger" | Type;

/** A function of scalars with no effects. The runtime spells it `sarus_<name>_<first operand's type>`. */
export interface Operation {
  readonly name: string;
  /** Set for an operator; the others are methods, called by `name`. */
  readonly operator?: string;
  readonly domain: Domain;
  /** The operands after the first. */
  readonly parameters: readonly Shape[];
  readonly result: "self" | Type;
  /** What must be checked first: an integer divisor is not zero, or two bounds are in order. */
  readonly precondition?: "divisor" | "ordered";
}

type Signature = Omit<Operation, "name" | "operator">;

function operators(symbols: Record<string, string>, signature: Signature): Operation[] {
  return Object.entries(symbols).map(([name, operator]) => ({ name, operator, ...signature }));
}

function methods(names: string, signature: Signature): Operation[] {
  return names.split(/\s+/).map((name) => ({ name, ...signature }));
}

export const OPERATIONS: readonly Operation[] = [
  ...operators({ add: "+", sub: "-", mul: "*" }, { domain: "number", parameters: ["self"], result: "self" }),
  ...operators(
    { div: "/", rem: "%" },
    { domain: "number", parameters: ["self"], result: "self", precondition: "divisor" },
  ),
  ...operators({ and: "&", or: "|", xor: "^" }, { domain: "integer", parameters: ["self"], result: "self" }),
  ...operators({ shl: "<<", shr: ">>" }, { domain: "integer", parameters: ["anyInteger"], result: "self" }),
  ...operators(
    { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" },
    { domain: "primitive", parameters: ["self"], result: BOOL },
  ),
  ...operators({ neg: "-" }, { domain: "number", parameters: [], result: "self" }),
  ...operators({ not: "!" }, { domain: "bits", parameters: [], result: "self" }),
  ...NUMBER_TYPES.flatMap((result) => methods(result.name, { domain: "primitive", parameters: [], result })),
  ...methods("min max", { domain: "number", parameters: ["self"], result: "self" }),
  ...methods("clamp", { domain: "number", parameters: ["self", "self"], result: "self", precondition: "ordered" }),
  ...methods("abs", { domain: "signed", parameters: [], result: "self" }),
  ...methods("rem_euclid", { domain: "signed", parameters: ["self"], result: "self", precondition: "divisor" }),
  ...methods(
    `signum floor ceil trunc round fract recip sqrt cbrt exp exp2 exp_m1 ln ln_1p log2 log10
     sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh to_degrees to_radians`,
    { domain: "float", parameters: [], result: "self" },
  ),
  ...methods("copysign hypot div_euclid powf log atan2", { domain: "float", parameters: ["self"], result: "self" }),
  ...methods("mul_add", { domain: "float", parameters: ["self", "self"], result: "self" }),
  ...methods("powi", { domain: "float", parameters: [I64], result: "self" }),
  ...methods("is_nan is_infinite is_finite is_normal is_subnormal is_sign_positive is_sign_negative", {
    domain: "float",
    parameters: [],
    result: BOOL,
  }),
];

const operationsByName = new Map(OPERATIONS.map((operation) => [operation.name, operation]));

export function operationNamed(name: string): Operation {
  const operation = operationsByName.get(name);
  if (!operation) throw new Error(`no operation is named ${name}`);
  return operation;
}

export function isInDomain(type: Type, domain: Domain): boolean {
  switch (domain) {
    case "primitive":
      return type.kind === "integer" || type.kind === "float" || type.kind === "bool";
    case "number":
      return type.kind === "integer" || type.kind === "float";
    case "signed":
      return type.kind === "float" || (type.kind === "integer" && type.signed);
    case "bits":
      return type.kind === "integer" || type.kind === "bool";
    case "integer":
    case "float":
      return type.kind === domain;
  }
}

export function resultType(operation: Operation, self: Type): Type {
  return operation.result === "self" ? self : operation.result;
}
