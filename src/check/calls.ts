/** Calls of functions, closures and variants. */
import type * as syntax from "../cst/syntax";
import type { Span } from "../diagnostics/diagnostic";
import { positionAt } from "../diagnostics/position";
import { I64, STRING, type Type } from "../language/types";
import { didYouMean, isCallable } from "./candidates";
import { type Details, UNKNOWN, unknownAt } from "./checker";
import { checkClosureArgument, findClosure, signatureOf, useClosure } from "./closures";
import { checkAs, checkInVain, checkValue } from "./expressions";
import { FOREIGN_FUNCTIONS, FOREIGN_METHODS } from "./habits";
import { BUILT_IN_FUNCTIONS, findVariant, hasMethod } from "./members";
import { checkMethodCall } from "./methods";
import { checkPath, constructionHelp, reportUnknown, variantHelp } from "./names";
import type { Closure, ClosureArgument, ClosureParameter, Expression, FunctionSymbol } from "./program";
import type { Scope } from "./scope";
import { typeNamed } from "./type-syntax";
import { counted, quote, showHead, showType } from "./wording";

export type CallSyntax = syntax.Expression & { kind: "call" };
type Callee = FunctionSymbol | Closure | ClosureParameter;

/** Reports a wrong number of arguments, and checks what is inside them. */
export function hasCount(
  scope: Scope,
  node: CallSyntax,
  name: syntax.Name,
  count: number,
  explain: () => Details,
): boolean {
  const given = node.arguments.length;
  if (given === count) return true;
  const message = `\`${name.text}\` takes ${counted(count, "argument")}, but is given ${given === 0 ? "none" : given}`;
  scope.checker.error(name.span, message, explain());
  checkInVain(scope, node.arguments);
  return false;
}

function noteCall({ checker, state }: Scope, callee: FunctionSymbol, span: Span): void {
  if (!state.symbol) return;
  const calls = checker.calls.get(state.symbol) ?? new Map<FunctionSymbol, Span>();
  if (!calls.has(callee)) checker.calls.set(state.symbol, calls.set(callee, span));
}

/** `checked` are the leading arguments that are checked already; `skipped` of them, the receiver, are not in `node`. */
export function callTo(
  scope: Scope,
  node: CallSyntax,
  name: syntax.Name,
  callee: Callee,
  checked: readonly Expression[] = [],
  skipped = checked.length,
): Expression {
  const { span } = name;
  if (callee.kind === "function") {
    scope.checker.found(span, callee);
    noteCall(scope, callee, span);
  } else {
    useClosure(scope, callee, span);
  }
  const signature = signatureOf(callee);
  const { parameters, results: types } = signature;
  const explain = (): Details => ({
    help: `it is declared as \`${callee.kind === "closureParameter" ? showType(signature) : showHead(callee)}\``,
  });
  if (!hasCount(scope, node, name, parameters.length - skipped, explain)) return unknownAt(span);

  const isOwn = callee.kind === "closure" || (callee.kind === "function" && !callee.isLibrary);
  const args = parameters.map((type, i): Expression | ClosureArgument => {
    if (i < checked.length) return checked[i];
    const argument = node.arguments[i - skipped];
    if (type.kind === "signature") return checkClosureArgument(scope, argument, type);
    const related = isOwn ? [{ span: callee.parameters[i].span, message: `the parameter is ${type.name}` }] : undefined;
    return checkAs(scope, argument, type, { related });
  });
  return { kind: "call", callee, arguments: args, types, span };
}

function callBuiltIn(scope: Scope, node: CallSyntax, name: syntax.Name, signature: string): Expression {
  const { span } = name;
  const isPanic = name.text === "panic";
  scope.checker.found(span, { kind: "builtIn", signature });
  if (!hasCount(scope, node, name, isPanic ? 1 : 0, () => ({ help: `it is declared as \`${signature}\`` })))
    return unknownAt(span);
  if (!isPanic) return { kind: "constant", value: BigInt(positionAt(span.file, span.start).line), types: [I64], span };
  const message = checkAs(scope, node.arguments[0], STRING);
  const panic: Expression = { kind: "intrinsic", name: "panic", arguments: [message], types: [], span };
  scope.checker.endless.add(panic);
  return panic;
}

function unknownFunctionHelp(scope: Scope, node: CallSyntax, name: string, receiver: Type): string | undefined {
  const { checker } = scope;
  const method = [name, FOREIGN_METHODS.get(name)].find((text) => text && hasMethod(checker, receiver, text));
  if (method && receiver !== UNKNOWN) {
    if ((method === "print" || method === "println") && node.arguments.length > 1)
      return `\`${method}\` is a method, with no formatting: write \`"x is ".print() x.${method}()\``;
    const [first, ...rest] = node.arguments.slice(0, 4).map(quote);
    return `\`${method}\` is a method: write \`${first}.${method}(${rest.join(", ")})\``;
  }
  return (
    FOREIGN_FUNCTIONS.get(name) ??
    variantHelp(checker, name) ??
    didYouMean(checker, name, { kind: "value", scope }, isCallable)
  );
}

function callNamed(scope: Scope, node: CallSyntax, name: syntax.Name): Expression {
  const { checker } = scope;
  const { text, span } = name;
  const callee = findClosure(scope, name) ?? checker.functions.get(text);
  if (callee) return callTo(scope, node, name, callee);
  const signature = BUILT_IN_FUNCTIONS.get(text);
  if (signature) return callBuiltIn(scope, node, name, signature);

  const [receiver = UNKNOWN] = checkInVain(scope, node.arguments)[0]?.types ?? [];
  const value = scope.find(text) ?? checker.constants.get(text);
  const type = checker.types.get(text);
  if (value && "type" in value) {
    if (value.type === UNKNOWN) return unknownAt(span);
    const help = "element" in value.type ? `to index it, write \`${text}[...]\`` : undefined;
    return checker.error(span, `\`${text}\` is not a function`, { label: `this is ${value.type.name}`, help });
  }
  if (type && !checker.excused.has(text))
    return checker.error(span, `\`${text}\` is a type, not a function`, { help: constructionHelp(type) });
  return reportUnknown(scope, name, "function", () => unknownFunctionHelp(scope, node, text, receiver));
}

function callPath(scope: Scope, node: CallSyntax, path: syntax.Expression & { kind: "path" }): Expression {
  const { checker } = scope;
  const { name } = path;
  const owner = typeNamed(checker, path.owner);
  const callee = checker.members.get(owner)?.get(`::${name.text}`);
  if (callee) return callTo(scope, node, name, callee);

  const variant = findVariant(owner, name.text);
  if (!variant) {
    checkInVain(scope, node.arguments);
    if (owner === UNKNOWN || checkPath(scope, path).types[0] === UNKNOWN) return unknownAt(name.span);
    return checker.error(name.span, `\`${quote(path)}\` is a constant, not a function`, {
      help: "remove the brackets",
    });
  }
  checker.found(name.span, { kind: "variant", owner, variant });
  const message = variant.payload ? `its payload is ${variant.payload.name}` : "it has no payload";
  const details = { related: [{ span: variant.span, message }] };
  const isRight = hasCount(scope, node, name, variant.payload ? 1 : 0, () => details);
  const payload = isRight && variant.payload ? checkAs(scope, node.arguments[0], variant.payload, details) : undefined;
  return { kind: "variant", variant, payload, types: [owner], span: node.span };
}

export function checkCall(scope: Scope, node: CallSyntax): Expression {
  const { callee } = node;
  if (callee.kind === "name") return callNamed(scope, node, callee.name);
  if (callee.kind === "path") return callPath(scope, node, callee);
  if (callee.kind === "field") return checkMethodCall(scope, node, callee);
  const [type] = checkValue(scope, callee).types;
  checkInVain(scope, node.arguments);
  if (type === UNKNOWN) return unknownAt(node.span);
  const help = "only a function, a method or a closure can be called; to multiply, write `*`";
  return scope.checker.error(callee.span, `a value of type ${type.name} cannot be called`, { help });
}
