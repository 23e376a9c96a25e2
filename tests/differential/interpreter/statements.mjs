import { evaluate, evaluateAll, locate } from "./expressions.mjs";
import { binary, scalar } from "./numbers.mjs";
import { Jump, Unspecified } from "./outcomes.mjs";
import { copy, elementsOf, isAggregate, isSame } from "./values.mjs";

/** Runs a block in a scope of its own, and returns the values of its last statement. */
export function runBlock({ statements }, outer) {
  const scope = outer.inner();
  let values = [];
  for (const statement of statements) {
    scope.machine.spend();
    values = STATEMENTS[statement.kind](statement, scope) ?? [];
  }
  return values;
}

/** Returns the kind of the jump that ended the block, if it is one of `kinds`. */
function runUntil(kinds, block, scope) {
  try {
    scope.machine.spend();
    runBlock(block, scope);
  } catch (thrown) {
    if (thrown instanceof Jump && kinds.includes(thrown.kind)) return thrown.kind;
    throw thrown;
  }
}

const breaks = (block, scope) => runUntil(["break", "continue"], block, scope) === "break";

/** Makes a function or closure into a JavaScript function from arguments to results. */
export function routine({ parameters, results, body, isInferred }, outer) {
  return (values) => {
    const scope = outer.inner();
    parameters.forEach(({ name }, index) => scope.declare(name.text, values[index], false));
    if (isInferred) return runBlock(body, scope).map(copy);
    const variables = results.map(({ name }) => scope.declare(name.text, undefined, false));
    runUntil(["return"], body, scope);
    return variables.map((variable) => copy(variable.load()));
  };
}

/** The language does not say when, between its evaluation and the first store, an aggregate is copied. */
function assign({ targets, values: expressions }, scope) {
  const isCopied = (target) => target.kind !== "name" || scope.find(target.name.text)?.isLocal === false;
  const values = [];
  const copies = [];
  for (const expression of expressions) {
    for (const value of evaluateAll([expression], scope)) {
      copies.push(isAggregate(value) && isCopied(targets[values.length]) ? copy(value) : undefined);
      values.push(value);
    }
  }
  targets.forEach((target, index) => {
    const place = locate(target, scope) ?? scope.declare(target.name.text);
    if (index === 0 && copies.some((early, at) => early && !isSame(early, values[at]))) {
      throw new Unspecified("an aggregate that changes before it is assigned");
    }
    place.store(copies[index] ?? values[index]);
  });
}

function* turnsOf({ source, end }, scope) {
  const first = evaluate(source, scope);
  if (end) {
    const limit = evaluate(end, scope).value;
    for (let value = first.value; value < limit; value += 1n) yield scalar(first.type, value);
  } else {
    for (const element of elementsOf(first)) yield element.load();
  }
}

function jump({ kind }) {
  throw new Jump(kind);
}

const STATEMENTS = {
  assign,
  update({ target, operator, value }, scope) {
    const place = locate(target, scope);
    place.store(binary(operator, place.load(), evaluate(value, scope)));
  },
  expression: ({ values }, scope) => evaluateAll(values, scope),
  while({ condition, step, body }, scope) {
    while (evaluate(condition, scope).value) {
      if (breaks(body, scope) || (step && breaks(step, scope))) break;
    }
  },
  for(loop, scope) {
    for (const value of turnsOf(loop, scope)) {
      const turn = scope.inner();
      turn.declare(loop.name.text, value);
      if (breaks(loop.body, turn)) break;
    }
  },
  closure({ name, closure }, scope) {
    scope.declare(name.text, routine(closure, scope));
  },
  break: jump,
  continue: jump,
  return: jump,
};
