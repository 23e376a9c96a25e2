/* Sends a click through the echo, with a context, an import and the checked forms. */
#include <stdio.h>

#include "echo.h"

static float feedback(echo_context *ctx) { return *(float *)ctx->user; }

int main(void) {
    static unsigned char memory[ECHO_MEMORY_SIZE];
    static echo_Echo echo;
    float knob = 0.5f, samples[7] = {1};
    sarus_slice_f32 block = {samples, 7, 7};
    echo_context ctx;

    echo_init(&ctx, memory, sizeof memory);
    ctx.user = &knob;
    ctx.imports.feedback = feedback;

    if (echo_try_Echo_process(&ctx, &echo, &block) != SARUS_OK) return 1;
    for (int i = 0; i < 7; i++) printf("%g%c", samples[i], i < 6 ? ' ' : '\n');

    knob = 2;
    if (echo_try_Echo_process(&ctx, &echo, &block) != SARUS_OK)
        printf("%s:%d: %s\n", ctx.panic.file, ctx.panic.line, ctx.panic.message);
    return 0;
}
