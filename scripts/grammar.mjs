/** `generate` rewrites the committed parser. `check` fails unless it is current, and runs the grammar's own tests. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const GRAMMAR = fileURLToPath(new URL("../tree-sitter-sarus", import.meta.url));
const VERSION = JSON.parse(readFileSync(join(GRAMMAR, "package.json"), "utf8")).devDependencies["tree-sitter-cli"];

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { stdio: "inherit", ...options });
  if (status !== 0) throw new Error(`\`${command} ${args.join(" ")}\` failed${error ? `: ${error.message}` : ""}`);
}

function isPinnedVersion(command) {
  return spawnSync(command, ["--version"], { encoding: "utf8" }).stdout?.split(/\s/)[1] === VERSION;
}

/** Another version would write another parser. */
function findGenerator() {
  const root = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), `tree-sitter-cli-${VERSION}`);
  const built = join(root, "bin", "tree-sitter");
  const fromCargo = join(homedir(), ".cargo", "bin", "tree-sitter");
  const found = [join(GRAMMAR, "node_modules", ".bin", "tree-sitter"), "tree-sitter", fromCargo, built].find(
    isPinnedVersion,
  );
  if (found) return found;
  console.error(`tree-sitter ${VERSION} is not installed; building it with cargo`);
  run("cargo", ["install", "--locked", "tree-sitter-cli", "--version", VERSION, "--root", root]);
  return built;
}

function generate(generator, folder) {
  run(generator, ["generate", "--abi", "14"], { cwd: folder });
}

function check(generator) {
  const scratch = mkdtempSync(join(tmpdir(), "sarus2c-grammar-"));
  try {
    const copy = join(scratch, "tree-sitter-sarus");
    cpSync(GRAMMAR, copy, { recursive: true, filter: (path) => path !== join(GRAMMAR, "node_modules") });
    generate(generator, copy);
    const files = readdirSync(join(copy, "src"), { recursive: true }).filter((file) => /\.\w+$/.test(file));
    const stale = files.filter(
      (file) => !readFileSync(join(copy, "src", file)).equals(readFileSync(join(GRAMMAR, "src", file))),
    );
    if (stale.length > 0) throw new Error(`out of date: ${stale.join(", ")}; run \`npm run generate\``);
    run(generator, ["test"], { cwd: copy, env: { ...process.env, TREE_SITTER_LIBDIR: scratch } });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

try {
  if (process.argv[2] === "generate") generate(findGenerator(), GRAMMAR);
  else check(findGenerator());
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
