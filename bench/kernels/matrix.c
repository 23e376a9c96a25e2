void plain(const float *a, long a_count, const float *b, long b_count, float *product, long product_count, long n) {
  for (long row = 0; row < n; row++) {
    for (long column = 0; column < n; column++) {
      float sum = 0;
      for (long k = 0; k < n; k++) sum += a[row * n + k] * b[k * n + column];
      product[row * n + column] = sum;
    }
  }
}
