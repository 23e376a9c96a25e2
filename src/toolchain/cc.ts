/** Runs the C compiler. The steps are written once, as a generator, and driven with or without blocking. */
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Compiler, findCompiler, findProgram, type ToolchainOptions } from "./compiler";
import { generatedCodeError, linkedSourceError } from "./complaints";
import { parsePrerequisites } from "./depfile";
import { BuildError, reasonFor } from "./errors";
import { realPath, statIfPresent } from "./files";
import * as flags from "./flags";
import { resolveLinked } from "./linked";

export interface CJob {
  readonly kind: flags.BinaryKind;
  /** Texts by file name. Those that end in `.c` are compiled, and linked sources can include the rest. */
  readonly files: Readonly<Record<string, string>>;
  /** An empty folder to work in. */
  readonly folder: string;
  /** What the names in `#line` directives are relative to. */
  readonly sourceFolder?: string;
}

export interface Binary {
  /** Inside the job's folder. */
  readonly path: string;
  /** The user's files that went into it, or would have if they existed. */
  readonly linkedFiles: string[];
}

interface Command {
  readonly program: string;
  readonly arguments: readonly string[];
  readonly folder: string;
}

interface Outcome {
  readonly status: number | null;
  readonly signal: string | null;
  readonly output: string;
  readonly error?: Error;
}

export type Steps<Result> = Generator<Command, Result, Outcome>;

function* invoke({ program, words }: Compiler, folder: string, list: readonly string[]): Steps<Outcome> {
  const outcome = yield { program, arguments: [...words.slice(1), ...list], folder };
  if (outcome.error) throw new BuildError(`cannot run the C compiler \`${words[0]}\`: ${reasonFor(outcome.error)}`);
  if (outcome.signal) throw new BuildError(`the C compiler \`${words[0]}\` was stopped by ${outcome.signal}`);
  return outcome;
}

/** Names tell for most compilers. A wrapper has to be asked. */
function* identify(compiler: Compiler, folder: string): Steps<flags.Dialect> {
  const programs = compiler.words.flatMap((word) => findProgram(word) ?? []);
  let text = programs.map((path) => basename(realPath(path))).join(" ");
  if (process.platform === "darwin" || !/\b(gcc|clang|tcc)\b/.test(text)) {
    text = (yield* invoke(compiler, folder, ["-v"])).output;
  }
  const target = /\b(x86_64|i[3-6]86|aarch64|arm\w*|riscv\d+|powerpc\w*)-/.exec(`${compiler.words.join(" ")} ${text}`);
  return {
    family: /\btcc\b/.test(text) ? "tcc" : /\bclang\b/.test(text) ? "clang" : "gcc",
    isX86: /x64|ia32|86/.test(target?.[1] ?? process.arch),
    isApple: process.platform === "darwin",
  };
}

export function* compileSteps(job: CJob, options: ToolchainOptions): Steps<Binary> {
  const compiler = findCompiler(options);
  const { cflags = [], link = [] } = options;
  const linked = link.map((item) => resolveLinked(item, cflags));
  const dialect = yield* identify(compiler, job.folder);
  const common = flags.commonFlags(dialect, options);
  const compileOnly = cflags.filter((flag) => !/^-(l|Wl,)/.test(flag));
  const generatedFolder = join(job.folder, "generated");

  for (const [name, text] of Object.entries(job.files)) {
    mkdirSync(dirname(join(generatedFolder, name)), { recursive: true });
    writeFileSync(join(generatedFolder, name), text);
  }

  function* onGenerated(command: Compiler, list: readonly string[]): Steps<void> {
    const { status, output } = yield* invoke(command, job.folder, list);
    if (status !== 0) throw generatedCodeError(compiler.words[0], output, generatedFolder);
  }

  const linkedFiles: string[] = [];
  const inputs: string[] = [];
  for (const [index, item] of linked.entries()) {
    if (item.kind === "named") {
      inputs.push(item.flag);
      linkedFiles.push(...item.candidates);
    } else if (item.kind === "source") {
      const [object, depfile] = ["o", "d"].map((extension) => join(job.folder, `linked${index}.${extension}`));
      const list = [...common, ...compileOnly, ...flags.dependencyFlags(dialect, depfile), "-c", item.path];
      const { status, output } = yield* invoke(compiler, job.folder, [...list, "-o", object, `-I${generatedFolder}`]);
      if (status !== 0) throw linkedSourceError(link[index], output);
      // Objects go first, so that a library serves them wherever it was named.
      inputs.unshift(object);
      linkedFiles.push(item.path, ...(statIfPresent(depfile) ? parsePrerequisites(readFileSync(depfile, "utf8")) : []));
    } else {
      inputs.push(item.path, ...(item.kind === "shared" ? flags.libraryPathFlags(dialect, dirname(item.path)) : []));
      linkedFiles.push(item.path);
    }
  }

  let units = Object.keys(job.files).flatMap((name) => (name.endsWith(".c") ? join(generatedFolder, name) : []));
  const ours = [...common, ...flags.generatedCodeFlags(dialect, options)];
  if (options.debug && job.sourceFolder) ours.push(`-fdebug-prefix-map=${process.cwd()}=${job.sourceFolder}`);

  const userFlags = [...compiler.words, ...cflags];
  if (userFlags.some(flags.changesFloatMode)) {
    for (const unit of units) yield* onGenerated(compiler, [...ours, ...compileOnly, "-c", unit, "-o", `${unit}.o`]);
    units = units.map((unit) => `${unit}.o`);
  }
  const keepsFloatMode = (flag: string): boolean => !flags.changesFloatMode(flag);
  const path = join(job.folder, "binary");
  yield* onGenerated({ ...compiler, words: compiler.words.filter(keepsFloatMode) }, [
    ...ours,
    ...["-o", path, ...units, ...inputs, ...cflags.filter(keepsFloatMode), "-lm"],
    ...flags.linkFlags(dialect, job.kind, userFlags),
  ]);
  if (!statIfPresent(path)) throw new BuildError(`the C compiler \`${compiler.words[0]}\` wrote no output`);
  return { path, linkedFiles: [...new Set(linkedFiles)].filter((file) => !file.startsWith(generatedFolder)) };
}

/** Messages in English can be understood, and temporary files in the job's folder go away with it. */
function environmentOf(command: Command): NodeJS.ProcessEnv {
  return { ...process.env, LC_ALL: "C", TMPDIR: command.folder };
}

function executeSync(command: Command): Outcome {
  const { status, signal, error, stdout, stderr } = spawnSync(command.program, command.arguments, {
    env: environmentOf(command),
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return { status, signal, error, output: `${stdout}${stderr}` };
}

function execute(command: Command): Promise<Outcome> {
  return new Promise((resolve) => {
    const child = spawn(command.program, command.arguments, {
      env: environmentOf(command),
      stdio: ["ignore", "pipe", "pipe"],
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", (it) => (output += it));
    child.on("error", (error) => resolve({ status: null, signal: null, output, error }));
    child.on("close", (status, signal) => resolve({ status, signal, output }));
  });
}

export function runStepsSync<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(executeSync(step.value));
  return step.value;
}

export async function runSteps<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) step = steps.next(await execute(step.value));
  return step.value;
}
