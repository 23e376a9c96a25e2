import { spawn as start } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { spawn, temporaryFolder } from "../support/run.mjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "dist/cli/main.js");

/** Waits for something that another process does. */
export async function until(condition, describe = () => String(condition)) {
  for (const deadline = Date.now() + 120_000; !condition(); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`timed out: ${describe()}`);
  }
}

/** A folder of files, with its own cache, in which the command runs. */
export class Project {
  folder = temporaryFolder();
  cache = temporaryFolder();
  env = { ...process.env, SARUS2C_CACHE_DIR: this.cache, FORCE_COLOR: undefined, NO_COLOR: undefined, CC: undefined };

  constructor(files = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content, { mode: name.endsWith(".sh") ? 0o755 : 0o644 });
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  list(name = ".") {
    return readdirSync(this.path(name)).sort();
  }

  /** Runs any program, with `env` added to the environment. */
  spawn(program, words = [], env = {}) {
    const { stdout, stderr, status } = spawn(program, words, { cwd: this.folder, env: { ...this.env, ...env } });
    return { stdout, stderr, status };
  }

  /** `words` is a list, or a string to split at spaces. */
  sarus(words, env) {
    return this.spawn(process.execPath, [COMMAND, ...(Array.isArray(words) ? words : words.split(" "))], env);
  }

  /** Runs a line of shell, in which `sarus2c` is the command. */
  shell(line) {
    this.write(".bin/sarus2c.sh", `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`);
    return this.spawn("bash", ["-c", `sarus2c() { "${this.path(".bin/sarus2c.sh")}" "$@"; }\n${line}`]);
  }

  /** Starts the command, and gathers its output as it comes. It is killed when the test ends. */
  start(t, words, env = {}) {
    const child = start(process.execPath, [COMMAND, ...words.split(" ")], {
      cwd: this.folder,
      env: { ...this.env, ...env },
    });
    t.teardown(() => child.kill("SIGKILL"));
    const running = { child, stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (running[name] += text));
    running.closed = new Promise((resolve) => child.on("close", (status, signal) => resolve(signal ?? status)));
    running.shows = (name, pattern) =>
      until(
        () => pattern.test(running[name]),
        () => running.stdout + running.stderr,
      );
    return running;
  }

  /** Makes `./cc.sh`, a C compiler that notes its arguments, and gives a function that takes the notes. */
  spyOnCompiler() {
    this.write("cc.sh", `#!/bin/sh\necho "$*" >> "${this.path("cc.log")}"\nexec cc "$@"\n`);
    this.env.CC = this.path("cc.sh");
    this.write("cc.log", "");
    return () => {
      const log = this.read("cc.log");
      this.write("cc.log", "");
      return log;
    };
  }
}

export const printed = (stdout) => ({ stdout, stderr: "", status: 0 });

/** Asserts a failure with one line of message. */
export function refused(t, { stdout, stderr, status }, wantedStatus, pattern) {
  t.regex(stderr, /^sarus2c: error: .*\n$/);
  t.regex(stderr, pattern);
  t.deepEqual({ stdout, status }, { stdout: "", status: wantedStatus });
}
