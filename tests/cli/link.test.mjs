import test from "ava";
import { load } from "../../dist/index.js";
import { skipUnless } from "../support/run.mjs";
import { printed, Project, refused } from "./support.mjs";

const FILES = {
  "dsp.sr": "extern fn gain(x) -> (y)\nfn main(x) -> (y) { y = gain(x) }\n",
  "my c/gain.c": '#include "factor.h"\nfloat gain(float x) { return x * FACTOR; }\n',
  "my c/factor.h": "#define FACTOR 2\n",
};

for (const cc of ["cc", "clang", "tcc"]) {
  skipUnless(cc)(`with ${cc}, a linked source supplies externs to a run and to a library`, (t) => {
    const project = new Project(FILES);
    const options = ["dsp.sr", "--cc", cc, "--link", "my c/gain.c"];
    t.deepEqual(project.sarus(["run", ...options, "3"]), printed("6\n"));
    t.deepEqual(project.sarus(options), printed(""));
    t.is(load(project.path("dsp.so")).exports.main(4), 8);
  });
}

test("a change to a linked file or its header is a new build", (t) => {
  const project = new Project(FILES);
  const takeLog = project.spyOnCompiler();
  const run = () => project.sarus(["run", "dsp.sr", "--link", "my c/gain.c", "3"]).stdout;
  t.deepEqual([run(), takeLog() !== "", run(), takeLog()], ["6\n", true, "6\n", ""]);
  project.write("my c/factor.h", "#define FACTOR 3\n");
  t.is(run(), "9\n");
  project.write("my c/gain.c", "float gain(float x) { return -x; }\n");
  t.is(run(), "-3\n");
});

test("objects, archives, shared libraries and libraries by name", (t) => {
  const project = new Project(FILES);
  const make = "cc -fPIC -c my*/gain.c && ar rcs static/libgain.a gain.o && cc -shared gain.o -o libgain.so";
  t.is(project.shell(`mkdir static; ${make}`).status, 0);
  const byName = "--cflags -Lstatic --link gain";
  for (const words of ["--link gain.o", "--link static/libgain.a", "--link libgain.so", byName]) {
    t.deepEqual(project.sarus(`run dsp.sr ${words} 1`), printed("2\n"));
  }
  project.write("my c/factor.h", "#define FACTOR 5\n");
  t.is(project.shell(make).status, 0);
  t.deepEqual(project.sarus(`run dsp.sr ${byName} 1`), printed("5\n"));

  project.write("libm.sr", "extern fn erff(x) -> (y)\nerff(0.0).println()");
  t.deepEqual(project.sarus("run libm.sr --link m"), printed("0\n"));
});

test("linked C can include the module's header, and prints in order with it", (t) => {
  const project = new Project({
    "dsp.sr": 'struct P { x }\nextern fn show(self: P)\n"a".print() P { x: 2.0 }.show() "c".println()',
    "show.c": '#include <stdio.h>\n#include "dsp.h"\nvoid P_show(dsp_P *p) { printf("%g", p->x); }\n',
  });
  t.deepEqual(project.sarus("run dsp.sr --link show.c"), printed("a2c\n"));
});

test("what cannot be linked is named", (t) => {
  const project = new Project({ ...FILES, "other.c": "int other;\n", "bad.c": "float gain(\n" });
  refused(t, project.sarus("run dsp.sr --link other.c 1"), 1, /nothing that is linked defines `gain`/);
  refused(t, project.sarus("dsp.sr --link other.c"), 1, /nothing that is linked defines `gain`/);
  refused(t, project.sarus("dsp.sr --link gone.c"), 1, /cannot link gone\.c: no such file/);
  refused(t, project.sarus("dsp.sr --link nowhere"), 1, /cannot find the library `nowhere`/);
  refused(t, project.sarus(["dsp.sr", "--link", "my c/gain.c", "--link", "my c/gain.c"]), 1, /`gain` is defined twice/);
  t.regex(project.sarus("dsp.sr --link bad.c").stderr, /cannot compile the linked file bad\.c:\n.*bad\.c:1/);
});
