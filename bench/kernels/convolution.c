void plain(const float *image, long image_count, const float *weights, long weight_count, float *output,
           long output_count, long width, long height, long radius) {
  long size = 2 * radius + 1;
  for (long y = radius; y < height - radius; y++) {
    for (long x = radius; x < width - radius; x++) {
      float sum = 0;
      for (long dy = 0; dy < size; dy++) {
        for (long dx = 0; dx < size; dx++) {
          sum += weights[dy * size + dx] * image[(y + dy - radius) * width + x + dx - radius];
        }
      }
      output[y * width + x] = sum;
    }
  }
}
