import { renameSync, rmSync, symlinkSync } from "node:fs";
import test from "ava";
import { watchFiles } from "../../dist/toolchain/watch.js";
import { Project, until } from "./support.mjs";

const value = (n) => `fn value() -> (n: i64) { n = ${n} }\n`;

function saveByRenaming(project, name, text) {
  project.write(`${name}~`, text);
  renameSync(project.path(`${name}~`), project.path(name));
}

/** Does `edit`, and gives what the command says about the pass that follows. */
async function afterEdit(running, edit = () => {}) {
  running.stderr = "";
  edit();
  await running.shows("stderr", /watching for changes\n$/);
  return running.stderr;
}

test.serial("watchFiles sees each way of saving", async (t) => {
  const project = new Project({ "a.sr": "", "real/target.sr": "" });
  symlinkSync("real/target.sr", project.path("link.sr"));
  let changes = 0;
  const paths = ["a.sr", "link.sr", "new/deep/b.sr"].map((name) => project.path(name));
  const watcher = watchFiles(paths, () => changes++);
  t.teardown(() => watcher.close());
  const edits = [
    () => project.write("a.sr", "1"),
    () => saveByRenaming(project, "a.sr", "2"),
    () => saveByRenaming(project, "a.sr", "3"),
    () => rmSync(project.path("a.sr")),
    () => project.write("a.sr", "4"),
    () => saveByRenaming(project, "real/target.sr", "5"),
    () => project.write("new/deep/b.sr", "6"),
    () => rmSync(project.path("new"), { recursive: true }),
  ];
  for (const [index, edit] of edits.entries()) {
    project.write("unrelated.sr", String(index));
    edit();
    await until(() => changes > index);
    t.is(changes, index + 1);
  }

  // A file that changed after a build read it, but before it was on the list.
  const reportedAt = Date.now();
  await until(() => Date.now() > reportedAt + 30);
  project.write("late.sr", "");
  watcher.update([project.path("late.sr")]);
  await until(() => changes > edits.length);
});

test.serial("a watched build follows includes, missing ones too, and keeps its last good output", async (t) => {
  const project = new Project({ "a.sr": 'include "parts/b.sr"\n' });
  const running = project.start(t, "a.sr --emit c --watch");
  t.regex(await afterEdit(running), /cannot include[^]*failed/);
  t.regex(await afterEdit(running, () => saveByRenaming(project, "parts/b.sr", value(12345))), /^sarus2c: ok/);
  t.regex(await afterEdit(running, () => saveByRenaming(project, "parts/b.sr", value("x"))), /^parts\/b\.sr:1:/);
  t.regex(project.read("a.c"), /12345/);
  await afterEdit(running, () => saveByRenaming(project, "parts/b.sr", value(54321)));
  t.regex(project.read("a.c"), /54321/);
});

test.serial("a watched check outlives its file's absence", async (t) => {
  const project = new Project({ "a.sr": value(1) });
  const running = project.start(t, "check a.sr --watch");
  t.regex(await afterEdit(running), /^sarus2c: ok/);
  t.regex(await afterEdit(running, () => rmSync(project.path("a.sr"))), /cannot read a\.sr/);
  t.regex(await afterEdit(running, () => saveByRenaming(project, "a.sr", value("true"))), /^a\.sr:1:\d+: error/);
});

test.serial("a watched run replaces a program that never ends, and takes it along", async (t) => {
  const project = new Project({ "a.sr": 'include "b.sr"\nvalue().println()\nwhile true {}\n', "b.sr": value(1) });
  const running = project.start(t, "run a.sr --watch");
  await running.shows("stdout", /^1\n$/);
  saveByRenaming(project, "b.sr", value('1 panic("oh")'));
  await running.shows("stderr", /b\.sr:1:\d+: panic: oh\n 1 \|[^]*ended with status 101/);
  saveByRenaming(project, "b.sr", value(2));
  await running.shows("stdout", /^1\n2\n$/);
  running.child.kill("SIGTERM");
  // The pipes close only when the program has gone too.
  t.is(await running.closed, "SIGTERM");
});
