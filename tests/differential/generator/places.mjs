/** A place is `{ text, type, storage, views }`, with `variable` set if it is a whole variable. */
import { callFor } from "./calls.mjs";
import { edgeLiteral, scalar } from "./scalars.mjs";
import { isBrief } from "./text.mjs";
import { I64, isScalar, isSequence, reaches } from "./types.mjs";

/** Mostly valid. The generator tries to leave no slice empty. */
function index(scope, { text, type }) {
  const { random, grows } = scope;
  const any = () => scalar(scope.deeper(), I64);
  if (scope.dares()) return random.chance(0.8) ? any() : edgeLiteral(random, I64);
  const length = type.length ?? (isBrief(text) ? `${text}.len()` : 1);
  return random.choose({
    fixedIndex: [4, () => `${random.between(0, (type.length ?? 1) - 1)}`],
    lastIndex: [1, () => `${length} - 1`],
    middleIndex: [type.length ? 0 : 1, () => `${length} / 2`],
    wrappedIndex: [2 * grows, () => `${any()}.rem_euclid(${length})`],
    maskedIndex: [grows, () => `${any()} & (${length} - 1)`],
  });
}

/** The rank of the storage that holds a sequence's elements. */
export const elementStorage = ({ type, storage, views }) => (type.kind === "slice" ? views : storage);

function descend(scope, from, accept) {
  const { type, text, storage, views } = from;
  const members = type.kind === "struct" ? type.members.filter((member) => reaches(member.type, accept)) : [];
  const goesOn = members.length > 0 || (isSequence(type) && reaches(type.element, accept));
  if (accept(type) && (!goesOn || scope.random.chance(0.6))) return from;
  const member = scope.random.pick(members);
  const next = member
    ? { text: `${text}.${member.name}`, type: member.type, storage, views }
    : { text: `${text}[${index(scope, from)}]`, type: type.element, storage: elementStorage(from), views };
  return descend(scope, next, accept);
}

/** Recent variables are likelier, so that what one statement makes the next one uses. */
function pickRecent(random, variables) {
  return random.pick(random.chance(0.5) ? variables.slice(-2) : variables);
}

/**
 * Finds a place whose type `accept` wants, within a variable that `allows` lets through.
 * A variable that `isPayload` stands for a payload whose variant has just been tested.
 */
export function place(scope, accept, allows = () => true) {
  const { random } = scope;
  const usable = scope.variables.filter((variable) => allows(variable) && reaches(variable.type, accept));
  const own = usable.filter(({ type }) => !type.isHost);
  const variable = pickRecent(random, own.length > 0 && random.chance(0.9) ? own : usable);
  if (!variable) return undefined;
  const { name, type, storage, views, isPayload } = variable;
  const made =
    !isScalar(type) &&
    !accept(type) &&
    !type.isHost &&
    scope.grows &&
    random.chance(0.05) &&
    callFor(scope.deeper(), [type], views);
  if (made) return descend(scope, { text: made, type, storage: scope.rank, views }, accept);
  return descend(scope, { text: name, type, storage, views, variable: isPayload ? undefined : variable }, accept);
}

export function target(scope, accept) {
  return place(
    scope,
    (type) => !type.isHost && accept(type),
    (variable) => !variable.isFrozen,
  );
}

/** The brackets of a slicing. */
export function range(scope, { text, type }) {
  const { random } = scope;
  const any = () => scalar(scope.deeper(), I64);
  if (scope.dares())
    return random.pick([() => `[${any()}..]`, () => `[..${any()}]`, () => `[${any()}..${any()}]`, () => "[0..0]"])();
  if (type.kind === "array") {
    const low = random.between(0, Math.min(2, type.length - 1));
    const high = random.between(low + 1, Math.min(type.length, low + 4));
    return type.length > 9
      ? `[${low}..${high}]`
      : random.pick(["[..]", `[${low}..]`, `[..${high}]`, `[${low}..${high}]`]);
  }
  if (!isBrief(text)) return random.pick(["[..]", "[..1]"]);
  return random.choose({
    wholeRange: [3, () => "[..]"],
    upperRange: [2, () => `[${text}.len() / 2..]`],
    lowerRange: [1, () => `[..(${text}.len() + 1) / 2]`],
    grownRange: [1, () => `[..${text}.cap().min(6)]`],
    computedRange: [scope.grows, () => `[${any()}.rem_euclid(${text}.len())..]`],
  });
}
