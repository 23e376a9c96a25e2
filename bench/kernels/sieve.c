#include <stdint.h>
#include <string.h>

int64_t plain(uint8_t *is_prime, long limit) {
  memset(is_prime, 1, limit);
  int64_t count = 0;
  for (long p = 2; p < limit; p++) {
    if (is_prime[p] != 1) continue;
    count++;
    for (long multiple = p * p; multiple < limit; multiple += p) is_prime[multiple] = 0;
  }
  return count;
}
