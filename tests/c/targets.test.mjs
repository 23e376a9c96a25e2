import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  buildProgram,
  mustSpawn,
  SANITIZE,
  skipUnless,
  spawn,
  STRICT,
  temporaryFolder,
  translateText,
  writeModule,
} from "../support/run.mjs";
import { CORTEX_M7, outcomeOn, TARGETS } from "../support/targets.mjs";

const folder = join(import.meta.dirname, "programs");
const programs = readdirSync(folder).map((name) => {
  const source = readFileSync(join(folder, name), "utf8");
  const stdout = Array.from(source.matchAll(/\/\/> ?(.*)/g), ([, line]) => `${line}\n`).join("");
  return { name, source, expected: { stdout, status: source.includes("// PANIC") ? 101 : 0 } };
});

const UNOPTIMIZED = [
  { name: "gcc -O0 with sanitizers", tools: ["gcc"], flags: [...STRICT, ...SANITIZE], options: { optimize: false } },
  { name: "clang -O0", tools: ["clang"], flags: STRICT, options: { optimize: false, debug: true, deepStack: false } },
];

for (const target of [...TARGETS, ...UNOPTIMIZED]) {
  const verb = target.compiles ? "compile" : "run";
  skipUnless(...target.tools)(`the awkward programs ${verb} without a warning for ${target.name}`, (t) => {
    for (const { name, source, expected } of programs) {
      const translation = translateText(source, { options: target.options });
      t.truthy(translation.output, translation.messages);
      const outcome = outcomeOn(target, translation);
      if (!target.compiles) t.like(outcome, expected, name);
    }
  });
}

const LAYOUTS = `
struct Packet { tag: u8, owner: &, data: [u8], gain: f64, raw: &[f32] }
enum Event { idle, packet: Packet }
fn sizes() -> (packet: i64, event: i64) { packet, event = Packet::size, Event::size }
`;

skipUnless("arm-none-eabi-gcc")("a 32-bit target gets C's layouts, and 64-bit lengths", (t) => {
  const module = writeModule(temporaryFolder(), translateText(LAYOUTS));
  const facts = [
    "sizeof(sarus_slice_u8) == 24 && offsetof(sarus_slice_u8, len) == 8",
    "offsetof(test_Packet, owner) == 4 && offsetof(test_Packet, data) == 8 && sizeof(test_Packet) == 48",
    "sizeof(test_Event) == 56",
  ];
  const input = `#include "${module}"\n${facts.map((fact, i) => `typedef char fact${i}[${fact} ? 1 : -1];\n`).join("")}`;
  const flags = [...STRICT, ...CORTEX_M7, "-O2", "-S", "-o", "-", "-x", "c", "-"];
  const assembly = mustSpawn("arm-none-eabi-gcc", flags, { input }).stdout;
  t.regex(assembly, /#48\b/, "T::size is the target's");
  t.regex(assembly, /#56\b/);
});

skipUnless("gcc")("the header refuses a compiler that lays structs out otherwise", (t) => {
  const module = writeModule(temporaryFolder(), translateText(LAYOUTS));
  t.regex(spawn("gcc", ["-fsyntax-only", "-fpack-struct", module]).stderr, /test_layout_of_Packet/);
});

skipUnless("clang")("an endless loop stays endless where C11 lets a compiler delete it", (t) => {
  const source = `
    never_inline fn spin(n: i64) { while n != 0 { n += 2 } : {} }
    fn main() { spin(1)  panic("the loop ended") }`;
  const program = buildProgram(translateText(source), { cc: "clang", flags: ["-std=c11", "-O2", "-Werror"] });
  t.like(spawn(program, [], { timeout: 500 }), { signal: "SIGTERM", stderr: "" });
});
