#include <stdint.h>

typedef struct {
  int64_t position;
  float feedback, wet;
} Echo;

void plain(Echo *echo, float *line, long length, const float *input, long count, float *output, long capacity) {
  for (long i = 0; i < count; i++) {
    float x = input[i];
    float delayed = line[echo->position];
    line[echo->position] = x + delayed * echo->feedback;
    output[i] = x + delayed * echo->wet;
    if (++echo->position == length) echo->position = 0;
  }
}
