typedef struct {
  float b0, b1, b2, a1, a2, x1, x2, y1, y2;
} Biquad;

void plain(Biquad *f, const float *input, long count, float *output, long capacity) {
  for (long i = 0; i < count; i++) {
    float x = input[i];
    float y = f->b0 * x + f->b1 * f->x1 + f->b2 * f->x2 - f->a2 * f->y2 - f->a1 * f->y1;
    f->x2 = f->x1;
    f->x1 = x;
    f->y2 = f->y1;
    f->y1 = y;
    output[i] = y;
  }
}
