/** What to say about the habits of other languages. */
import type { Diagnostic } from "../diagnostics/diagnostic";

export type Complaint = Pick<Diagnostic, "message" | "help" | "label" | "related">;

export function bareFloat(digits: string): Complaint {
  return { message: "a float needs a digit after its point", help: `write \`${digits}.0\`` };
}

export function countingOperator(sign: string): Complaint {
  return { message: `Sarus has no \`${sign}${sign}\` operator`, help: `write \`${sign}= 1\`` };
}

const ADVICE: [words: string, help: string][] = [
  ["let var val auto local", "a first assignment declares a variable: `x = 1`"],
  ["mut", "remove it: every variable can be assigned"],
  ["function func fun def void", "a function starts with `fn`: `fn name(a: i64) -> (result: i64) { ... }`"],
  ["pub public export static", "remove it: every declaration is visible everywhere, and exported"],
  ["elif elsif elseif", "write `else if`"],
  ["and", "write `&&`"],
  ["or", "write `||`"],
  ["not", "write `!`"],
  ["as", "convert with a method: `x.f32()`, `x.i64()`"],
  ["then", "a branch stands in braces: `if x > 0 { ... }`"],
  ["loop do", "write `while true { ... }`, and leave it with `break`"],
  ["switch", "write `match value { 1 => { ... } _ => { ... } }`"],
  ["case", "an arm is written `pattern => value,`"],
  ["class", "write `struct`; a function whose first parameter is `self: Name` is its method"],
  ["impl", "a method is a function at the top level: `fn area(self: Shape) -> (a) { ... }`"],
  ["import use require", 'write `include "file.sr"`'],
  ["new", "write the value itself, as in `Point { x: 1.0, y: 2.0 }`"],
];

const TYPE_WORDS = "int float double long char bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64".split(" ");

/** Words that are ordinary names in Sarus, with what to say when one stands where another language has it. */
export const FOREIGN_WORDS: ReadonlyMap<string, Complaint> = new Map<string, Complaint>([
  ...ADVICE.flatMap(([words, help]) =>
    words.split(" ").map((word) => [word, { message: `Sarus has no \`${word}\` keyword`, help }] as const),
  ),
  ...TYPE_WORDS.map((word) => {
    const help = "a variable takes the type of its first value (`x = 1.0`), and a parameter or field is `name: type`";
    return [word, { message: "a type does not come before a name", help }] as const;
  }),
  ["const", { message: "`const` can only stand at the top level", help: "move it there, or remove the word" }],
]);
