/** Runs many short pieces of Sarus from one compiled program, with and without the optimiser. */
import test from "ava";
import { buildProgram, SANITIZE, spawn, STRICT, translateText } from "../support/run.mjs";

const BUILDS = [
  { name: "optimised", options: {}, flags: ["-O2", ...STRICT] },
  { name: "unoptimised", options: { optimize: false }, flags: ["-O0", ...STRICT, ...SANITIZE] },
];
const SEPARATOR = "\f";
/** Stands just before the place where a piece is to panic. */
const MARK = "⚡";

function driverFor({ output: { api } }, count) {
  const names = new Map(api.exports.map(({ name, checkedName }) => [name, checkedName]));
  const calls = Array.from({ length: count }, (_, i) => `report(${names.get(`piece_${i}`)}(&ctx));`);
  return `#include "test.h"
#include <stdio.h>
#include <stdlib.h>
static ${api.contextType} ctx;
static void write_text(void *user, const char *text, size_t length) { fwrite(text, 1, length, (FILE *)user); }
static void report(int status) {
    if (status != SARUS_OK) printf("panic at %d:%d: %s", ctx.panic.line, ctx.panic.column, ctx.panic.message);
    putchar('\\f');
    fflush(stdout);
}
int main(void) {
    void *memory = malloc(${api.memorySize});
    ${api.initName}(&ctx, memory, ${api.memorySize});
    ctx.user = stdout;
    ctx.write = write_text;
    ${calls.join("\n    ")}
    free(memory);
    return 0;
}
`;
}

/**
 * Makes a test of each piece: `[title, statements, output]`, where the output's lines are joined by spaces. A piece
 * that panics marks the place with ⚡ and ends in a fourth item, a pattern for the message.
 */
export function suite(declarations, pieces) {
  let source = `${declarations}\n`;
  const places = pieces.map(([, statements], i) => {
    const [before, after] = statements.split(MARK);
    source += `fn piece_${i}() {\n${before}`;
    const lines = source.split("\n");
    source += `${after ?? ""}\n}\n`;
    return after === undefined ? undefined : `${lines.length}:${lines.at(-1).length + 1}`;
  });

  let runs;
  test.before(() => {
    runs = BUILDS.map(({ name, options, flags }) => {
      const translation = translateText(source, { options });
      if (!translation.output) throw new Error(translation.messages);
      const { stdout, stderr } = spawn(
        buildProgram(translation, { flags, main: driverFor(translation, pieces.length) }),
      );
      return { note: `${name} ${stderr}`, outputs: stdout.split(SEPARATOR).slice(0, -1) };
    });
  });

  pieces.forEach(([title, , expected, message], i) => {
    test(title, (t) => {
      for (const { note, outputs } of runs) {
        const [printed, place, panic] = (outputs[i] ?? "the program ended early").split(/panic at (\d+:\d+): /);
        t.deepEqual([printed.trimEnd().replaceAll("\n", " "), place], [expected, places[i]], `${note} ${panic ?? ""}`);
        if (message) t.regex(panic, message);
      }
    });
  });
}
