#include <string.h>

static void quicksort(float *values, long low, long high) {
  if (low >= high) return;
  float pivot = values[(low + high) / 2];
  long i = low, j = high;
  while (i <= j) {
    while (values[i] < pivot) i++;
    while (values[j] > pivot) j--;
    if (i <= j) {
      float held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
  }
  quicksort(values, low, j);
  quicksort(values, i, high);
}

void plain(const float *input, long count, float *sorted, long capacity) {
  memcpy(sorted, input, count * sizeof *input);
  quicksort(sorted, 0, count - 1);
}
