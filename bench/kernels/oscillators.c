#include <math.h>

void plain(float *phases, long voices, const float *steps, long step_count, const float *levels, long level_count,
           float *output, long count) {
  for (long i = 0; i < count; i++) {
    float sum = 0;
    for (long k = 0; k < voices; k++) {
      sum += levels[k] * sinf(6.28318531f * phases[k]);
      phases[k] += steps[k];
      if (phases[k] >= 1.0f) phases[k] -= 1.0f;
    }
    output[i] = sum;
  }
}
