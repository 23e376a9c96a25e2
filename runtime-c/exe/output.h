/* Standard output. It goes through stdio, to stay in order with linked C code, and into a static buffer. */

enum { FREE_FLUSHES = 100, FLUSHES_PER_SECOND = 1000 };

static double seconds_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* A line shows at once, in a pipe too, unless lines come so fast that writing each would slow the program. */
static bool should_flush_line(void) {
    static double busy_until;
    double now = seconds_now();
    if (busy_until > now + (double)FREE_FLUSHES / FLUSHES_PER_SECOND) return false;
    busy_until = (busy_until > now ? busy_until : now) + 1.0 / FLUSHES_PER_SECOND;
    return true;
}

static void stop_writing(void) {
    if (errno == EPIPE) _exit(128 + SIGPIPE);
    fprintf(stderr, "%s: error: cannot write to standard output: %s\n", program_name, strerror(errno));
    _exit(EXIT_ERROR);
}

static void flush_output(void) {
    if (fflush(stdout) != 0) stop_writing();
}

static void write_output(void *user, const char *text, size_t length) {
    (void)user;
    if (length == 0) return;
    if (fwrite(text, 1, length, stdout) != length) stop_writing();
    if (text[length - 1] == '\n' && should_flush_line()) flush_output();
}

static void open_output(void) {
    static char buffer[1 << 16];
    setvbuf(stdout, buffer, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, sizeof buffer);
}
