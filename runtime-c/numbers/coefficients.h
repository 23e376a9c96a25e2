/* Written by scripts/math/coefficients.mjs. */

/* sin(pi r) / r in powers of r^2, to a relative error of 3.1e-11. */
static const double sarus_sine_terms[6] = {
    3.1415926534939174, -5.167712755762148, 2.550163022273738,
    -0.5992487298064355, 0.08203390601295281, -0.0070010133051380385,
};

/* tan(pi r / 2) / r in powers of r^2, to a relative error of 4.1e-11. */
static const double sarus_tangent_above[3] = {
    1.5707963268588876, -0.4317348208498072, 0.010302558609136352,
};
static const double sarus_tangent_below[3] = {
    1, -1.097317950132953, 0.09732405256613137,
};

/* tanh(x) / x in powers of x^2, to a relative error of 1.4e-10. */
static const double sarus_tanh_above[6] = {
    0.9999999999749681, 0.14083756098718794, 0.004405359019615028,
    0.00004174379070182109, 1.0814885639606265e-7, 3.487783093549901e-11,
};
static const double sarus_tanh_below[6] = {
    1, 0.47417089395761286, 0.029128991113953406,
    0.0004968749137886924, 0.0000025547086354870418, 2.8395229752931e-9,
};

/* 2^r in powers of r, to a relative error of 4.0e-11. */
static const double sarus_exp2_terms[8] = {
    0.9999999999616821, 0.6931471807284467, 0.24022651198157,
    0.055504103534477045, 0.009618027253722636, 0.0013333922564233648,
    0.00015469291128400984, 0.000015201921388350507,
};

/* log2((1 + s) / (1 - s)) / s in powers of s^2, to a relative error of 4.2e-12. */
static const double sarus_log2_terms[5] = {
    2.8853900817900997, 0.9617966733234704, 0.5770835886841883,
    0.41167248379174987, 0.3407346641221725,
};

/* 1/pi in two parts. The first times an f32 is exact. */
static const double sarus_inverse_pi[2] = {
    0.3183098854497075, 7.340831634506093e-10,
};

/* 1/pi in three parts, less the bits that make whole turns of any f32 from 2^24, 2^50, 2^76 and 2^102 on. */
static const double sarus_inverse_pi_tails[12] = {
    0.3183098854497075, 7.340831623126043e-10, 1.138005036539198e-18,
    -2.0598845615338313e-9, 1.1380050335985908e-18, 2.940607374559956e-27,
    -7.518982804832141e-17, 1.4188110080591198e-25, 8.34143383430412e-35,
    -2.7170920585578784e-25, 4.6860032644508e-34, 7.75408380501447e-43,
};
