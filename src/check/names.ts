/** Names and `Type::name` paths as values, and the errors for those that mean nothing. */
import type * as syntax from "../cst/syntax";
import { sizeOf } from "../language/layout";
import { isInDomain } from "../language/operations";
import { I64, type Type } from "../language/types";
import { didYouMean } from "./candidates";
import { type Checker, type Constant, UNKNOWN, unknownAt } from "./checker";
import { BUILT_IN_CONSTANTS, TYPE_CONSTANTS } from "./constants";
import { FOREIGN_VALUES } from "./habits";
import { BUILT_IN_FUNCTIONS, findVariant, sizeMeaning } from "./members";
import type { Expression } from "./program";
import type { Scope } from "./scope";
import { typeNamed } from "./type-syntax";
import { detachedCallHelp } from "./wording";

function useConstant(checker: Checker, name: syntax.Name, constant: Constant): Expression {
  checker.found(name.span, constant);
  const { form, type } = constant;
  if (form.kind === "constant") return { kind: "constant", value: form.value, types: [type], span: name.span };
  return { ...form, types: [type], span: name.span };
}

/** Reports a name once in each function. `help` is asked only if the place of its declaration is not the cause. */
export function reportUnknown(
  scope: Scope,
  name: syntax.Name,
  noun: string,
  help: () => string | undefined,
): Expression {
  const { checker, state } = scope;
  const { text, span } = name;
  if (!checker.isNewMiss(name, { kind: "value", scope }) || state.missing.has(text)) return unknownAt(span);
  const expired = state.expired.get(text);
  const related = expired ? [{ span: expired.span, message: "it is declared in a block that has ended" }] : [];
  state.missing.set(text, related);
  if (expired) {
    return checker.error(span, `\`${text}\` is out of scope here`, {
      related,
      help: expired.kind === "variable" ? "to keep the value, first assign a variable before that block" : undefined,
    });
  }
  return checker.error(span, `unknown ${noun} \`${text}\``, { related, help: help() });
}

function unknownNameHelp(scope: Scope, name: string): string | undefined {
  const { checker, state } = scope;
  if (checker.topLevelVariables.has(name) && state.symbol?.name !== "main") {
    return `a variable at the top level belongs to \`main\`: pass it as an argument, or write \`const ${name} = ...\``;
  }
  return (
    FOREIGN_VALUES.get(name) ??
    variantHelp(checker, name) ??
    didYouMean(checker, name, { kind: "value", scope }, ({ kind }) => kind === "variable" || kind === "constant") ??
    (state.symbol && `a variable must be assigned before it is used: \`${name} = ...\``)
  );
}

/** The help for a variant that is written without its enum. */
export function variantHelp(checker: Checker, name: string): string | undefined {
  if (!checker.maySearch()) return undefined;
  const owner = [...checker.types.values()].find((type) => findVariant(type, name));
  return owner && `a variant is written with its enum: \`${owner.name}::${name}\``;
}

export function checkName(scope: Scope, name: syntax.Name): Expression {
  const { checker } = scope;
  const { text, span } = name;
  const local = scope.find(text);
  if (local?.kind === "variable") {
    checker.found(span, local);
    return { kind: "variable", variable: local, types: [local.type], span };
  }
  if (local) {
    const help = detachedCallHelp(name) ?? "a closure can only be called, or passed to a parameter that is a closure";
    return checker.error(span, `\`${text}\` is a closure, not a value`, { help });
  }
  const constant = checker.constants.get(text) ?? BUILT_IN_CONSTANTS.get(text);
  if (constant) return useConstant(checker, name, constant);

  if (!scope.state.expired.has(text) && !checker.excused.has(text)) {
    if (checker.functions.has(text) || BUILT_IN_FUNCTIONS.has(text)) {
      return checker.error(span, `\`${text}\` is a function, not a value`, {
        help: detachedCallHelp(name) ?? `call it: \`${text}(...)\``,
      });
    }
    const type = checker.types.get(text);
    if (type) {
      return checker.error(span, `\`${text}\` is a type, not a value`, { help: constructionHelp(type) });
    }
  }
  return reportUnknown(scope, name, "name", () => unknownNameHelp(scope, text));
}

/** How a value of a named type is made. */
export function constructionHelp(type: Type): string {
  if (type.kind === "struct")
    return `build one with \`${type.name} { ${type.fields[0] ? `${type.fields[0].name}: ... ` : ""}}\``;
  if (type.kind === "enum") return `build one with \`${type.name}::${type.variants[0]?.name ?? "variant"}(...)\``;
  return type.kind === "bool" ? "compare to get a bool: `x != 0`" : `convert with a method: \`x.${type.name}()\``;
}

function reportUnknownPath(checker: Checker, owner: Type, name: syntax.Name): Expression {
  if (owner === UNKNOWN || !checker.isNewMiss(name, { kind: "path", owner })) return unknownAt(name.span);
  const help = checker.members.get(owner)?.has(`.${name.text}`)
    ? `it is a method: write \`value.${name.text}(...)\``
    : didYouMean(checker, name.text, { kind: "path", owner });
  const noun = owner.kind === "enum" ? "variant or function" : "function or constant";
  return checker.error(name.span, `\`${owner.name}\` has no ${noun} \`${name.text}\``, { help });
}

export function checkPath({ checker }: Scope, node: syntax.Expression & { kind: "path" }): Expression {
  const { name, span } = node;
  const owner = typeNamed(checker, node.owner);
  const variant = findVariant(owner, name.text);
  if (variant) {
    checker.found(name.span, { kind: "variant", owner, variant });
    return { kind: "constant", value: BigInt(variant.tag), types: [I64], span };
  }
  if (name.text === "size") {
    checker.found(name.span, sizeMeaning(owner));
    if (!isInDomain(owner, "primitive")) return { kind: "size", of: owner, types: [I64], span };
    return { kind: "constant", value: BigInt(sizeOf(owner)), types: [I64], span };
  }
  const constant = TYPE_CONSTANTS.get(owner)?.get(name.text);
  if (constant) return useConstant(checker, name, constant);
  if (!checker.members.get(owner)?.has(`::${name.text}`)) return reportUnknownPath(checker, owner, name);
  const path = `${owner.name}::${name.text}`;
  return checker.error(span, `\`${path}\` is a function, not a value`, {
    help: detachedCallHelp(name) ?? `call it: \`${path}(...)\``,
  });
}
