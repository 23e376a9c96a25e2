/** Calls from Sarus to JavaScript: `extern fn`s and printing. */
import { StringDecoder } from "node:string_decoder";
import { addon, IMPORT_SLOTS, PRINT_IMPORT, REGISTER, registers, SLOT_SIZE } from "./addon";
import { type RunImport, running, slotAt } from "./calls";
import { directImport } from "./direct-imports";
import type { Callee } from "./instance";
import { type ImportedFunction, importsOf } from "./supplied";
import { addressOf, Memory, type Place, readRaw, snapshot } from "./values/blocks";
import { Borrowed } from "./values/borrowed";
import { Loan } from "./values/loan";
import { describeValue, explain } from "./values/refusal";
import { loadWord } from "./values/scalars";
import { isAggregate } from "./values/shapes";
import { placeOfAnyView } from "./values/struct-view";
import type { TypedArray } from "./values/typed-arrays";

const SLOTS: Place = { memory: new Memory(Buffer.from(addon.registers)), offset: REGISTER.importSlots };

function wordIn(slots: Place, index: number): number {
  return loadWord(slots.memory.view, slots.offset + index * SLOT_SIZE);
}

function listOfResults({ name, results }: Callee, returned: unknown): readonly unknown[] {
  if (results.length < 2) return [returned];
  if (Array.isArray(returned) && returned.length === results.length) return returned;
  const wanted = `import ${name} must return an array of ${results.length} results (${results.map((it) => it.name).join(", ")})`;
  if (Array.isArray(returned)) throw new RangeError(`${wanted}, not of ${returned.length}`);
  throw new TypeError(`${wanted}, not ${describeValue(returned)}`);
}

function generalImport(callee: Callee, supplied: ImportedFunction): () => void {
  const { parameters, results } = callee;
  const subject = `import ${callee.name}`;
  return () => {
    const loan = (running.loan ??= new Loan());
    const borrowed = new Borrowed(loan);
    // A nested call would overwrite them.
    const slots = snapshot(SLOTS, (parameters.length + results.length) * SLOT_SIZE);
    let returned: unknown;
    try {
      const values = parameters.map(({ shape }, i) => {
        borrowed.parameter = i;
        if (isAggregate(shape)) return borrowed.take(shape, wordIn(slots, i));
        return borrowed.read(shape, slots.memory, slotAt(slots, i).offset);
      });
      returned = supplied(...values);
      borrowed.encodeChanges();
    } catch (error) {
      throw explain(error, `${subject}: parameter`, parameters[borrowed.parameter]?.name);
    }

    const values = listOfResults(callee, returned);
    results.forEach(({ name, shape }, i) => {
      const at = parameters.length + i;
      try {
        borrowed.encodeResult(shape, values[i], isAggregate(shape) ? wordIn(slots, at) : addressOf(slotAt(SLOTS, at)));
      } catch (error) {
        throw explain(error, `${subject}: result`, name);
      }
    });
    loan.verify(subject);
    borrowed.commit();
  };
}

function printer(print: ((text: string) => void) | undefined): () => void {
  // A character may be printed a byte at a time.
  const decoder = new StringDecoder();
  return () => {
    const length = wordIn(SLOTS, 1);
    const { memory, offset } = readRaw(wordIn(SLOTS, 0), length);
    const bytes = Buffer.from(memory.bytes.subarray(offset, offset + length));
    if (print) print(decoder.write(bytes));
    else process.stdout.write(bytes);
  };
}

/** Takes the typed arrays and views of a direct call, which until its first import has no need of a loan. */
function startLoan(inPlace: readonly unknown[]): void {
  const loan = (running.loan = new Loan());
  for (const value of inPlace) {
    const block = placeOfAnyView(value)?.block;
    if (!block) loan.guard(value as TypedArray);
    else if (block.contents) loan.pin(block);
    else if (block.isExposed) loan.guard(block.memory.bytes);
  }
}

/** Makes the function that the addon calls for each of a module's imports. */
export function bindImports(
  callees: readonly Callee[],
  imports: object | undefined,
  print: ((text: string) => void) | undefined,
): RunImport {
  const supplied = importsOf(callees, imports);
  const handlers = callees.map((callee, i) => {
    if (callee.parameters.length + callee.results.length > IMPORT_SLOTS) {
      throw new RangeError(`import ${callee.name} has more than ${IMPORT_SLOTS} parameters and results`);
    }
    return directImport(callee, supplied[i]) ?? generalImport(callee, supplied[i]);
  });
  const subjects = callees.map(({ name }) => `import ${name}`);
  const write = printer(print);

  return (...inPlace) => {
    if (inPlace.length > 0) startLoan(inPlace);
    const index = registers.getInt32(REGISTER.import, true);
    if (index === PRINT_IMPORT) write();
    else handlers[index]();
    running.loan?.verify(index === PRINT_IMPORT ? "print" : subjects[index]);
  };
}
