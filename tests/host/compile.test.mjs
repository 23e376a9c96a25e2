import { createRequire } from "node:module";
import { join } from "node:path";
import test from "ava";
import { generateGlue } from "../../dist/host/glue.js";
import { compile, CompileError, compileFile, compileSync, SarusPanic, transpile } from "../../dist/index.js";
import { mustSpawn, skipUnless, STRICT, translateText } from "../support/run.mjs";
import { folderWith, inChild, ROOT } from "./support.mjs";

test("require gives what import does", (t) => {
  t.is(createRequire(import.meta.url)(ROOT).compile, compile);
});

test("errors throw a CompileError with every diagnostic", async (t) => {
  const source = "fn f() -> (y) {\n  y = nope\n}\nfn g() -> (y) { y = true }";
  const error = await t.throwsAsync(compile(source, { filename: "dsp.sr" }), { instanceOf: CompileError });
  t.like(error.diagnostics, [{ severity: "error", file: "dsp.sr", line: 2, column: 7, endColumn: 11 }, { line: 4 }]);
  t.regex(error.message, /^dsp\.sr:2:7: error: .*\n[^]*dsp\.sr:4:/);
  t.throws(() => compileSync(source), { name: "CompileError" });
  t.like(transpile(source), { c: undefined, header: undefined, diagnostics: [{ file: "module.sr" }] });
});

test("transpile runs no C compiler", (t) => {
  const body = ({ transpile }) =>
    console.log(JSON.stringify(transpile("fn one() -> (y) { y = 1.0 }", { name: "dsp" })));
  const { c, header, diagnostics } = JSON.parse(inChild(body, 0, { env: { PATH: "", CC: "none" } }).stdout);
  t.regex(c, /#include "dsp.h"/);
  t.regex(header, /float dsp_one\(void\);/);
  t.deepEqual(diagnostics, []);
});

test("compileFile finds includes, and a panic says where it was", async (t) => {
  const folder = folderWith({
    "1 my.sr": 'include "lib.sr"\nfn last() -> (y) { y = [1.0][1] }',
    "lib.sr": "fn at(xs: [f32], i: i64) -> (y) {\n    y = xs[i]\n}",
  });
  const module = await compileFile(join(folder, "1 my.sr"));
  const panic = t.throws(() => module.exports.at([1], 5), { instanceOf: SarusPanic, message: /5.*1/ });
  t.like(panic, { name: "SarusPanic", file: "lib.sr", line: 2, column: 11 });
  t.regex(panic.stack, /\n {4}at lib\.sr:2:11\n/);
  t.is(module.exports.at([1], 0), 1);
  t.like(module.diagnostics, [{ severity: "warning", line: 2 }]);
  await t.throwsAsync(compileFile(join(folder, "none.sr")), { code: "ENOENT" });
});

test("compile leaves the event loop running while the C compiler does", async (t) => {
  const folder = folderWith({ "slow.sh": 'sleep 0.2; exec cc "$@"' });
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const module = await compile("fn one() -> (y) { y = 1.0 }", { cc: `sh ${join(folder, "slow.sh")}` });
  clearInterval(timer);
  t.true(ticks > 0);
  t.is(module.exports.one(), 1);
});

test("bad options and a missing compiler are named", async (t) => {
  t.throws(() => compileSync("", { onBounds: "wrap" }), { instanceOf: TypeError, message: /`onBounds`/ });
  t.throws(() => transpile("", { name: "a b" }), { instanceOf: TypeError, message: /`name`/ });
  await t.throwsAsync(compile(5), { instanceOf: TypeError, message: /source/ });
  await t.throwsAsync(compile("", { cc: "no-such-cc" }), { message: /cannot find the C compiler `no-such-cc`/ });
});

test("a program's C names keep clear of the glue's", (t) => {
  const source = "struct host_slot { x } fn host_call() -> (y) { y = 1.0 } fn host_library() {}";
  t.is(compileSync(source, { name: "sarus" }).exports.host_call(), 1);
});

test("link supplies the externs that imports does not", (t) => {
  const folder = folderWith({
    "host.c": `static float cell;
      void *open_cell(void) { return &cell; }
      float bump(void *cell) { return ++*(float *)cell; }
      float offset(void) { return 100; }`,
  });
  const source = `extern fn open_cell() -> (h: &) extern fn bump(h: &) -> (y) extern fn offset() -> (y)
    fn open() -> (h: &) { h = open_cell() }
    fn next(h: &) -> (y) { y = bump(h) + offset() }`;
  const module = compileSync(source, { link: join(folder, "host.c"), imports: { offset: () => 10 } });
  const handle = module.exports.open();
  t.deepEqual([module.exports.next(handle), module.exports.next(handle)], [11, 12]);
  t.is(module.exports.next(new Float32Array([5])), 16);
  t.deepEqual(
    module.imports.map(({ name }) => name),
    ["offset"],
  );
});

test("clipped indexes are counted, with the first place", (t) => {
  const module = compileSync("fn at(xs: [f32], i: i64) -> (y) {\n  y = xs[i]\n}", { onBounds: "clip" });
  t.deepEqual([module.exports.at([1, 2], 1), module.takeClips()], [2, undefined]);
  t.deepEqual([module.exports.at([1, 2], 9), module.exports.at(new Float32Array([1, 2]), -1)], [2, 1]);
  t.deepEqual(module.takeClips(), { count: 2, file: "module.sr", line: 2, column: 9 });
  t.is(module.takeClips(), undefined);
});

test("denormals are flushed in Sarus alone", (t) => {
  const source = "extern fn host(x: f64) -> (y: f64) fn f(x: f64) -> (a: f64, b: f64) { b = host(x) a = x * 0.5f64 }";
  const { f } = compileSync(source, { flushDenormals: true, imports: { host: (x) => x / 2 } }).exports;
  const smallestNormal = 2 ** -1022;
  t.deepEqual(f(smallestNormal), [0, 2 ** -1023]);
});

test("the stack options are limits that panic", (t) => {
  const source = `fn big(i: i64) -> (y) { xs = [1.0; 30000000] xs[i] = 2.0 y = xs[i + 1] }
    fn depth(n: i64) -> (d: i64) { d = if n == 0 { 0 } else { depth(n - 1) + 1 } }`;
  const { exports } = compileSync(source, { deepStack: false, stackSize: 20000 });
  t.throws(() => exports.big(1), { instanceOf: SarusPanic, message: /stack overflow/ });
  t.throws(() => exports.depth(5000), { instanceOf: SarusPanic, message: /stack overflow/ });
  t.is(exports.depth(10), 10);
});

const EVERY_FORM = `struct P { x } enum E { a, b: P }
  extern fn all(a: u8, p: P, xs: [f32], grid: [[i16; 2]; 2], h: &, q: &[P]) -> (e: E, n: i64, r: &[P], xs2: [u8; 2])
  extern fn none()
  fn f(p: P, xs: [f32], grid: [[i16; 2]; 2], h: &, q: &[P]) -> (e: E, n: i64, r: &[P], ys: [u8; 2], h2: &) {
    none()
    e, n, r, ys = all(1u8, p, xs, grid, h, q)
    h2 = h
  }`;

for (const cc of ["gcc", "clang", "tcc"]) {
  skipUnless(cc)(`the glue is strict C99 for ${cc}`, async (t) => {
    const imports = { none() {}, all: (a, p, xs, grid) => [{ type: "b", value: p }, grid[1][0], null, [a, xs[0]]] };
    const { f } = (await compile(EVERY_FORM, { cc, imports, debug: true })).exports;
    const results = f(
      { x: 2 },
      [3],
      [
        [0, 0],
        [4, 0],
      ],
      5n,
      null,
    );
    t.deepEqual(results, [{ type: "b", value: { x: 2 } }, 4, null, Buffer.from([1, 3]), 5n]);
    const translation = translateText(EVERY_FORM);
    const folder = folderWith({
      "test.h": translation.output.header,
      "test.c": translation.output.c + generateGlue(translation.output),
    });
    t.is(mustSpawn(cc, [...(cc === "tcc" ? ["-Werror"] : STRICT), "-c", "test.c"], { cwd: folder }).stderr, "");
  });
}
