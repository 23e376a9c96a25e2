/* Panics. A module lists its source files in `sarus_files` before the runtime. */

/* A place in the source, as one number: it costs a check no memory and no register until the check fails. */
#define SARUS_AT(file, line, column) ((uint64_t)(file) << 48 | (uint64_t)(line) << 24 | (column))

#define SARUS_LOCATE(target, site) \
    ((target).file = sarus_files[(site) >> 48], (target).line = (int)((site) >> 24 & 0xffffff), \
     (target).column = (int)((site) & 0xffffff))

/* Adds at most `most` bytes to the panic's message. Longer text is cut between characters. */
SARUS_NOINLINE static void sarus_add_text(sarus_ctx *ctx, const void *text, uint64_t length, size_t most) {
    char *end = ctx->panic.message + ctx->panic.length;
    size_t room = sizeof ctx->panic.message - 1 - ctx->panic.length;
    size_t limit = most < room ? most : room;
    size_t dots = length <= limit ? 0 : limit < 3 ? limit : 3;
    size_t kept = length <= limit ? (size_t)length : limit - dots;
    while (dots && kept && limit - kept < 6 && (((const uint8_t *)text)[kept] & 0xc0) == 0x80) kept--;
    if (kept) memmove(end, text, kept);
    memcpy(end + kept, "...", dots);
    end[kept + dots] = 0;
    ctx->panic.length += kept + dots;
}

static inline void sarus_add_words(sarus_ctx *ctx, const char *words) {
    sarus_add_text(ctx, words, strlen(words), SIZE_MAX);
}

#ifdef SARUS_FREESTANDING
SARUS_PANICS static void sarus_abort(const sarus_panic *panic) {
#ifdef __GNUC__
    __builtin_trap();
#endif
    for (;;) {}
}
#else
SARUS_PANICS static void sarus_abort(const sarus_panic *panic) {
    fflush(stdout);
    fprintf(stderr, "%s:%d:%d: panic: %s\n", panic->file, panic->line, panic->column, panic->message);
    abort();
}
#endif

/* Ends the call with the message that has been built. */
SARUS_PANICS static void sarus_raise(sarus_ctx *ctx, uint64_t site) {
    SARUS_LOCATE(ctx->panic, site);
    if (ctx->state.jump) SARUS_LONGJMP(*(jmp_buf *)ctx->state.jump, 1);
    SARUS_TO_HOST(ctx);
    if (ctx->on_panic) ctx->on_panic(ctx->user, &ctx->panic);
    sarus_abort(&ctx->panic);
}

SARUS_PANICS static void sarus_panic_text(sarus_ctx *ctx, const void *text, int64_t length, uint64_t site) {
    ctx->panic.length = 0;
    sarus_add_text(ctx, text, (uint64_t)length, SIZE_MAX);
    sarus_raise(ctx, site);
}

SARUS_PANICS static void sarus_panic_words(sarus_ctx *ctx, const char *words, uint64_t site) {
    sarus_panic_text(ctx, words, (int64_t)strlen(words), site);
}

/* Each % in `format` stands for the next number. */
SARUS_PANICS static void sarus_panic_numbers(sarus_ctx *ctx, const char *format, int64_t a, int64_t b, int64_t c,
                                             uint64_t site) {
    char digits[SARUS_FORMAT_SIZE];
    ctx->panic.length = 0;
    for (; *format; format++) {
        if (*format == '%') {
            sarus_add_text(ctx, digits, sarus_format_i64(digits, a), SIZE_MAX);
            a = b;
            b = c;
        } else {
            sarus_add_text(ctx, format, 1, SIZE_MAX);
        }
    }
    sarus_raise(ctx, site);
}

/* for T in primitive */

SARUS_PANICS static void sarus_panic_pair_$T(sarus_ctx *ctx, const char *lead, $T_type a, const char *link, $T_type b,
                                              uint64_t site) {
    char digits[SARUS_FORMAT_SIZE];
    ctx->panic.length = 0;
    sarus_add_words(ctx, lead);
    sarus_add_text(ctx, digits, sarus_format_$T(digits, a), SIZE_MAX);
    sarus_add_words(ctx, link);
    sarus_add_text(ctx, digits, sarus_format_$T(digits, b), SIZE_MAX);
    sarus_raise(ctx, site);
}
