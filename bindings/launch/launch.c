/* Replaces Node with another program. That is quicker than a child, and signals and pipes need no passing on. */
#include <errno.h>
#include <fcntl.h>
#include <node_api.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Node ignores two signals, blocks another, and marks its standard streams to be closed. Returns only on failure. */
static int execute(const char *path, char *const *words) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) fcntl(stream, F_SETFD, 0);
    execv(path, words);
    return errno;
}

/* replaceProcess(buffer): it holds the path and then each argument, each with a NUL after it. Throws on failure. */
static napi_value replace_process(napi_env env, napi_callback_info info) {
    napi_value buffer;
    size_t count = 1, size = 0;
    void *data;
    if (napi_get_cb_info(env, info, &count, &buffer, NULL, NULL) != napi_ok ||
        napi_get_buffer_info(env, buffer, &data, &size) != napi_ok || size == 0 || ((char *)data)[size - 1] != '\0') {
        napi_throw_type_error(env, NULL, "expected a buffer of strings");
        return NULL;
    }

    char *text = data, **words = calloc(size + 1, sizeof *words);
    count = 0;
    for (size_t start = 0; words && start < size; start += strlen(text + start) + 1) words[count++] = text + start;
    napi_throw_error(env, NULL, strerror(words ? execute(words[0], words + 1) : ENOMEM));
    free(words);
    return NULL;
}

NAPI_MODULE_INIT() {
    const napi_property_descriptor method = {.utf8name = "replaceProcess", .method = replace_process};
    return napi_define_properties(env, exports, 1, &method) == napi_ok ? exports : NULL;
}
