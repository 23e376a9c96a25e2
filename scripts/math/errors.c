/*
 * Measures the runtime's own f32 functions against libm's double ones, on every STRIDE-th of the 2^32 inputs.
 * Each row has the worst error in ulps and its arguments, the inputs tried, those not correctly rounded, those whose
 * bits differ between a loop and a lone call, and a hash of all the results.
 */
#include <stdio.h>
#include <stdlib.h>

enum { BLOCK = 1024 };

typedef struct {
    const char *name;
    void (*loop)(float *out, const float *x, const float *y, int count);
    float (*lone)(float x, float y);
    double (*exact)(double x, double y);
} subject;

typedef struct {
    double worst;
    float x, y;
    unsigned long long tried, misrounded, unequal;
    uint32_t hash;
} tally;

#define SUBJECT(name, ours, theirs) \
    static void name##_loop(float *out, const float *xs, const float *ys, int count) { \
        for (int i = 0; i < count; i++) { \
            float x = xs[i], y = ys[i]; \
            out[i] = ((void)y, ours); \
        } \
    } \
    static float name##_lone(float x, float y) { return (void)y, ours; } \
    static double name##_exact(double x, double y) { return (void)y, theirs; } \
    subject name##_subject = {#name, name##_loop, name##_lone, name##_exact};

SUBJECT(sin, sarus_sin_f32(x), sin(x))
SUBJECT(cos, sarus_cos_f32(x), cos(x))
SUBJECT(tan, sarus_tan_f32(x), tan(x))
SUBJECT(exp, sarus_exp_f32(x), exp(x))
SUBJECT(ln, sarus_ln_f32(x), x < 0 ? NAN : log(x))
SUBJECT(tanh, sarus_tanh_f32(x), tanh(x))
SUBJECT(round, sarus_round_f32(x), round(x))
SUBJECT(powf, sarus_powf_f32(x, y), pow(x, y))

static uint32_t bits_of(float x) { return x != x ? 0x7fc00000 : sarus_to_bits_f32(x); }

/* Zeros, infinities, NaNs and signs must be right exactly. */
static double ulps(float ours, double exact) {
    float nearest = (float)exact;
    int exponent;
    if (!isfinite(ours) || !isfinite(nearest) || exact == 0 || !signbit(ours) != !signbit(exact)) {
        return bits_of(ours) == bits_of(nearest) ? 0 : INFINITY;
    }
    exponent = (int)(sarus_to_bits_f64(fabs(exact)) >> 52);
    exponent = exponent < 1023 - 126 ? 1023 - 126 : exponent;
    return fabs(ours - exact) / sarus_from_bits_f64((uint64_t)(exponent - 23) << 52);
}

static void measure(const subject *s, tally *t, const float *x, const float *y, int count) {
    float out[BLOCK];
    s->loop(out, x, y, count);
    for (int i = 0; i < count; i++) {
        double exact = s->exact(x[i], y[i]), error = ulps(out[i], exact);
        if (error > t->worst) t->worst = error, t->x = x[i], t->y = y[i];
        t->misrounded += bits_of(out[i]) != bits_of((float)exact);
        t->unequal += bits_of(out[i]) != bits_of(s->lone(x[i], y[i]));
        t->hash = (t->hash ^ bits_of(out[i])) * 16777619u;
    }
    t->tried += (unsigned)count;
}

/* Special values, the ends of ranges, and the f32s that are nearest to multiples of pi / 2. */
static void measure_edges(const subject *s, tally *t) {
    static const float edges[] = {
        0, 0x1p-149f, FLT_MIN, 0.49999997f, 0.5f, 0.99999994f, 1, 1.0000001f, 1.5f, 1.5707964f, 2, 2.5f, 3,
        3.1415927f, 9.25f, 10, 88.72283f, 88.72284f, 103.97208f, 127, 128, 149, 150, 252.89821f, 8388609, 16777215,
        0x1p24f, 0x1.47d0fep34f, 0x1p50f, 0x1p76f, 0x1.f37c8ap95f, 0x1.f37c8ap96f, 0x1p102f, FLT_MAX, INFINITY, NAN,
    };
    enum { COUNT = 2 * sizeof edges / sizeof *edges };
    float x[COUNT], y[COUNT];
    for (int i = 0; i < COUNT; i++) x[i] = i % 2 ? -edges[i / 2] : edges[i / 2];
    for (int j = 0; j < COUNT; j++) {
        for (int i = 0; i < COUNT; i++) y[i] = x[j];
        measure(s, t, x, y, COUNT);
    }
}

/* A pseudo-random exponent that spreads x^y over the whole range of f32. For a negative x it is an integer. */
static float exponent_for(float x) {
    uint32_t bits = sarus_to_bits_f32(x);
    double logarithm = sarus_scaled_logarithm(fabsf(x), 1);
    float y = (float)(((bits * 2654435761u >> 8) * (290.0 / (1 << 24)) - 155) / logarithm);
    return x < 0 ? truncf(y) : y;
}

/* Returns whether the function passed. */
static bool report(const subject *s, uint64_t stride) {
    tally t = {0, 0, 0, 0, 0, 0, 0};
    float x[BLOCK], y[BLOCK];
    measure_edges(s, &t);
    for (uint64_t next = 0; next <= UINT32_MAX;) {
        int count = 0;
        for (; count < BLOCK && next <= UINT32_MAX; count++, next += stride) {
            x[count] = sarus_from_bits_f32((uint32_t)next);
            if (x[count] != x[count]) x[count] = NAN;
            y[count] = s == &powf_subject ? exponent_for(x[count]) : 0;
        }
        measure(s, &t, x, y, count);
    }
    printf("%-5s %6.4f %16a %16a %10llu %10llu %7llu %08lx\n", s->name, t.worst, t.x, t.y, t.tried, t.misrounded,
           t.unequal, (unsigned long)t.hash);
    fflush(stdout);
    return t.worst < 1 && t.unequal == 0;
}

int main(int argc, char **argv) {
    const subject *subjects[] = {&sin_subject, &cos_subject,  &tan_subject,   &exp_subject,
                                 &ln_subject,  &tanh_subject, &round_subject, &powf_subject};
    uint64_t stride = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    bool passed = true;
    printf("%-5s %6s %16s %16s %10s %10s %7s %8s\n", "name", "ulps", "x", "y", "tried", "misrounded", "unequal", "hash");
    fflush(stdout);
    for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++) passed &= report(subjects[i], stride);
    if (!passed) fputs("a function is off by 1 ulp or more, or gives other bits in a loop\n", stderr);
    return !passed;
}
