import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import test from "ava";
import { load, SarusPanic } from "../../dist/index.js";
import { mustSpawn, temporaryFolder } from "../support/run.mjs";
import { churn, folderWith, inChild, libraryOf, ROOT } from "./support.mjs";

const LIBRARY = libraryOf(
  `@ plugin "v2"
title = "é ??/ \\ */"
@
struct Point { x, y }
extern fn ping()
fn add(a, b) -> (c) { c = a + b }
fn around(x) -> (y) { ping() y = x }
fn around_point(p: Point) { ping() p.x = 1.0 }
fn fail_after() { ping() panic("after") }
fn pings(count: i64) { for i in 0..count { ping() } }
fn depth(n: i64) -> (d: i64) { d = if n == 0 { 0 } else { depth(n - 1) + 1 } }
fn dive(n: i64) -> (d: i64) { ping() d = dive(n + 1) / 2 + n }
`,
  "--stack-size",
  "1G",
);
const quiet = { imports: { ping() {} } };

function fileWith(content) {
  return join(folderWith({ "some.so": content }), "some.so");
}

test("a library describes itself", (t) => {
  const { metadata, functions, imports, types } = load(pathToFileURL(LIBRARY), quiet);
  t.deepEqual(metadata[0].words, ["plugin", '"v2"']);
  t.is(metadata[0].text.trim(), 'title = "é ??/ \\ */"');
  t.like(functions[0], { name: "add", results: [{ name: "c", type: "f32" }], deepStackBytes: 0, isRecursive: false });
  t.deepEqual(imports, [{ name: "ping", parameters: [], results: [] }]);
  t.like(types, [{ kind: "struct", name: "Point", size: 8 }]);
});

test("loading needs no parser, compiler or code from strings", (t) => {
  const { stdout, stderr } = inChild(
    ({ load }, path) => {
      const { exports } = load(path, { imports: { ping() {} } });
      const heavy = Object.keys(require.cache).filter((file) => /node_modules|dist.(cst|check|lower|cgen)/.test(file));
      console.log(exports.add(1, 2), exports.around(4), heavy);
    },
    LIBRARY,
    { flags: ["--disallow-code-generation-from-strings"], env: { PATH: "", TMPDIR: "/nonexistent" } },
  );
  t.is(stdout, "3 4 []\n", stderr);
});

test("a file that is rebuilt or overwritten gives its new code, and leaves the old running", (t) => {
  const path = fileWith(readFileSync(LIBRARY));
  const old = load(path, quiet);
  copyFileSync(libraryOf("fn add(a, b) -> (c) { c = a * b }"), path);
  const next = load(path);
  writeFileSync(path, "");
  t.deepEqual([old.exports.add(2, 3), next.exports.add(2, 3)], [5, 6]);
});

test("what is not a whole library of this version gets a clear error", (t) => {
  const bytes = readFileSync(LIBRARY);
  const refuses = (path, message) => t.throws(() => load(path, quiet), { message });
  refuses(join(temporaryFolder(), "none.so"), /^cannot load .*none\.so: no such file/);
  refuses(temporaryFolder(), /it is a directory/);
  refuses(fileWith(""), /not a shared library/);
  refuses(fileWith("fn main() {}"), /not a shared library/);
  for (const length of [4, 40, 100, 4096, bytes.length >> 1, bytes.length - 1]) {
    refuses(fileWith(bytes.subarray(0, length)), /truncated/);
  }
  refuses(fileWith(Buffer.from(bytes).fill(8, 0x12, 0x13)), /another processor/);
  const newer = Buffer.from(bytes.toString("latin1").replaceAll("sarus2c-abi:1;", "sarus2c-abi:2;"), "latin1");
  refuses(fileWith(newer), /ABI version 2, and this sarus2c supports version 1/);

  const folder = folderWith({
    "foreign.c": "#include <stdlib.h>\n__attribute__((constructor)) static void start(void) { abort(); }",
    "lookalike.c": 'const char *text = "sarus2c-abi:1;";',
  });
  for (const name of ["foreign", "lookalike"]) {
    mustSpawn("cc", ["-shared", "-fPIC", `${name}.c`, "-o", `${name}.so`], { cwd: folder });
    refuses(join(folder, `${name}.so`), /built by sarus2c/);
  }
});

test("a closed module refuses calls", (t) => {
  const module = load(LIBRARY, quiet);
  const { add, around_point } = module.exports;
  module[Symbol.dispose]();
  module.close();
  t.throws(() => add(1, 2), { message: "cannot call add: its module is closed" });
  t.throws(() => around_point({ x: 0, y: 0 }), { message: /closed/ });
});

test("closing during a call lets the call finish", (t) => {
  function closing() {
    const module = load(LIBRARY, { imports: { ping: () => (module.close(), churn()) } });
    return module.exports;
  }
  t.is(closing().around(3), 3);
  const point = { x: 0, y: 0 };
  closing().around_point(point);
  t.is(point.x, 1);
  t.like(
    t.throws(() => closing().fail_after(), { instanceOf: SarusPanic }),
    { message: "after", file: "test.sr" },
  );

  const module = load(LIBRARY, quiet);
  module.exports.around_point(Object.defineProperty({ x: 0 }, "y", { get: () => (module.close(), 0) }));
  t.throws(() => module.exports.add(1, 2), { message: /closed/ });
});

test("a function keeps its library and its imports alive", async (t) => {
  let count = 0;
  const { around } = load(LIBRARY, { imports: { ping: () => (count++, churn()) } }).exports;
  churn();
  await new Promise((resolve) => setTimeout(resolve, 10));
  t.deepEqual([around(2), count], [2, 1]);
});

test("endless recursion panics, whatever the limit that the library was built with", (t) => {
  const { exports } = load(LIBRARY, quiet);
  t.throws(() => exports.depth(-1), { instanceOf: SarusPanic, message: /stack overflow/ });
  t.regex(t.throws(() => exports.dive(0)).message, /stack/);
  t.is(exports.depth(10000), 10000);
});

function startWorker(body, options) {
  const script = `(${body})(require(${JSON.stringify(ROOT)}), require("node:worker_threads"))`;
  return new Worker(script, { eval: true, workerData: LIBRARY, ...options });
}

test("workers run at once, each within its own stack", async (t) => {
  const body = ({ load }, { parentPort, workerData }) => {
    let pings = 0;
    const { exports } = load(workerData, { imports: { ping: () => pings++ } });
    exports.pings(100000);
    try {
      exports.depth(-1);
    } catch (error) {
      parentPort.postMessage([pings, error.name, exports.depth(1000)]);
    }
  };
  const workers = [0.5, 1, 4].map((stackSizeMb) => startWorker(body, { resourceLimits: { stackSizeMb } }));
  for (const [answer] of await Promise.all(workers.map((worker) => once(worker, "message")))) {
    t.deepEqual(answer, [100000, "SarusPanic", 1000]);
  }
});

test("a worker can end in the middle of a call", async (t) => {
  const endless = startWorker(({ load }, { parentPort, workerData }) => {
    let pings = 0;
    load(workerData, { imports: { ping: () => pings++ === 1000 && parentPort.postMessage(0) } }).exports.pings(2 ** 50);
  });
  await once(endless, "message");
  t.is(await endless.terminate(), 1);
  const exiting = startWorker(({ load }, { workerData }) => {
    load(workerData, { imports: { ping: () => process.exit(7) } }).exports.around_point({ x: 0, y: 0 });
  });
  t.deepEqual(await once(exiting, "exit"), [7]);
});
