#include <math.h>

void plain(const float *input, long count, float *output, long capacity, float drive) {
  float level = 1.0f / tanhf(drive);
  for (long i = 0; i < count; i++) output[i] = tanhf(input[i] * drive) * level;
}
