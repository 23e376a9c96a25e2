/** The top level: types and function signatures, in whatever order they are written. */
import type * as syntax from "../cst/syntax";
import { components } from "../language/components";
import {
  type EnumType,
  type Field,
  PRIMITIVE_TYPES,
  type StructType,
  type Type,
  type Variant,
} from "../language/types";
import { type Checker, UNKNOWN } from "./checker";
import { findVariant } from "./members";
import type { FunctionSymbol } from "./program";
import { Scope } from "./scope";
import { distinct, resolveHead, resolveType, typeNamed, withinLimits } from "./type-syntax";
import { listed } from "./wording";

type NamedType = StructType | EnumType;
type Member = { -readonly [Key in keyof (Field & Variant)]?: (Field & Variant)[Key] };

export interface DeclaredType {
  readonly type: NamedType;
  readonly members: readonly syntax.Binding[];
}

const PRIMITIVE_NAMES = new Set(PRIMITIVE_TYPES.map((type) => type.name));

export function isMethod(declaration: syntax.FunctionDeclaration): boolean {
  return !declaration.owner && declaration.parameters[0]?.name.text === "self";
}

/** Reports the names that are declared twice, and returns the declarations that lose theirs. */
export function claimNames(checker: Checker, declarations: readonly syntax.Declaration[]): Set<syntax.Declaration> {
  const taken = new Map<string, syntax.Name>();
  const losers = new Set<syntax.Declaration>();
  for (const declaration of declarations) {
    if (declaration.kind === "include" || declaration.kind === "metadata") continue;
    const { name } = declaration;
    if (declaration.kind === "function" && (declaration.owner || isMethod(declaration))) {
      const receiver = declaration.parameters[0]?.type;
      const isOnScalar = !receiver || (receiver.kind === "named" && PRIMITIVE_NAMES.has(receiver.name.text));
      if (isMethod(declaration) && isOnScalar) checker.scalarMethodNames.add(name.text);
      continue;
    }
    const first = taken.get(name.text);
    if (first) {
      checker.declaredTwice(name, first.span);
      checker.excused.add(name.text);
      losers.add(declaration);
    } else if ((declaration.kind === "struct" || declaration.kind === "enum") && PRIMITIVE_NAMES.has(name.text)) {
      checker.error(name.span, `\`${name.text}\` is a built-in type`, {
        help: `give this ${declaration.kind} another name`,
      });
      losers.add(declaration);
    } else {
      taken.set(name.text, name);
    }
  }
  return losers;
}

/** Makes a type with its members' names. Their types come later, since they may need constants that need the tags. */
export function declareType(checker: Checker, node: syntax.StructDeclaration | syntax.EnumDeclaration): DeclaredType {
  const { text: name, span } = node.name;
  const members = distinct(checker, node.kind === "struct" ? node.fields : node.variants);
  const names = members.map((member) => member.name);
  const type: NamedType =
    node.kind === "struct"
      ? { kind: "struct", name, span, fields: names.map(({ text, span }) => ({ name: text, type: UNKNOWN, span })) }
      : {
          kind: "enum",
          name,
          span,
          variants: names.map(({ text, span }, tag) => ({ name: text, tag, payload: undefined, span })),
        };
  if (type.kind === "enum" && members.length === 0)
    checker.error(span, `the enum \`${name}\` needs at least one variant`);
  checker.types.set(name, type);
  checker.found(span, { kind: "type", type });
  return { type, members };
}

function membersOf(type: NamedType): Member[] {
  return type.kind === "struct" ? type.fields : type.variants;
}

function setType(owner: NamedType, member: Member, type: Type): void {
  member[owner.kind === "struct" ? "type" : "payload"] = type;
}

/** The struct or enum whose storage is part of a member's. */
function storedIn(member: Member): NamedType | undefined {
  let type = member.type ?? member.payload;
  while (type?.kind === "array") type = type.element;
  return type?.kind === "struct" || type?.kind === "enum" ? type : undefined;
}

/** Reports types that contain each other, and cuts the links so that the rest can be checked. */
function breakCycle(checker: Checker, cycle: readonly NamedType[]): void {
  const inCycle = new Set<NamedType | undefined>(cycle);
  const links = cycle.flatMap((owner) =>
    membersOf(owner).flatMap((member) => (inCycle.has(storedIn(member)) ? { owner, member } : [])),
  );
  const [{ owner, member }] = links;
  const others = cycle.filter((type) => type !== owner).map((type) => type.name);
  checker.error(member.span ?? owner.span, `\`${owner.name}\` contains itself, so it would have no end`, {
    label: others.length > 0 ? `by way of ${listed(others)}` : undefined,
    help: `refer to it through a slice: \`${member.name}: [${storedIn(member)?.name}]\``,
  });
  for (const link of links) setType(link.owner, link.member, UNKNOWN);
}

/** Gives fields and payloads their types, then refuses those that are endless or past a limit. */
export function completeTypes(checker: Checker, declared: readonly DeclaredType[]): void {
  const scope = Scope.outermost(checker);
  for (const { type: owner, members } of declared) {
    membersOf(owner).forEach((member, i) => {
      if (owner.kind === "struct" || members[i].type) setType(owner, member, resolveType(scope, members[i].type));
    });
    if (owner.kind === "struct") {
      for (const field of owner.fields) checker.found(field.span, { kind: "field", owner, field });
    } else {
      for (const variant of owner.variants) checker.found(variant.span, { kind: "variant", owner, variant });
    }
  }

  const arrays = checker.unmeasured ?? [];
  checker.unmeasured = undefined;
  const types = declared.map(({ type }) => type);
  for (const { members, isCycle } of components(types, (type) => membersOf(type).flatMap((m) => storedIn(m) ?? []))) {
    if (isCycle) breakCycle(checker, members);
    for (const type of members) withinLimits(checker, type, type.span);
  }
  for (const { type, span } of arrays) withinLimits(checker, type, span);
}

function addMember(checker: Checker, owner: Type, key: string, symbol: FunctionSymbol, name: syntax.Name): void {
  if (owner === UNKNOWN) {
    checker.excused.add(name.text);
    return;
  }
  const members = checker.members.get(owner) ?? new Map<string, FunctionSymbol>();
  const first = members.get(key) ?? (key.startsWith("::") ? findVariant(owner, name.text) : undefined);
  if (first) checker.declaredTwice(name, first.span, symbol.name);
  else checker.members.set(owner, members.set(key, symbol));
}

function checkKind(checker: Checker, node: syntax.FunctionDeclaration, symbol: FunctionSymbol): void {
  const closure = symbol.parameters.find((parameter) => parameter.kind === "closureParameter");
  if (closure && node.isExtern) {
    checker.error(closure.span, "an `extern fn` cannot take a closure", {
      help: "closures exist only while compiling",
    });
  } else if (closure && node.inlining !== "always_inline") {
    checker.error(node.name.span, `\`${symbol.name}\` takes a closure, so it must be \`always_inline\``, {
      related: [{ span: closure.span, message: "this parameter is a closure" }],
      help: `write \`always_inline fn ${node.name.text}\``,
    });
  }
  if (node.isExtern && node.body?.statements.length) {
    checker.error(node.body.statements[0].span, "an `extern fn` has no body: the host supplies it", {
      help: "remove either the body or `extern`",
    });
  } else if (!node.isExtern && !node.body) {
    checker.error(node.name.span, `\`${symbol.name}\` has no body`, {
      help: "if the host supplies it, write `extern fn`",
    });
  }
}

/** Makes a function's symbol, with no body yet. The first of each name is the one that calls find. */
export function declareFunction(checker: Checker, node: syntax.FunctionDeclaration, isLibrary = false): FunctionSymbol {
  const { parameters, results } = resolveHead(Scope.outermost(checker), node);
  const [self] = parameters;
  const receiver = isMethod(node) && self.kind === "variable" ? self.type : undefined;
  const owner = node.owner ? typeNamed(checker, node.owner) : receiver;
  const key = `${node.owner ? "::" : "."}${node.name.text}`;
  const symbol: FunctionSymbol = {
    kind: "function",
    name: owner ? owner.name + key : node.name.text,
    parameters,
    results,
    body: { statements: [], values: [] },
    span: node.name.span,
    inlining: node.inlining,
    isExtern: node.isExtern,
    isLibrary,
  };
  checkKind(checker, node, symbol);
  if (owner) addMember(checker, owner, key, symbol, node.name);
  else if (!checker.functions.has(symbol.name)) checker.functions.set(symbol.name, symbol);
  checker.found(symbol.span, symbol);
  return symbol;
}
