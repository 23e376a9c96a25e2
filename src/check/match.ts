/** `match`: its patterns, and that they cover every value. */
import type * as syntax from "../cst/syntax";
import { type EnumType, I64, type Scalar, type Type, type Variant } from "../language/types";
import { Branches, keywordSpan } from "./branches";
import { didYouMean } from "./candidates";
import { UNKNOWN } from "./checker";
import { constantValue } from "./constants";
import { checkAs, checkValue } from "./expressions";
import { findVariant } from "./members";
import { respelled } from "./mismatch";
import type { Expression, MatchArm } from "./program";
import type { Scope } from "./scope";
import { typeNamed } from "./type-syntax";
import { firstNames, listed } from "./wording";

type VariantPattern = syntax.Pattern & { kind: "variant" };

function refuseVariant({ checker }: Scope, { owner, name, span }: VariantPattern, type: Type): void {
  let help = "a pattern is a literal or `_`; a bare name is always a variant";
  if (owner && checker.types.get(owner.text)?.kind === "enum") help = "match on the enum itself, not on its `.type`";
  else if (checker.constants.has(name.text)) help = `a pattern cannot name a constant: write \`if x == ${name.text}\``;
  else if (type === I64 && checker.maySearch()) {
    const owner = [...checker.types.values()].find((other) => findVariant(other, name.text));
    if (owner)
      help = `\`.type\` and \`${owner.name}::${name.text}\` are only tags; match on a value, such as \`${owner.name}::${name.text}(...)\``;
  }
  checker.error(span, `a variant cannot match a value of type ${type.name}`, { help });
}

function resolveVariant({ checker }: Scope, { owner, name }: VariantPattern, type: EnumType): Variant | undefined {
  const named = owner ? typeNamed(checker, owner) : type;
  if (named !== type) {
    if (owner && named !== UNKNOWN)
      checker.error(owner.span, `type mismatch: expected ${type.name}, found ${named.name}`);
    return undefined;
  }
  const variant = findVariant(type, name.text);
  if (variant) {
    checker.found(name.span, { kind: "variant", owner: type, variant });
  } else if (checker.isNewMiss(name, { kind: "pattern", owner: type })) {
    const help =
      didYouMean(checker, name.text, { kind: "pattern", owner: type }) ??
      "a bare name is always a variant; to match all the rest, write `_`";
    checker.error(name.span, `${type.name} has no variant \`${name.text}\``, { help });
  }
  return variant;
}

/** The first values of `type` that no pattern has, as they would be written; undefined if they are too many to list. */
function missingValues(type: Type, covered: ReadonlySet<Scalar>): string[] | undefined {
  if (type.kind === "enum") return firstNames(type.variants, ({ tag }) => !covered.has(BigInt(tag)));
  if (type.kind === "bool") return [true, false].filter((value) => !covered.has(value)).map(String);
  return undefined;
}

function valueCount(type: Type): number {
  if (type.kind === "enum") return type.variants.length;
  return type.kind === "integer" ? 2 ** type.bits : 2;
}

/** Goes through the patterns of one `match`, keeping track of the values that they have taken. */
class Coverage {
  readonly covered = new Set<Scalar>();
  private hasWildcard = false;
  /** A pattern is wrong, so what it was meant to cover is not known. */
  isFaulty: boolean;

  constructor(
    private readonly scope: Scope,
    private readonly type: Type,
  ) {
    this.isFaulty = type === UNKNOWN;
  }

  get isComplete(): boolean {
    return this.hasWildcard || this.covered.size === valueCount(this.type);
  }

  /** Declares the arm's binding in `inner`. An arm that is never taken has an empty list of values. */
  addArm(patterns: readonly syntax.Pattern[], inner: Scope): Omit<MatchArm, "body"> {
    let values: Scalar[] | undefined = [];
    let binding: MatchArm["binding"];
    for (const pattern of patterns) {
      if (pattern.kind === "wildcard") {
        if (this.hasWildcard) this.warnUnreachable(pattern);
        if (!this.isComplete) values = undefined;
        this.hasWildcard = true;
        continue;
      }
      const variant = pattern.kind === "variant" ? this.variantOf(pattern) : undefined;
      if (pattern.kind === "variant") binding = this.bind(pattern, variant, patterns.length > 1, inner);
      const value = pattern.kind === "literal" ? this.literalOf(pattern.value) : variant && BigInt(variant.tag);
      if (value === undefined) this.isFaulty = true;
      else if (this.hasWildcard || this.covered.has(value)) this.warnUnreachable(pattern);
      else values?.push(value);
      if (value !== undefined) this.covered.add(value);
    }
    return { values, binding };
  }

  private warnUnreachable({ span }: syntax.Pattern): void {
    this.scope.checker.warn(span, "this pattern is never reached", { label: "an earlier pattern takes its values" });
  }

  private variantOf(pattern: VariantPattern): Variant | undefined {
    if (this.type.kind === "enum") return resolveVariant(this.scope, pattern, this.type);
    if (!this.isFaulty) refuseVariant(this.scope, pattern, this.type);
    return undefined;
  }

  private literalOf(node: syntax.Expression): Scalar | undefined {
    const spelling = respelled(node, this.type);
    const help = spelling ? `write \`${spelling}\`` : `this \`match\` is on a value of type ${this.type.name}`;
    const literal = checkAs(this.scope, node, this.isFaulty ? UNKNOWN : this.type, { help });
    return literal.types[0] === this.type ? constantValue(literal) : undefined;
  }

  private bind(
    pattern: VariantPattern,
    variant: Variant | undefined,
    isJoined: boolean,
    inner: Scope,
  ): MatchArm["binding"] {
    const { checker } = this.scope;
    const name = pattern.binding;
    if (!name) return undefined;
    if (variant && !variant.payload) {
      checker.error(name.span, `the variant \`${variant.name}\` has no payload`, {
        help: `write \`${variant.name} =>\``,
      });
    } else if (name.text === "_") {
      return undefined;
    } else if (isJoined && !inner.locals.size) {
      checker.error(name.span, "patterns that are joined by `|` cannot bind a payload", {
        help: "give each variant an arm of its own",
      });
    }
    const variable = inner.declare(name, (!isJoined && variant?.payload) || UNKNOWN);
    return variant && { variable, variant };
  }
}

export function checkMatch(scope: Scope, node: syntax.Expression & { kind: "match" }, isUsed: boolean): Expression {
  const { checker } = scope;
  const subject = checkValue(scope, node.subject);
  let [type] = subject.types;
  if (type !== UNKNOWN && type.kind !== "enum" && type.kind !== "integer" && type.kind !== "bool") {
    const help = "test it with `if` and `else if`";
    checker.error(node.subject.span, `\`match\` needs an enum, an integer or a bool, but this is ${type.name}`, {
      help,
    });
    type = UNKNOWN;
  }

  const coverage = new Coverage(scope, type);
  const branches = new Branches(scope, isUsed);
  const all = node.arms.map(({ patterns, body }) => {
    const inner = scope.inner();
    const { values, binding } = coverage.addArm(patterns, inner);
    return { values, binding, body: branches.add(body, inner) };
  });

  const span = keywordSpan(node);
  if (!coverage.isComplete && !coverage.isFaulty) {
    const missing = missingValues(type, coverage.covered);
    checker.error(
      span,
      `this \`match\` does not cover ${missing ? listed(missing, valueCount(type) - coverage.covered.size) : `every ${type.name}`}`,
      {
        help: missing
          ? `add \`${missing[0]} => ...\`, or \`_ => ...\` for all the rest`
          : "add `_ => ...` for all the rest",
      },
    );
  }
  const arms = coverage.isFaulty ? all : all.filter((arm) => arm.values?.length !== 0);
  return branches.finish({ kind: "match", subject, arms }, span, true);
}
