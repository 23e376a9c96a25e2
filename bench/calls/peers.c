/* The functions of calls.sr in plain C for koffi, and `add` as a plain N-API function. */
#include <node_api.h>

typedef struct {
    float level, gain;
} State;

float first(const float *samples, int64_t length, float gain) { return length > 0 ? samples[0] * gain : 0; }

float step(State *state, float x) { return state->level = x * state->gain; }

float repeat(int32_t count, float (*tick)(float)) {
    float sum = 0;
    for (int32_t i = 0; i < count; i++) sum += tick(1.0f);
    return sum;
}

static napi_value add(napi_env env, napi_callback_info info) {
    size_t argc = 2;
    napi_value argv[2], result;
    double a, b;
    napi_get_cb_info(env, info, &argc, argv, NULL, NULL);
    if (napi_get_value_double(env, argv[0], &a) != napi_ok || napi_get_value_double(env, argv[1], &b) != napi_ok) {
        napi_throw_type_error(env, NULL, "add takes two numbers");
        return NULL;
    }
    napi_create_double(env, (float)a + (float)b, &result);
    return result;
}

NAPI_MODULE_INIT() {
    napi_value function;
    napi_create_function(env, "add", NAPI_AUTO_LENGTH, add, NULL, &function);
    napi_set_named_property(env, exports, "add", function);
    return exports;
}
