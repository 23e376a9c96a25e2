void plain(const float *signal, long n, const float *cosines, long cosine_count, const float *sines, long sine_count,
           float *re, long re_count, float *im, long im_count) {
  for (long i = 0, reversed = 0; i < n; i++) {
    re[reversed] = signal[i];
    im[i] = 0;
    long bit = n >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }

  for (long half = 1; half < n; half *= 2) {
    long stride = n / (2 * half);
    for (long start = 0; start < n; start += 2 * half) {
      for (long k = 0; k < half; k++) {
        long a = start + k, b = a + half;
        float c = cosines[k * stride], s = sines[k * stride];
        float x = re[b] * c + im[b] * s, y = im[b] * c - re[b] * s;
        float ar = re[a], ai = im[a];
        re[b] = ar - x;
        im[b] = ai - y;
        re[a] = ar + x;
        im[a] = ai + y;
      }
    }
  }
}
