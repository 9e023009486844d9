// The mean of a million signed samples. Only its last step, after thirteen million cycles, shifts a negative number.
#include "console.h"

#define SAMPLE_BITS 20

int main(void) {
  uint32_t state = 1;
  int32_t sum = 0;
  for (int n = 0; n < 1 << SAMPLE_BITS; n++) sum += (int32_t)(next_random(&state) % 256) - 200;
  int32_t mean = sum >> SAMPLE_BITS;
  print("mean: %s%u\n", mean < 0 ? "-" : "", mean < 0 ? -mean : mean);
  // The samples lie evenly from -200 to 55, so the mean rounds down to -73.
  return mean != -73;
}
