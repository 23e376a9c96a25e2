/**
 * The short cut for calls that copy nothing: scalars, typed arrays and views. Each function gets a few lines of
 * JavaScript of its own, which V8 optimises for its types. They write to the addon's registers, and leave anything
 * unusual, errors included, to the general path. No text from the program enters them.
 */
import { addon, DIRECT_SLOTS, MAX_DIRECT_ARGUMENTS, REGISTER, registers, REGISTERS_ADDRESS, SLOT_SIZE } from "./addon";
import { type ExportedFunction, type RunImport, running } from "./calls";
import type { Callee, Instance, Value } from "./instance";
import { explain } from "./values/refusal";
import { misfit, storeWord } from "./values/scalars";
import { arrayClassOf } from "./values/shapes";
import { addressOfView } from "./values/struct-view";
import { lengthOf, typedArrayName } from "./values/typed-arrays";

export type ImportedFunction = (...values: unknown[]) => unknown;

/** How one argument gets to its slot. */
interface Passing {
  readonly test: string;
  readonly write?: string;
  /** For a typed array, the entry of `array_slots` that makes the addon fill the slot. */
  readonly arraySlot?: number;
  readonly isView?: boolean;
}

/** V8 shares what it has learnt between functions of the same text, which would mix up unlike ones. */
function fingerprint({ name, parameters, results }: Callee): string {
  const text = [name, ...[...parameters, ...results].map(({ shape }) => shape.name)].join();
  return `// ${Buffer.from(text).toString("hex")}`;
}

/** Undefined where Node was told not to make code from strings. */
function instantiate<T>(callee: Callee, text: string, scope: Record<string, unknown>): T | undefined {
  const shapes = [...callee.parameters, ...callee.results].map(({ shape }) => shape);
  const names = [...Object.keys(scope), ...shapes.map((_, i) => `shape${i}`)].join(", ");
  try {
    const source = `"use strict"; ${fingerprint(callee)}\nconst [${names}] = values;\nreturn ${text};`;
    return new Function("values", source)([...Object.values(scope), ...shapes]) as T;
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

function areScalars(values: readonly Value[]): boolean {
  return values.every(({ shape }) => shape.kind === "scalar");
}

function passingOf({ shape }: Value, i: number): Passing | undefined {
  const slot = REGISTER.directSlots + i * SLOT_SIZE;
  if (shape.kind === "scalar")
    return { test: `shape${i}.fits(a${i})`, write: `shape${i}.store(registers, ${slot}, a${i});` };
  if (shape.kind === "struct" && !shape.holdsPointers) {
    const test = `(address${i} = addressOfView(a${i}, shape${i})) !== 0`;
    return { test, write: `storeWord(registers, ${slot}, address${i});`, isView: true };
  }
  const kind = "element" in shape ? arrayClassOf(shape.element) : undefined;
  if (!kind) return undefined;
  const length = shape.kind === "array" ? ` && lengthOf(a${i}) === ${shape.length}` : "";
  return { test: `typedArrayName(a${i}) === "${kind.name}"${length}`, arraySlot: shape.kind === "slice" ? i : ~i };
}

/** Reads scalars into `v0`, `v1` and so on. Only a 64-bit integer can fail. */
function loads(values: readonly Value[], first: number, slots: number): string {
  const lines = values.map((_, i) => {
    const load = `v${i} = shape${first + i}.load(registers, ${slots + (first + i) * SLOT_SIZE});`;
    return `let v${i}; try { ${load} } catch (error) { throw refuse(error, ${i}); }`;
  });
  return lines.join("\n");
}

function endLoan(): void {
  const { loan } = running;
  running.loan = undefined;
  loan?.release();
}

export function directCall(
  instance: Instance,
  runImport: RunImport,
  callee: Callee,
  general: ExportedFunction,
): ExportedFunction | undefined {
  const { parameters, results } = callee;
  const passings = parameters.flatMap((parameter, i) => passingOf(parameter, i) ?? []);
  const arrays = passings.flatMap(({ arraySlot }, i) => (arraySlot === undefined ? [] : { name: `a${i}`, arraySlot }));
  const views = passings.flatMap(({ isView }, i) => (isView ? i : []));
  const inPlace = [...arrays.map(({ name }) => name), ...views.map((i) => `a${i}`)];
  const isSmall = inPlace.length <= MAX_DIRECT_ARGUMENTS && parameters.length + results.length <= DIRECT_SLOTS;
  if (passings.length < parameters.length || !areScalars(results) || !isSmall) return undefined;

  const tests = [
    `arguments.length === ${parameters.length}`,
    // The direct slots serve one call at a time.
    `registers.getInt32(${REGISTER.depth}, true) === 0`,
    "!instance.isClosed",
    ...passings.map(({ test }) => test),
  ];
  const values = results.map((_, i) => `v${i}`).join(", ");
  const text = `function (${parameters.map((_, i) => `a${i}`).join(", ")}) {
    ${views.map((i) => `let address${i};`).join(" ")}
    if (!(${tests.join(" && ")})) return general(...arguments);
    ${passings.map(({ write }) => write).join(" ")}
    ${arrays.map((it, i) => `registers.setInt32(${REGISTER.arraySlots + 4 * i}, ${it.arraySlot}, true);`).join(" ")}
    registers.setFloat64(${REGISTER.library}, instance.address, true);
    registers.setFloat64(${REGISTER.slots}, ${REGISTERS_ADDRESS + REGISTER.directSlots}, true);
    registers.setInt32(${REGISTER.function}, ${callee.index}, true);
    registers.setInt32(${REGISTER.arrayCount}, ${arrays.length}, true);
    try {
      const outcome = call(${["runImport", ...inPlace].join(", ")});
      if (outcome !== undefined) instance.settle(outcome);
    } finally {
      if (running.loan !== undefined) endLoan();
    }
    ${loads(results, parameters.length, REGISTER.directSlots)}
    return ${results.length > 1 ? `[${values}]` : values};
  }`;
  const refuse = (error: unknown, i: number): unknown => explain(error, `${callee.name}: result`, results[i].name);
  const helpers = { call: addon.call, registers, running, endLoan, addressOfView, storeWord, typedArrayName, lengthOf };
  return instantiate(callee, text, { ...helpers, instance, runImport, general, refuse });
}

export function directImport(callee: Callee, supplied: ImportedFunction): (() => void) | undefined {
  const { name, parameters, results } = callee;
  const count = parameters.length;
  if (!areScalars(parameters) || !areScalars(results) || results.length > 1 || count > DIRECT_SLOTS) return undefined;
  const store = `if (!shape${count}.fits(result)) throw refuseResult(misfit(shape${count}, result));
    shape${count}.store(registers, ${REGISTER.importSlots + count * SLOT_SIZE}, result);`;
  const text = `function () {
    ${loads(parameters, 0, REGISTER.importSlots)}
    const result = supplied(${parameters.map((_, i) => `v${i}`).join(", ")});
    ${results.length > 0 ? store : ""}
  }`;
  const refuse = (error: unknown, i: number): unknown =>
    explain(error, `import ${name}: parameter`, parameters[i].name);
  const refuseResult = (error: unknown): unknown => explain(error, `import ${name}: result`, results[0].name);
  return instantiate(callee, text, { registers, misfit, supplied, refuse, refuseResult });
}
