#include <stdint.h>

typedef struct {
  float b0, b1, b2, a1, a2, z1, z2;
} Biquad;

typedef struct {
  Biquad stages[4];
  int64_t count;
} Cascade;

static float tick(Biquad *self, float x) {
  float y = self->b0 * x + self->z1;
  self->z1 = self->b1 * x - self->a1 * y + self->z2;
  self->z2 = self->b2 * x - self->a2 * y;
  return y;
}

void plain(Cascade *cascade, const float *input, long count, float *output, long capacity) {
  for (long i = 0; i < count; i++) {
    float x = input[i];
    for (long stage = 0; stage < cascade->count; stage++) x = tick(&cascade->stages[stage], x);
    output[i] = x;
  }
}
