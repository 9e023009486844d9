// A workload for the multiplier, the divider and the ALU: digits of pi, matrices and a 64-bit hash.
#include "console.h"

#define PI_DIGITS 280
#define PI_TERMS (PI_DIGITS / 4 * 14)
#define ORDER 24

static int32_t remainders[PI_TERMS + 1];
static uint32_t matrix[ORDER][ORDER], powers[2][ORDER][ORDER];

// The sum of the first digits of pi, by a spigot that gives four at a time.
static uint32_t sum_pi_digits(void) {
  uint32_t sum = 0;
  int32_t held = 0;
  for (int i = 0; i <= PI_TERMS; i++) remainders[i] = 2000;
  for (int terms = PI_TERMS; terms > 0; terms -= 14) {
    int32_t carry = 0;
    for (int i = terms; i > 0; i--) {
      carry = carry * i + remainders[i] * 10000;
      remainders[i] = carry % (2 * i - 1);
      carry /= 2 * i - 1;
    }
    for (int32_t group = held + carry / 10000; group > 0; group /= 10) sum += group % 10;
    held = carry % 10000;
  }
  return sum;
}

static void multiply(uint32_t product[ORDER][ORDER], uint32_t a[ORDER][ORDER], uint32_t b[ORDER][ORDER]) {
  for (int row = 0; row < ORDER; row++) {
    for (int column = 0; column < ORDER; column++) {
      uint32_t sum = 0;
      for (int k = 0; k < ORDER; k++) sum += a[row][k] * b[k][column];
      product[row][column] = sum;
    }
  }
}

// The trace of a power of a random matrix, modulo 2^32.
static uint32_t trace_of_power(int exponent) {
  uint32_t seed = 4, trace = 0;
  for (int row = 0; row < ORDER; row++) {
    for (int column = 0; column < ORDER; column++) matrix[row][column] = next_random(&seed);
    powers[0][row][row] = 1;
  }
  for (int done = 0; done < exponent; done++) multiply(powers[!(done & 1)], powers[done & 1], matrix);
  for (int i = 0; i < ORDER; i++) trace += powers[exponent & 1][i][i];
  return trace;
}

// Stirs 64 bits with multiplications, shifts and exclusive ors.
static uint32_t stir(uint32_t rounds) {
  uint64_t state = 5;
  for (uint32_t round = 0; round < rounds; round++) {
    state = (state ^ state >> 29) * 0x9e3779b97f4a7c15 + round;
    state += (int64_t)(int32_t)state * (int32_t)(state >> 32);
  }
  return state >> 32;
}

int main(void) {
  check("sum of 280 digits of pi", sum_pi_digits(), 1265);
  check("trace of a matrix power", trace_of_power(20), 2203145934);
  check("stirred bits", stir(120000), 2651009448);
  print_counters();
  return 0;
}
