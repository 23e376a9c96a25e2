/** C programs that test a module from the outside. */
import { buildProgram, spawn, STRICT, translateText } from "../support/run.mjs";

/** `EXPECT` and `EXPECT_PANIC` end the program with the text of the first that fails. */
export function cProgram(body, definitions = "") {
  return `#include "test.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define EXPECT(fact) do { if (!(fact)) { fprintf(stderr, "failed: %s; %s\\n", #fact, ctx.panic.message); exit(1); } } while (0)
#define EXPECT_PANIC(call, text) EXPECT((call) == SARUS_PANIC && strcmp(ctx.panic.message, text) == 0)
static test_context ctx;
static unsigned char memory[TEST_MEMORY_SIZE];
${definitions}
int main(void) {
    test_init(&ctx, memory, sizeof memory);
    ${body}
    return 0;
}
`;
}

/** Runs `body` against the module, with a context `ctx` at hand. */
export function runWithC(source, body, { definitions, options, cc, flags = [...STRICT, "-O2"] } = {}) {
  return spawn(buildProgram(translateText(source, { options }), { cc, flags, main: cProgram(body, definitions) }));
}

export const PASSED = { stderr: "", status: 0 };
