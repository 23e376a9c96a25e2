void plain(const float *dry, long dry_count, const float *wet, long wet_count, float *output, long count,
           float amount) {
  for (long i = 0; i < count; i++) output[i] = dry[i] * (1.0f - amount) + wet[i] * amount;
}
