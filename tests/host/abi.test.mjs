/** Pins version 1 of the library format from both sides. */
import { join } from "node:path";
import test from "ava";
import { load } from "../../dist/index.js";
import { mustSpawn, temporaryFolder } from "../support/run.mjs";
import { fixture, libraryOf } from "./support.mjs";

test("a version 1 library loads", (t) => {
  const path = join(temporaryFolder(), "old.so");
  mustSpawn("cc", ["-shared", "-fPIC", fixture("abi-1-library.c"), "-o", path]);
  const printed = [];
  const module = load(path, { imports: { gain: (x) => x * 2 }, print: (text) => printed.push(text) });
  t.deepEqual(module.exports.first(new Float32Array([1.5])), [3, { a: 7, b: { type: "yes" } }]);
  t.deepEqual([printed, module.metadata], [["hello"], [{ words: ["a"], text: "b" }]]);
  t.like(
    t.throws(() => module.exports.first([])),
    { message: "empty", file: "old.sr", line: 1, column: 2 },
  );
  t.deepEqual(module.takeClips(), { count: 3, file: "old.sr", line: 4, column: 5 });
});

const SOURCE = `fn first(xs: [f32]) -> (y, p: Pair) {
    if xs.len() == 0 { panic("empty") }
    "hello".println()
    y = gain(xs[9])
    p = Pair { a: 7u8, b: Maybe::yes(0.5) }
}
extern fn gain(x) -> (y)
struct Pair { a: u8, b: Maybe }
enum Maybe { no, yes: f32 }`;

test("a version 1 host runs what is built today", (t) => {
  const host = join(temporaryFolder(), "host");
  mustSpawn("cc", [fixture("abi-1-host.c"), "-o", host, "-ldl"]);
  const [version, json, ...lines] = mustSpawn(host, [libraryOf(SOURCE, "--on-bounds", "clip")]).stdout.split("\n");
  t.is(version, "sarus2c-abi:1;");
  t.deepEqual(lines, ["hello", "3 7 1 0.5, 1 clip at test.sr:4:16", "status 1, empty at test.sr:2:24", ""]);

  const { types, ...manifest } = JSON.parse(json);
  const named = (name, type) => ({ name, type });
  t.like(manifest, {
    name: "test",
    functions: [
      { name: "first", parameters: [named("xs", "[f32]")], results: [named("y", "f32"), named("p", "Pair")] },
    ],
    imports: [{ name: "gain", parameters: [named("x", "f32")], results: [named("y", "f32")] }],
    metadata: [],
  });
  t.like(Object.fromEntries(types.map((type) => [type.name, type])), {
    Pair: {
      kind: "struct",
      size: 24,
      fields: [
        { ...named("a", "u8"), offset: 0 },
        { ...named("b", "Maybe"), offset: 8 },
      ],
    },
    Maybe: { kind: "enum", size: 16, variants: [{ name: "no" }, named("yes", "f32")] },
  });
});
