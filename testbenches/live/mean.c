// The mean of a million signed samples. Only its last step, after thirteen million cycles, shifts a negative number.
#include "console.h"

#define SAMPLE_BITS 20

// It is kept apart from the loop, since the core starts on whatever follows a branch.
__attribute__((noinline)) static int32_t mean_of(int32_t sum) { return sum >> SAMPLE_BITS; }

int main(void) {
  uint32_t state = 1;
  int32_t sum = 0;
  for (int n = 0; n < 1 << SAMPLE_BITS; n++) sum += (int32_t)(next_random(&state) % 256) - 200;
  int32_t mean = mean_of(sum);
  if (mean < 0) print("mean: -%u\n", -mean);
  else print("mean: %u\n", mean);
  // The samples lie evenly from -200 to 55, so the mean rounds down to -73.
  return mean != -73;
}
