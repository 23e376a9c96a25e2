import fs from "node:fs";
import { join } from "node:path";
import test from "ava";
import { digest } from "../../dist/toolchain/digest.js";
import { printed, Project, until } from "./support.mjs";

const FILES = { "a.sr": 'include "b.sr"\nvalue().println()\n', "b.sr": "fn value() -> (n: i64) { n = 1 }\n" };

function filesIn(folder) {
  const paths = fs.readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => fs.statSync(path).isFile());
}

test("a hit loads no parser or compiler, starts no C compiler, and repeats the warnings", (t) => {
  const project = new Project({
    "a.sr": "a = [1]\nif false { a[5].println() }\n",
    "guard.cjs": `const Module = require("node:module"), load = Module._load;
      Module._load = (name, ...rest) => {
        if (/tree-sitter|pipeline|cst\\//.test(name)) throw new Error("loaded " + name);
        return load(name, ...rest);
      };`,
  });
  const takeLog = project.spyOnCompiler();
  const guarded = { NODE_OPTIONS: "--require ./guard.cjs" };
  for (const words of ["run a.sr", "a.sr --emit c,h,so,exe,dts"]) {
    t.regex(project.sarus(words, guarded).stderr, /loaded/);
    const first = project.sarus(words);
    t.regex(first.stderr, /^a\.sr:2:\d+: warning: /);
    t.not(takeLog(), "");
    t.deepEqual(project.sarus(words, guarded), first);
    t.is(takeLog(), "");
  }
});

test("all that affects the output is part of the key", (t) => {
  const project = new Project(FILES);
  const takeLog = project.spyOnCompiler();
  const run = (words = "", env = {}) => [project.sarus(`run a.sr${words}`, env).stdout, takeLog() ? "built" : "hit"];
  t.deepEqual(run(), ["1\n", "built"]);
  project.write("b.sr", FILES["b.sr"]);
  t.deepEqual(run(), ["1\n", "hit"]);

  const { atime, mtime } = fs.statSync(project.path("b.sr"));
  project.write("b.sr", FILES["b.sr"].replace("= 1", "= 2"));
  fs.utimesSync(project.path("b.sr"), atime, mtime);
  t.deepEqual(run(), ["2\n", "built"]);
  project.write("a.sr", FILES["a.sr"].replace("println", "print"));
  t.deepEqual(run(), ["2", "built"]);
  for (const words of [" --no-optimize", " --cflags -O1", " --cpu portable"]) t.deepEqual(run(words), ["2", "built"]);
  t.deepEqual(run("", { CPATH: "/nowhere" }), ["2", "built"]);
  t.deepEqual(run(), ["2", "hit"]);
  project.write("cc.sh", `${project.read("cc.sh")}# upgraded\n`);
  t.deepEqual(run(), ["2", "built"]);

  fs.rmSync(project.path("b.sr"));
  t.regex(project.sarus("run a.sr").stderr, /cannot include "b\.sr"/);
});

test("a damaged entry is built again", (t) => {
  const project = new Project(FILES);
  project.sarus("run a.sr");
  const entry = filesIn(join(project.cache, "builds"));
  const [record, binary] = [true, false].map((isRecord) => entry.find((path) => path.endsWith(".json") === isRecord));
  const damages = [
    () => fs.truncateSync(record, 100),
    () => fs.writeFileSync(record, fs.readFileSync(record, "utf8").replace('"plain":""', '"plain":"x"')),
    () => fs.writeFileSync(binary, fs.readFileSync(binary).fill(0, 4096, 8192)),
    () => fs.chmodSync(binary, 0o600),
    () => fs.rmSync(binary),
  ];
  for (const damage of damages) {
    damage();
    t.deepEqual(project.sarus("run a.sr"), printed("1\n"));
  }
});

test.serial("builds at the same time all succeed", async (t) => {
  const project = new Project(FILES);
  const runs = Array.from({ length: 4 }, () => project.start(t, "run a.sr"));
  for (const run of runs)
    t.deepEqual({ status: await run.closed, stdout: run.stdout, stderr: run.stderr }, printed("1\n"));
  t.deepEqual(fs.readdirSync(join(project.cache, "work")), []);
});

test.serial("a killed build does no harm, and what it left is removed later", async (t) => {
  const project = new Project({
    ...FILES,
    "gcc.sh": '#!/bin/sh\nif [ ! -e killed ]; then touch killed; kill -KILL $PPID; else exec cc "$@"; fi\n',
  });
  t.is(await project.start(t, "run a.sr --cc ./gcc.sh").closed, "SIGKILL");
  const work = join(project.cache, "work");
  await until(() => fs.readdirSync(work).length === 1);
  fs.utimesSync(join(work, fs.readdirSync(work)[0]), 0, 0);
  t.deepEqual(project.sarus("run a.sr --cc ./gcc.sh"), printed("1\n"));
  t.deepEqual(fs.readdirSync(work), []);
});

test("the entries used longest ago make way", (t) => {
  const project = new Project(FILES);
  for (const shelf of "0123456789abcdef") {
    fs.mkdirSync(join(project.cache, "builds", shelf), { recursive: true, mode: 0o700 });
    for (const day of [1, 2, 3]) {
      const path = join(project.cache, "builds", shelf, `day${day}`);
      fs.writeFileSync(path, Buffer.alloc(400_000));
      fs.utimesSync(path, day * 86400, day * 86400);
    }
  }
  t.deepEqual(project.sarus("run a.sr", { SARUS2C_CACHE_MB: "16" }), printed("1\n"));
  const left = filesIn(join(project.cache, "builds"));
  t.deepEqual(
    [1, 2, 3].map((day) => left.filter((path) => path.endsWith(`day${day}`)).length),
    [15, 16, 16],
  );
});

test("the cache is private, and a folder that cannot be is passed over", (t) => {
  const project = new Project({ ...FILES, "tmp/keep": "" });
  t.deepEqual(project.sarus("run a.sr"), printed("1\n"));
  const builds = join(project.cache, "builds");
  for (const path of [builds, ...filesIn(builds)]) t.is(fs.statSync(path).mode & 0o077, 0);

  fs.chmodSync(builds, 0o777);
  const TMPDIR = project.path("tmp");
  t.deepEqual(project.sarus("run a.sr", { TMPDIR }), printed("1\n"));
  t.is(filesIn(join(TMPDIR, `sarus2c-${process.geteuid()}`)).length, 2);
  t.deepEqual(project.sarus("run a.sr", { TMPDIR, SARUS2C_CACHE_DIR: "/proc/none" }), printed("1\n"));
});

test("the digest tells apart every change of one or two bits, and of length", (t) => {
  const bytes = new Uint8Array(37);
  const flip = (bit) => (bytes[bit >> 3] ^= 1 << (bit & 7));
  const digests = Array.from({ length: 38 }, (_, length) => digest(bytes.subarray(0, length)));
  for (let first = 0; first < 296; first++) {
    flip(first);
    digests.push(digest(bytes));
    for (let second = 0; second < first; second++) {
      flip(second);
      digests.push(digest(bytes));
      flip(second);
    }
    flip(first);
  }
  t.is(new Set(digests).size, digests.length);
  t.not(digest("a".repeat(300_000)), digest(`${"a".repeat(299_999)}b`));
});
