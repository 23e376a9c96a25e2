import { typedArrayName } from "./typed-arrays";

/** Why a value cannot cross. It gathers the path to the value on its way out, and never reaches the user as it is. */
export class Refusal {
  path = "";

  constructor(
    readonly kind: TypeErrorConstructor | RangeErrorConstructor,
    readonly reason: string,
  ) {}
}

export function describeValue(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (typeof value === "number") return `the number ${value}`;
  const kind = typedArrayName(value) ?? (Array.isArray(value) ? "array" : typeof value);
  return `${/^[aoI]/.test(kind) ? "an" : "a"} ${kind}`;
}

export function wrongType(expected: string, value: unknown): Refusal {
  return new Refusal(TypeError, `must be ${expected}, not ${describeValue(value)}`);
}

/** Notes that a refused value was at `step` of its holder. Other errors pass unchanged, here and in `explain`. */
export function within(error: unknown, step: string | number): unknown {
  if (error instanceof Refusal) error.path = (typeof step === "number" ? `[${step}]` : `.${step}`) + error.path;
  return error;
}

/** The error for the user, such as "mix: parameter `voices[2].gain` must be a number (f32), not a string". */
export function explain(error: unknown, subject: string, name: string): unknown {
  return error instanceof Refusal ? new error.kind(`${subject} \`${name}${error.path}\` ${error.reason}`) : error;
}
