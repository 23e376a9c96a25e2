/**
 * The state that a program's caller owns. It brings in values that the C compiler cannot see, and it can still be
 * printed after a panic. The caller supplies each `items`, then calls `reset`, the entry and `report`.
 */
import { F32, I64, arrayOf, declaration, record, sliceOf } from "./types.mjs";

export const ITEM_COUNT = 40;

export function stateType(name, element) {
  return record("struct", name, [
    { name: "at", type: I64 },
    { name: "level", type: element },
    { name: "taps", type: arrayOf(element, 8) },
    { name: "items", type: sliceOf(element) },
  ]);
}

export const INTS = { ...stateType("Ints", I64), isHost: true };
export const REALS = { ...stateType("Reals", F32), isHost: true };

const methods = (type, conversion) => `
never_inline fn reset(self: ${type.name}) {
    self.at = 3
    self.level = 5${conversion}
    for i in 0..8 { self.taps[i] = (i * 3 % 7 - 1)${conversion} }
    for i in 0..${ITEM_COUNT} { self.items[i] = (i * 7 % 13 - 2)${conversion} }
    self.items = self.items[..32]
}
never_inline fn report(self: ${type.name}) {
    self.at.println()
    self.level.println()
    self.items.len().println()
    for x in self.taps { x.print() " ".print() }
    for x in self.items[..self.items.cap()] { x.print() " ".print() }
    "".println()
}`;

export const PRELUDE = `${declaration(INTS)}
${declaration(REALS)}${methods(INTS, "")}${methods(REALS, ".f32()")}
fn reset(ints: Ints, reals: Reals) { ints.reset() reals.reset() }
fn report(ints: Ints, reals: Reals) { ints.report() reals.report() }
`;
