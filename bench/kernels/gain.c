void plain(const float *input, long count, float *output, long capacity, float gain) {
  for (long i = 0; i < count; i++) output[i] = input[i] * gain;
}
