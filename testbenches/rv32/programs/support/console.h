// Console output, and what else the C programs share.
#pragma once

#include <stdint.h>

// Knows %s, %u and %x, the last always with eight digits.
void print(const char *format, ...);

// Prints a result. If it is not the expected one, the program fails.
void check(const char *name, uint32_t actual, uint32_t expected);

// Prints how many instructions and cycles have passed since reset. A fluid core counts no cycles.
void print_counters(void);

// Marsaglia's xorshift generator: the same inputs on every run.
static inline uint32_t next_random(uint32_t *state) {
  *state ^= *state << 13;
  *state ^= *state >> 17;
  *state ^= *state << 5;
  return *state;
}
