import test from "ava";
import { compileSync } from "../../dist/index.js";

const INTEGERS = {
  i8: [-128, 127, Int8Array],
  i16: [-32768, 32767, Int16Array],
  i32: [-(2 ** 31), 2 ** 31 - 1, Int32Array],
  u8: [0, 255, Uint8Array],
  u16: [0, 65535, Uint16Array],
  u32: [0, 2 ** 32 - 1, Uint32Array],
};
const TYPES = [...Object.keys(INTEGERS), "i64", "u64", "f32", "f64", "bool"];

const SOURCE = `
${TYPES.map((type) => `fn same_${type}(x: ${type}) -> (y: ${type}) { y = x }`).join("\n")}
${TYPES.map((type) => `fn flip_${type}(xs: [${type}]) { xs[0], xs[1] = xs[1], xs[0] }`).join("\n")}
struct Point { x, y }
struct Line { a: Point, b: Point }
struct Track { name: [u8], levels: [f32; 2], flags: [bool; 2], samples: [f32] }
struct Node { id: i64, children: [Node] }
struct Odd { __proto__, constructor }
enum Event { quiet, click: Point, text: [u8] }

fn nothing() {}
fn several(x) -> (a, b: i64, c: bool) { a, b, c = x, 2, true }
fn mixed(x) -> (p: Point, xs: [f32; 2], n: u8) { p = Point { x: x, y: 1.0 } xs = [x, x] n = 7u8 }
fn length(self: Line) -> (r) { r = (self.a.x - self.b.x).hypot(self.a.y - self.b.y) }
fn Point::origin() -> (p: Point) { p = Point { x: 0.0, y: 0.0 } }
fn nudge(line: Line) { line.b.x += 1.0 }
fn nudge_both(a: Point, b: Point) -> (x) { a.x += 1.0 b.x += 1.0 x = a.x }
fn number(points: [Point]) { for i in 0..points.len() { points[i].x = i.f32() } }
fn shift(from: [f32], to: [f32]) { for i in 0..to.len() { to[i] = from[i] } }
fn triple(xs: [f32; 3]) { xs[2] = xs[0] + xs[1] }
fn unchecked(xs: &[f32], i: i64) -> (x) { xs[0] = 9.0 x = xs[i] }
fn address(xs: [f32]) -> (p: &[f32]) { p = xs.unsized() }
fn tail(text: [u8]) -> (rest: [u8]) { rest = text[1..] }
fn drop_first(xs: [f32]) { xs = xs[1..] }
fn drop_last(xs: [Point]) { xs.pop() }
fn total(rows: [[f32]]) -> (sum) { sum = 0.0 for row in rows { for x in row { sum += x } row[0] = 0.0 } }
fn edit(track: Track) { track.levels[1] = 0.5 track.flags[0] = true track.samples = track.samples[1..] }
fn same_track(track: Track) -> (copy: Track) { copy = track }
fn same_node(node: Node) -> (copy: Node) { copy = node }
fn same_odd(odd: Odd) -> (copy: Odd) { copy = odd }
fn same_event(event: Event) -> (copy: Event) { copy = event }
fn same_handle(handle: &) -> (copy: &) { copy = handle }
fn toggle(event: Event) { event = match event { quiet => Event::click(Point { x: 1.0, y: 2.0 }), _ => Event::quiet(), } }
fn split(text: [u8], words: [[u8]]) { words.clear() at = text.find(" ") words.push(text[..at]) words.push(text[at + 1..]) }
fn fail_late(p: Point) { p.x = 1.0 panic("late") }
fn big() -> (xs: [f32; 100000]) { xs = [2.0; 100000] }
`;
const { exports: m } = compileSync(SOURCE);

test("small integers cross at their limits, and not beyond", (t) => {
  for (const [type, [min, max]] of Object.entries(INTEGERS)) {
    const same = m[`same_${type}`];
    t.deepEqual([same(min), same(max)], [min, max]);
    for (const bad of [min - 1, max + 1, 0.5, NaN]) {
      t.throws(() => same(bad), { instanceOf: RangeError, message: new RegExp(`^same_${type}: parameter \`x\``) });
    }
    t.throws(() => same(1n), { instanceOf: TypeError });
  }
});

test("floats and bools are not coerced", (t) => {
  t.deepEqual(
    [0.1, -0, NaN, 1e39].map((x) => m.same_f32(x)),
    [Math.fround(0.1), -0, NaN, Infinity],
  );
  t.is(m.same_f64(0.1), 0.1);
  t.deepEqual([m.same_bool(true), m.same_bool(false)], [true, false]);
  t.throws(() => m.same_f32("1"), { message: "same_f32: parameter `x` must be a number (f32), not a string" });
  t.throws(() => m.same_bool(1), { instanceOf: TypeError, message: /must be a boolean, not the number 1/ });
});

test("64-bit integers are exact or refused", (t) => {
  const { MAX_SAFE_INTEGER: max } = Number;
  t.deepEqual(
    [max, -max, -1, 5n, -(2 ** 32)].map((x) => m.same_i64(x)),
    [max, -max, -1, 5, -(2 ** 32)],
  );
  t.throws(() => m.same_i64(2n ** 53n + 1n), { instanceOf: RangeError, message: /result `y` is 9007199254740993/ });
  t.throws(() => m.same_u64(2n ** 64n - 1n), { instanceOf: RangeError, message: /result `y`/ });
  for (const bad of [2 ** 53, 2n ** 63n, 1.5]) t.throws(() => m.same_i64(bad), { message: /parameter `x`/ });
  for (const bad of [-1, -1n, 2n ** 64n]) t.throws(() => m.same_u64(bad), { message: /parameter `x`/ });

  const wide = compileSync(SOURCE, { bigint: true }).exports;
  t.deepEqual([wide.same_i64(-(2n ** 63n)), wide.same_u64(2n ** 64n - 1n)], [-(2n ** 63n), 2n ** 64n - 1n]);
  t.deepEqual(wide.several(1), [1, 2n, true]);
});

test("no, one and several results", (t) => {
  t.is(m.nothing(), undefined);
  t.deepEqual(m.several(1), [1, 2, true]);
  t.deepEqual(m.mixed(3), [{ x: 3, y: 1 }, new Float32Array([3, 3]), 7]);
  t.deepEqual(m["Point::origin"](), { x: 0, y: 0 });
  t.deepEqual(m.big(), new Float32Array(100000).fill(2));
});

test("the count of arguments is checked", (t) => {
  t.throws(() => m.same_f32(), { instanceOf: TypeError, message: /^same_f32\(x: f32\) takes 1 argument, not 0.*`x`/ });
  t.throws(() => m.same_f32(1, 2), { instanceOf: TypeError, message: /not 2$/ });
  t.deepEqual([m.shift.name, m.shift.length, m.toString], ["shift", 2, undefined]);
});

test("each kind of typed array is used in place", (t) => {
  const kinds = { ...Object.fromEntries(Object.entries(INTEGERS).map(([type, row]) => [type, row[2]])) };
  Object.assign(kinds, { f32: Float32Array, f64: Float64Array, i64: BigInt64Array, u64: BigUint64Array });
  for (const [type, Kind] of Object.entries(kinds)) {
    const array = Kind.from(["1", "2", "3"]);
    m[`flip_${type}`](array.subarray(1));
    t.deepEqual(array, Kind.from(["1", "3", "2"]));
  }
  for (const bytes of [Buffer.from([1, 2]), new Uint8ClampedArray([1, 2]), new Uint8Array(new SharedArrayBuffer(2))]) {
    bytes.set([1, 2]);
    m.flip_u8(bytes);
    t.deepEqual([...bytes], [2, 1]);
  }
  t.throws(() => m.flip_f32(new Float64Array(2)), {
    message: "flip_f32: parameter `xs` must be a Float32Array or an array ([f32]), not a Float64Array",
  });
  t.throws(() => m.flip_bool(new Uint8Array(2)), { instanceOf: TypeError });
});

test("overlapping typed arrays act as the language says", (t) => {
  const samples = Float32Array.from({ length: 40 }, (_, i) => i + 1);
  m.shift(samples, samples.subarray(1));
  t.deepEqual(samples, new Float32Array(40).fill(1));
});

test("plain arrays are copied back where they changed", (t) => {
  const numbers = [1, 2, 0.1];
  m.flip_f32(numbers);
  t.deepEqual(numbers, [2, 1, 0.1]);
  const flags = [true, false];
  m.flip_bool(flags);
  t.deepEqual(flags, [false, true]);
  m.drop_first(numbers);
  t.deepEqual(numbers, [1, Math.fround(0.1)]);
  t.throws(() => m.flip_f32([1, "2"]), { message: /`xs\[1\]` must be a number/ });
});

test("arrays must have their length", (t) => {
  for (const array of [[1, 2, 0], new Float32Array([1, 2, 0])]) {
    m.triple(array);
    t.is(array[2], 3);
    t.throws(() => m.triple(array.slice(1)), { instanceOf: RangeError, message: /`xs` must have 3 elements.*not 2/ });
  }
});

test("strings go in as UTF-8, and bytes come back as a Buffer of their own", (t) => {
  t.deepEqual(m.tail("aé😀\0z"), Buffer.from("é😀\0z"));
  const bytes = Buffer.from("abc");
  m.tail(bytes).fill(0);
  t.is(bytes.toString(), "abc");
  t.deepEqual(m.tail("a"), Buffer.alloc(0));
});

test("plain objects are copied in and back", (t) => {
  const a = Object.freeze({ x: 0.1, y: 0 });
  const b = { x: 2.1, y: 4, extra: "kept" };
  const line = { a, b };
  m.nudge(line);
  t.true(line.a === a && line.b === b);
  t.deepEqual(b, { x: Math.fround(3.1), y: 4, extra: "kept" });
  t.is(m["Line.length"](line), 5);
  t.throws(() => m.nudge({ a, b: { x: 1 } }), { message: /^nudge: parameter `line.b.y` must be a number.*undefined/ });
  t.throws(() => m.nudge(null), { instanceOf: TypeError, message: /`line` must be an object or a view \(Line\)/ });
  t.throws(() => m.nudge_both(a, b), { instanceOf: TypeError, message: /`a.x` is read-only/ });
  const odd = JSON.parse('{"__proto__": 1, "constructor": 2}');
  t.deepEqual(Object.entries(m.same_odd(odd)), Object.entries(odd));
});

test("one object passed twice is one struct, and one in two places is two", (t) => {
  const point = { x: 0, y: 0 };
  t.is(m.nudge_both(point, point), 2);
  t.is(point.x, 2);
  const points = new Array(3).fill({ x: 0, y: 5 });
  m.number(points);
  t.deepEqual(
    points,
    [0, 1, 2].map((x) => ({ x, y: 5 })),
  );
});

test("slices of anything", (t) => {
  const rows = [[1, 2], new Float32Array([3, 4])];
  t.is(m.total(rows), 10);
  t.deepEqual(rows, [[0, 2], new Float32Array([0, 4])]);
  const points = [
    { x: 1, y: 1 },
    { x: 2, y: 2 },
  ];
  const [first] = points;
  m.drop_last(points);
  t.true(points.length === 1 && points[0] === first);
  const words = ["", "", ""];
  m.split("one two", words);
  t.deepEqual(words.map(String), ["one", "two"]);
});

test("structs that hold arrays and slices", (t) => {
  const samples = new Float32Array([1, 2, 3]);
  const track = { name: "bass", levels: new Float32Array(2), flags: [false, false], samples };
  m.edit(track);
  const expected = { levels: new Float32Array([0, 0.5]), flags: [true, false], samples: new Float32Array([2, 3]) };
  t.deepEqual(track, { ...expected, name: "bass" });
  t.is(track.samples.buffer, samples.buffer);
  t.deepEqual(m.same_track(track), { ...expected, name: Buffer.from("bass") });
});

test("a value may contain itself", (t) => {
  const children = [];
  children.push({ id: 1, children });
  const copy = m.same_node(children[0]);
  t.is(copy.children[0].children, copy.children);
});

test("enums", (t) => {
  for (const event of [
    { type: "quiet" },
    { type: "click", value: { x: 1, y: 2 } },
    { type: "text", value: Buffer.from("a") },
  ]) {
    t.deepEqual(m.same_event(event), event);
  }
  const event = { type: "quiet" };
  m.toggle(event);
  t.deepEqual(event, { type: "click", value: { x: 1, y: 2 } });
  m.toggle(event);
  t.deepEqual(event, { type: "quiet" });
  for (const type of ["clack", 1, 99, "toString", undefined]) {
    t.throws(() => m.same_event({ type }), {
      instanceOf: TypeError,
      message: /`event.type` must be a variant of Event/,
    });
  }
  t.throws(() => m.same_event({ type: "click" }), { message: /`event.value` must be an object/ });
});

test("handles and unsized pointers", (t) => {
  for (const handle of [{}, () => {}, new Uint8Array(4), new Uint8Array(0), null, 2n ** 64n - 1n]) {
    t.is(m.same_handle(handle), handle);
  }
  t.throws(() => m.same_handle("text"), { instanceOf: TypeError, message: /`handle`/ });
  for (const array of [[1, 2], new Float32Array([1, 2])]) t.deepEqual([m.unchecked(array, 1), array[0]], [2, 9]);
  const samples = new Float32Array([1, 2]);
  const pointer = m.address(samples);
  pointer[1] = 5;
  t.deepEqual([m.unchecked(pointer, 1), m.unchecked(pointer.address, 1), pointer[0], ...samples], [5, 5, 9, 9, 5]);
});

test("what changed before a panic is copied back", (t) => {
  const point = { x: 0, y: 0 };
  t.throws(() => m.fail_late(point), { message: "late" });
  t.is(point.x, 1);
});
