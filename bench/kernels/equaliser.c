#include <math.h>

typedef struct {
  float rate, q, s1, s2;
} Bell;

static float tick(Bell *self, float x, float hertz, float decibels) {
  float a = powf(10.0f, decibels / 40.0f);
  float g = tanf(3.14159265f * hertz / self->rate);
  float k = 1.0f / (self->q * a);
  float band = (self->s1 + g * (x - self->s2)) / (1.0f + g * (g + k));
  float low = self->s2 + g * band;
  self->s1 = 2.0f * band - self->s1;
  self->s2 = 2.0f * low - self->s2;
  return x + k * (a * a - 1.0f) * band;
}

void plain(Bell *bell, const float *input, long count, const float *hertz, long hertz_count, const float *decibels,
           long decibel_count, float *output, long capacity) {
  for (long i = 0; i < count; i++) output[i] = tick(bell, input[i], hertz[i], decibels[i]);
}
