// A short workload with a little of everything: bits and bytes, loads and stores, calls and long arithmetic.
#include "console.h"

#define KEYS 128

static uint16_t keys[KEYS];

static uint32_t crc32(const char *text) {
  uint32_t crc = ~0u;
  for (; *text; text++) {
    crc ^= (uint8_t)*text;
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

// Sorts random keys by insertion, and returns a hash that depends on their order.
static uint32_t sort_keys(void) {
  uint32_t seed = 6, hash = 0;
  for (int count = 0; count < KEYS; count++) {
    uint16_t key = next_random(&seed);
    int at = count;
    for (; at > 0 && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
  for (int i = 0; i < KEYS; i++) hash = hash * 33 + keys[i];
  return hash;
}

static uint32_t fibonacci(uint32_t n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static uint32_t power_modulo(uint64_t base, uint32_t exponent, uint32_t modulus) {
  uint64_t power = 1;
  for (; exponent; exponent >>= 1, base = base * base % modulus) {
    if (exponent & 1) power = power * base % modulus;
  }
  return power;
}

int main(void) {
  check("CRC-32", crc32("The quick brown fox jumps over the lazy dog"), 0x414fa339);
  check("hash of sorted keys", sort_keys(), 770796267);
  check("Fibonacci number 16", fibonacci(16), 987);
  check("a power modulo a prime", power_modulo(7, 1000, 4294967291), 406150345);
  print_counters();
  return 0;
}
