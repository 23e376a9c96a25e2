/**
 * Shows that a polynomial is at least zero, by replacing its innermost atom with one of that atom's bounds, again and
 * again. Given the entry of a loop, it may stop at what is settled there, and leave that to the loop's guard.
 */
import { allOf, AMPLE, anyOf, atLeastZero, type Conditions, type Entry } from "./conditions";
import type { Knowledge } from "./knowledge";
import { type Atom, type Fact, fixed, innermost, magnitude, minus, needsToFit, type Polynomial } from "./polynomial";
import { LENGTHS, rangeOf, scaled, shifted, single, split, substituted, times } from "./polynomial";

/** These bound the time that one proof takes. */
const STEPS = 800;
const STEPS_FOR_OPTIONS = 60;
const FIRST_FACTS = 6;
const LAST_FACTS = 10;
const LONGEST_CHAIN = 14;
const DEEPEST_CASES = 3;
/** Once this many proofs in one procedure have run out of steps, the rest get `FEW_STEPS`. */
const MOST_EXHAUSTED = 16;
const FEW_STEPS = 40;

class Prover {
  steps: number;
  /** The facts that the current chain of reasoning rests on. */
  private readonly inUse: Fact[] = [];

  /** The needs of a fact come up again and again. What is shown within a case holds only there. */
  private readonly plainProofs = new Map<Polynomial, Conditions>();
  private readonly guardedProofs = new Map<Polynomial, Conditions>();
  private openCases = 0;

  constructor(private readonly knowledge: Knowledge) {
    this.steps = knowledge.exhaustedProofs < MOST_EXHAUSTED ? STEPS : FEW_STEPS;
  }

  private prove(goal: Polynomial, entry: Entry | undefined): Conditions | undefined {
    const { min, max } = rangeOf(goal);
    if (min >= 0n) return [];
    const atom = innermost(goal);
    if (!atom || max < 0n || this.inUse.length > LONGEST_CHAIN || this.steps-- <= 0) return undefined;

    const options: Conditions[] = [];
    if (entry && atom.depth < entry.depth) {
      if (this.prove(goal, undefined)) return [];
      const tested = atLeastZero(goal, entry);
      if (tested) return tested;
    }
    let saved = 0;
    for (const proof of this.eliminate(goal, atom, entry)) {
      if (!proof) continue;
      options.push(proof);
      if (proof.length === 0 || goal.offset > AMPLE) break;
      // The search for a better proof must leave enough for the goals that are yet to come.
      const spare = Math.max(0, this.steps - STEPS_FOR_OPTIONS);
      [saved, this.steps] = [saved + spare, this.steps - spare];
    }
    this.steps = Math.max(this.steps, 0) + saved;
    return anyOf(options);
  }

  all(goals: readonly Polynomial[], entry: Entry | undefined): Conditions | undefined {
    const proofs = entry ? this.guardedProofs : this.plainProofs;
    let conditions: Conditions | undefined = [];
    for (let at = 0; conditions && at < goals.length; at++) {
      const proof: Conditions | undefined = proofs.get(goals[at]) ?? this.prove(goals[at], entry);
      if (proof && this.openCases === 0) proofs.set(goals[at], proof);
      conditions = proof && allOf(conditions, proof);
    }
    return conditions;
  }

  /** Tries each way to get rid of `atom`. */
  private *eliminate(goal: Polynomial, atom: Atom, entry: Entry | undefined): Generator<Conditions | undefined> {
    const { factor } = split(goal, atom);
    const sign = (factor.terms[0]?.factor ?? factor.offset) > 0n ? 1n : -1n;
    const weight = scaled(factor, sign);
    const edge = sign > 0n ? atom.range.min : atom.range.max;
    const ownBound: Fact = {
      value: scaled(minus(single(atom), fixed(edge)), sign),
      needs: [],
      looseAbove: edge === 0n && atom.limits !== LENGTHS ? undefined : Infinity,
    };
    // The first facts come from the atom's definition, and the last from the nearest branches.
    const facts = [
      ...atom.facts.slice(0, FIRST_FACTS),
      ...atom.facts.slice(Math.max(FIRST_FACTS, atom.facts.length - LAST_FACTS)),
    ];

    for (const fact of [...facts.reverse(), ownBound]) {
      const [first, second] = fact.value.terms;
      const strength = magnitude(first.factor);
      const isLinear = first.factor * sign > 0n && first.atoms.length === 1 && second?.atoms[0] !== atom;
      if (!isLinear || (strength > 1n && weight.terms.length > 0) || this.inUse.includes(fact)) continue;
      // Between integers, `strength * goal > -strength` is as good as `goal >= 0`.
      const rest = minus(shifted(scaled(goal, strength), strength - 1n), times(weight, fact.value));
      // Any bound will do to show that something does not wrap, if it leaves room.
      const isLoose =
        entry !== undefined && entry.depth < (fact.looseAbove ?? 0) && (rest.offset < AMPLE || weight.terms.length > 0);
      this.inUse.push(fact);
      const proof = this.all([rest, weight, ...fact.needs], isLoose ? undefined : entry);
      this.inUse.pop();
      yield proof;
    }

    if (this.openCases >= DEEPEST_CASES) return;
    let conditions: Conditions | undefined = atom.cases && [];
    this.openCases++;
    for (const { value, facts } of atom.cases ?? []) {
      if (!conditions) break;
      const proof = this.knowledge.scoped(() => {
        this.knowledge.assume(facts);
        return this.all([substituted(goal, atom, value), ...needsToFit(value, atom.type)], entry);
      });
      conditions = proof && allOf(conditions, proof);
    }
    this.openCases--;
    yield conditions;
  }
}

/** The conditions that the guard at `entry` must test for every goal to be at least zero. Unset without a proof. */
export function prove(knowledge: Knowledge, goals: readonly Polynomial[], entry?: Entry): Conditions | undefined {
  const prover = new Prover(knowledge);
  const conditions = prover.all(goals, entry);
  if (prover.steps <= 0) knowledge.exhaustedProofs++;
  return conditions;
}
