void plain(const float *input, long input_count, const float *taps, long tap_count, float *output, long count) {
  long newest = tap_count - 1;
  for (long i = 0; i < count; i++) {
    float sum = 0;
    for (long k = 0; k < tap_count; k++) sum += taps[k] * input[newest + i - k];
    output[i] = sum;
  }
}
