/**
 * Runs every fenced `sarus` block in the README and the manual. `//> text` is a line of output, and `// error: text`,
 * `// warning: text` or `// panic: text` is a report on that line whose message holds the text. A block that starts
 * with `// name.sr` can be included by the others on its page. One that needs a host to call it is only built.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import test from "ava";
import { buildProgram, mustSpawn, spawn, temporaryFolder, translateText, writeModule } from "../support/run.mjs";

const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith(".md") && existsSync(path),
);

function blocksOf(page) {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^( *)```sarus\n([^]*?)^\1```$/gm)].map(({ 1: indent, 2: body, index }) => ({
    line: text.slice(0, index).split("\n").length,
    source: body.replaceAll(new RegExp(`^${indent}`, "gm"), ""),
    name: /^ *\/\/ ([\w-]+\.sr)\n/.exec(body)?.[1],
  }));
}

function expectedReports(source) {
  return source.split("\n").flatMap((line, index) => {
    const [, kind, text] = /\/\/ (error|warning|panic): (.*)/.exec(line) ?? [];
    return kind ? [{ line: index + 1, kind, text }] : [];
  });
}

function buildAndRun(translation) {
  const { output } = translation;
  if (output?.api.exports.some(({ name, parameters }) => name === "main" && parameters.length === 0)) {
    if (output.api.imports.length === 0)
      return spawn(buildProgram(translation, { flags: [] }), [], { timeout: 60_000 });
  }
  if (output) mustSpawn("cc", ["-fsyntax-only", writeModule(temporaryFolder(), translation)]);
  return { stdout: "", stderr: "", status: 0 };
}

for (const page of PAGES) {
  const blocks = blocksOf(page);
  const files = Object.fromEntries(blocks.filter(({ name }) => name).map(({ name, source }) => [name, source]));
  for (const { line, source } of blocks) {
    test(`${page}:${line}`, (t) => {
      const translation = translateText(source, { files });
      const { stdout, stderr, status } = buildAndRun(translation);
      const messages = `${translation.messages}\n${stderr}`;
      const expected = expectedReports(source);
      const reports = [...messages.matchAll(/^test\.sr:(\d+):\d+: (error|warning|panic): (.*)/gm)].map(
        ([, number, kind, message], i) => ({
          line: Number(number),
          kind,
          text: expected[i] && message.includes(expected[i].text) ? expected[i].text : message,
        }),
      );
      t.deepEqual(reports, expected, messages);
      const lines = [...source.matchAll(/\/\/> ?(.*)/g)].map(([, text]) => `${text}\n`);
      if (lines.length > 0) t.is(stdout, lines.join(""));
      t.is(status, expected.some(({ kind }) => kind === "panic") ? 101 : 0);
      t.is(
        !translation.output,
        expected.some(({ kind }) => kind === "error"),
        messages,
      );
    });
  }
}
