/** Calls to exported functions, with arguments of any form. `direct-calls.ts` has the short cut for the common ones. */
import { addon, REGISTER, registers, SLOT_SIZE } from "./addon";
import type { Callee, Instance, Value } from "./instance";
import { Arguments } from "./values/arguments";
import { addressOf, type Place, scratch } from "./values/blocks";
import { Decoder } from "./values/decode";
import { Loan } from "./values/loan";
import { explain } from "./values/refusal";
import { storeWord } from "./values/scalars";
import { isAggregate } from "./values/shapes";

export type RunImport = (...inPlace: unknown[]) => void;
export type ExportedFunction = (...values: unknown[]) => unknown;

/** The loan of this thread's innermost running call. A direct call gets one only when an import needs it. */
export const running: { loan: Loan | undefined } = { loan: undefined };

function checkCount({ name, parameters }: Callee, count: number): void {
  if (count === parameters.length) return;
  const list = parameters.map((parameter) => `${parameter.name}: ${parameter.shape.name}`).join(", ");
  const wanted = parameters.length === 1 ? "1 argument" : `${parameters.length} arguments`;
  const missing = count < parameters.length ? `; parameter \`${parameters[count].name}\` is missing` : "";
  throw new TypeError(`${name}(${list}) takes ${wanted}, not ${count}${missing}`);
}

export function slotAt({ memory, offset }: Place, index: number): Place {
  return { memory, offset: offset + index * SLOT_SIZE };
}

function writeArguments({ name, parameters }: Callee, values: unknown[], frame: Place, encoder: Arguments): void {
  try {
    for (let i = 0; i < parameters.length; i++) {
      const { shape } = parameters[i];
      const { memory, offset } = slotAt(frame, i);
      encoder.parameter = i;
      if (isAggregate(shape)) storeWord(memory.view, offset, encoder.pass(shape, values[i]));
      else encoder.write(shape, values[i], memory, offset);
    }
  } catch (error) {
    throw explain(error, `${name}: parameter`, parameters[encoder.parameter].name);
  }
}

function placeForResult({ shape }: Value, slot: Place): Place {
  if (!isAggregate(shape)) return slot;
  const place = scratch(shape.size);
  storeWord(slot.memory.view, slot.offset, addressOf(place));
  return place;
}

function readResults({ name, results }: Callee, places: readonly Place[], loan: Loan): unknown {
  const values = results.map((result, i) => {
    try {
      const decoder = new Decoder(result.shape.holdsPointers ? loan.blocks : undefined);
      return decoder.read(result.shape, places[i].memory, places[i].offset);
    } catch (error) {
      throw explain(error, `${name}: result`, result.name);
    }
  });
  return values.length > 1 ? values : values[0];
}

function copyBack({ name, parameters }: Callee, encoder: Arguments): void {
  try {
    encoder.copyBack();
  } catch (error) {
    throw explain(error, `${name}: parameter`, parameters[encoder.parameter].name);
  }
}

function enter(instance: Instance, runImport: RunImport, index: number, frame: Place, loan: Loan): void {
  registers.setFloat64(REGISTER.library, instance.address, true);
  registers.setFloat64(REGISTER.slots, addressOf(frame), true);
  registers.setInt32(REGISTER.function, index, true);
  registers.setInt32(REGISTER.arrayCount, 0, true);
  const outer = running.loan;
  running.loan = loan;
  try {
    const outcome = addon.call(runImport);
    if (outcome) instance.settle(outcome);
  } finally {
    running.loan = outer;
  }
}

function callWith(instance: Instance, runImport: RunImport, callee: Callee, values: unknown[], loan: Loan): unknown {
  const { parameters, results } = callee;
  const encoder = new Arguments(loan);
  const frame = scratch((parameters.length + results.length) * SLOT_SIZE);
  writeArguments(callee, values, frame, encoder);
  const places = results.map((result, i) => placeForResult(result, slotAt(frame, parameters.length + i)));
  loan.verify(callee.name);

  let returned: unknown;
  try {
    enter(instance, runImport, callee.index, frame, loan);
    returned = readResults(callee, places, loan);
  } catch (error) {
    // What the call changed before it failed shows in a copied argument as it does in one used in place.
    try {
      if (loan.isIntact) encoder.copyBack();
    } catch {
      // The first failure is the one to report.
    }
    throw error;
  }
  copyBack(callee, encoder);
  return returned;
}

export function generalCall(instance: Instance, runImport: RunImport, callee: Callee): ExportedFunction {
  return (...values) => {
    if (instance.isClosed) throw new Error(`cannot call ${callee.name}: its module is closed`);
    checkCount(callee, values.length);
    const loan = new Loan();
    instance.hold();
    try {
      return callWith(instance, runImport, callee, values, loan);
    } finally {
      loan.release();
      instance.release();
    }
  };
}
