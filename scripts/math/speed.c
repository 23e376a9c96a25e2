/* Prints the time of the runtime's own f32 functions over libm's, in three kinds of loop. */
#include <stdio.h>
#include <time.h>

enum { COUNT = 8192, ROUNDS = 300 };

typedef void loop(float *out, const float *in);

#define LOOPS(name, call) \
    static void name##_vector(float *out, const float *in) { \
        for (int i = 0; i < COUNT; i++) { \
            float x = in[i]; \
            out[i] = call; \
        } \
    } \
    static void name##_scalar(float *out, const float *in) { \
        for (int i = 0; i < COUNT; i++) { \
            float x = ((const volatile float *)in)[i]; \
            out[i] = call; \
        } \
    } \
    static void name##_recurrence(float *out, const float *in) { \
        float last = 0; \
        for (int i = 0; i < COUNT; i++) { \
            float x = in[i] + last * 1e-9f; \
            out[i] = last = call; \
        } \
    }

#define SUBJECTS(X) \
    X(sin, sarus_sin_f32(x), sinf(x)) \
    X(cos, sarus_cos_f32(x), cosf(x)) \
    X(tan, sarus_tan_f32(x), tanf(x)) \
    X(exp, sarus_exp_f32(x), expf(x)) \
    X(ln, sarus_ln_f32(x), logf(x)) \
    X(tanh, sarus_tanh_f32(x), tanhf(x)) \
    X(powf, sarus_powf_f32(x, in[i]), powf(x, in[i])) \
    X(powf_of_10, sarus_powf_f32(10, x), powf(10, x))

#define DEFINE(name, ours, theirs) LOOPS(our_##name, ours) LOOPS(their_##name, theirs)
SUBJECTS(DEFINE)

static float input[COUNT], output[COUNT];

/* The two take turns, and the best time of each counts. */
static double ratio(loop *ours, loop *theirs) {
    loop *volatile loops[] = {ours, theirs};
    double best[] = {INFINITY, INFINITY};
    for (int turn = 0; turn < 2 * ROUNDS; turn++) {
        clock_t start = clock();
        for (int repeat = 0; repeat < 8; repeat++) loops[turn % 2](output, input);
        best[turn % 2] = fmin(best[turn % 2], (double)(clock() - start));
    }
    return best[0] / best[1];
}

#define RATIO(name, kind) ratio(our_##name##_##kind, their_##name##_##kind)
#define REPORT(name, ours, theirs) \
    printf("%-12s %6.2f %6.2f %10.2f\n", #name, RATIO(name, vector), RATIO(name, scalar), RATIO(name, recurrence));

int main(void) {
    for (int i = 0; i < COUNT; i++) input[i] = (float)(i + 1) * 6.28f / COUNT;
    printf("%-12s %6s %6s %10s\n", "ours / libm", "vector", "scalar", "recurrence");
    SUBJECTS(REPORT)
    return 0;
}
