/** Literals of arrays and structs. */
import type * as syntax from "../cst/syntax";
import type { Field, StructType } from "../language/types";
import { UNKNOWN, unknownAt } from "./checker";
import { checkAs, checkInVain, checkValue } from "./expressions";

import { findField } from "./members";
import { constructionHelp } from "./names";
import type { Expression } from "./program";
import type { Scope } from "./scope";
import { closest } from "./spelling";
import { arrayType, checkLength, EMPTY_LIST_HELP, typeNamed } from "./type-syntax";
import { firstNames, listed } from "./wording";

type Syntax<Kind> = syntax.Expression & { kind: Kind };

export function checkArray(scope: Scope, { elements: nodes, span }: Syntax<"array">): Expression {
  const { checker } = scope;
  if (nodes.length === 0) return checker.error(span, "an array needs at least one element", { help: EMPTY_LIST_HELP });
  const first = checkValue(scope, nodes[0]);
  let [type] = first.types;
  const details = { related: [{ span: nodes[0].span, message: `the first element is ${type.name}` }] };
  const elements = nodes.map((node, i) => {
    const element = i === 0 ? first : checkAs(scope, node, type, details);
    // After one mismatch it is unclear which type was meant, and the rest would only repeat it.
    if (element.types[0] !== type) type = UNKNOWN;
    return element;
  });
  return { kind: "array", elements, types: [arrayType(checker, type, nodes.length, span)], span };
}

export function checkRepeat(scope: Scope, node: Syntax<"repeat">): Expression {
  const { span } = node;
  const value = checkValue(scope, node.value);
  const type = arrayType(scope.checker, value.types[0], checkLength(scope, node.count), span);
  return { kind: "repeat", value, types: [type], span };
}

/** A stray field that is likely a misspelling of a missing one is a single mistake. */
function reportFields(
  { checker }: Scope,
  node: Syntax<"struct">,
  type: StructType,
  given: Map<Field, syntax.Name>,
): void {
  const isMissing = (field: Field): boolean => !given.has(field);
  for (const { name } of node.fields) {
    if (findField(type, name.text) || !checker.isNewMiss(name, { kind: "field", owner: type })) continue;
    const missing = checker.maySearch() ? type.fields.filter(isMissing).map((field) => field.name) : [];
    const meant = findField(type, (missing.length === 1 ? missing[0] : closest(name.text, missing)) ?? "");
    if (meant) given.set(meant, name);
    const fields = listed(
      firstNames(type.fields, () => true),
      type.fields.length,
    );
    const help = meant ? `did you mean \`${meant.name}\`?` : `it has ${fields || "no fields"}`;
    checker.error(name.span, `${type.name} has no field \`${name.text}\``, { help });
  }
  const count = type.fields.length - given.size;
  if (count === 0) return;
  const fields = `field${count > 1 ? "s" : ""} ${listed(firstNames(type.fields, isMissing), count)}`;
  const help = "a struct literal gives every field a value";
  checker.error(node.name.span, `this ${type.name} lacks the ${fields}`, { help });
}

export function checkStruct(scope: Scope, node: Syntax<"struct">): Expression {
  const { checker } = scope;
  const { name, span } = node;
  const owner = typeNamed(checker, name);
  if (owner.kind !== "struct") {
    if (owner !== UNKNOWN)
      checker.error(name.span, `\`${name.text}\` is not a struct`, { help: constructionHelp(owner) });
    checkInVain(
      scope,
      node.fields.map((field) => field.value),
    );
    return unknownAt(span);
  }

  const given = new Map<Field, syntax.Name>();
  const fields = node.fields.flatMap(({ name, value }) => {
    const field = findField(owner, name.text);
    if (!field) {
      checkInVain(scope, [value]);
      return [];
    }
    checker.found(name.span, { kind: "field", owner, field });
    const first = given.get(field);
    if (first)
      checker.error(name.span, `the field \`${name.text}\` is given twice`, {
        related: [{ span: first.span, message: "first given here" }],
      });
    given.set(field, first ?? name);
    const related = [{ span: field.span, message: `the field is ${field.type.name}` }];
    return { field, value: checkAs(scope, value, field.type, { related }) };
  });
  reportFields(scope, node, owner, given);
  return { kind: "struct", fields, types: [owner], span };
}
