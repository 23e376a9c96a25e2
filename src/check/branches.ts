/** `if`, and the agreement of branches that it shares with `match`. */
import type * as syntax from "../cst/syntax";
import type { Span } from "../diagnostics/diagnostic";
import { BOOL, type Type } from "../language/types";
import { UNKNOWN } from "./checker";
import { checkAs } from "./expressions";
import { conversionHelp, fits } from "./mismatch";
import type { Block, Expression, ExpressionForm } from "./program";
import type { Scope } from "./scope";
import { checkBlock, tailOf } from "./statements";
import { showTypes } from "./wording";

/** Where a block's values are, or where they are missing. */
export function valueSpan(node: syntax.Block): Span {
  return node.statements.at(-1)?.span ?? node.span;
}

export function valueTypes(block: Block): Type[] {
  return block.values.flatMap((value) => value.types);
}

/** Two lists of types agree, or one is unknown and could have been any number of values. */
export function agree(found: readonly Type[], wanted: readonly Type[]): boolean {
  if ([found, wanted].some((types) => types.length === 1 && types[0] === UNKNOWN)) return true;
  return found.length === wanted.length && found.every((type, i) => fits(type, wanted[i]));
}

/** The help for a block that ends in one value of the wrong type. */
export function tailHelp(node: syntax.Block, found: readonly Type[], wanted: readonly Type[]): string | undefined {
  return found.length === 1 && wanted.length === 1 ? conversionHelp(tailOf(node)[0], found[0], wanted[0]) : undefined;
}

/** Collects the branches of one `if` or `match`, and works out what it yields. */
export class Branches {
  /** The first branch that ends. */
  private model?: { readonly types: Type[]; readonly span: Span };
  private isFaulty = false;

  constructor(
    private readonly scope: Scope,
    private readonly isUsed: boolean,
  ) {}

  add(node: syntax.Block, inner: Scope = this.scope.inner()): Block {
    const { block, isEndless } = checkBlock(inner, node, this.isUsed ? "yielded" : "dropped");
    if (isEndless) return block;
    const types = valueTypes(block);
    const span = valueSpan(node);
    const model = (this.model ??= { types, span });
    if (!this.isFaulty && !agree(types, model.types)) {
      this.scope.checker.error(
        span,
        `the branches disagree: expected ${showTypes(model.types)}, found ${showTypes(types)}`,
        {
          related: [{ span: model.span, message: `this branch gives ${showTypes(model.types)}` }],
          help: tailHelp(node, types, model.types),
        },
      );
      this.isFaulty = true;
    }
    return block;
  }

  /** `isComplete` says that one of the branches is always taken. */
  finish(form: ExpressionForm, span: Span, isComplete: boolean): Expression {
    const expression = Object.assign(form, { types: this.isFaulty ? [UNKNOWN] : (this.model?.types ?? []), span });
    if (isComplete && !this.model) this.scope.checker.endless.add(expression);
    return expression;
  }
}

export function keywordSpan({ kind, span }: syntax.Expression): Span {
  return { file: span.file, start: span.start, end: span.start + kind.length };
}

export function checkIf(scope: Scope, node: syntax.Expression & { kind: "if" }, isUsed: boolean): Expression {
  const branches = new Branches(scope, isUsed);
  const arms = node.arms.map((arm) => ({
    condition: checkAs(scope, arm.condition, BOOL),
    body: branches.add(arm.body),
  }));
  const otherwise = node.otherwise && branches.add(node.otherwise);
  const expression = branches.finish({ kind: "if", arms, otherwise }, keywordSpan(node), otherwise !== undefined);
  if (otherwise || expression.types.length === 0) return expression;
  if (expression.types[0] !== UNKNOWN) {
    const help = "add `else { ... }` with the value for the other case";
    scope.checker.error(expression.span, "an `if` that gives a value needs an `else`", { help });
  }
  return { ...expression, types: [UNKNOWN] };
}
