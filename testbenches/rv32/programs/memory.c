// A workload of loads and stores: a sieve of bytes, a merge sort of halves and a chase of pointers.
#include "console.h"

#define SIEVE_SIZE 100000
#define KEYS 16384
#define NODES 8192

static uint8_t composite[SIEVE_SIZE];
static uint16_t keys[2][KEYS];
static struct node {
  struct node *next;
  uint32_t value;
} nodes[NODES];

static uint32_t count_primes(void) {
  uint32_t primes = 0;
  for (uint32_t n = 2; n < SIEVE_SIZE; n++) {
    if (composite[n]) continue;
    primes++;
    for (uint32_t multiple = 2 * n; multiple < SIEVE_SIZE; multiple += n) composite[multiple] = 1;
  }
  return primes;
}

// Merges two neighbouring sorted runs of `run` keys each.
static void merge(const uint16_t *from, uint16_t *to, int run) {
  const uint16_t *left = from, *middle = from + run, *right = middle, *end = middle + run;
  while (left < middle && right < end) *to++ = *left <= *right ? *left++ : *right++;
  while (left < middle) *to++ = *left++;
  while (right < end) *to++ = *right++;
}

// Sorts random keys, and returns a hash that depends on their order.
static uint32_t sort_keys(void) {
  uint32_t seed = 2, hash = 0;
  int side = 0;
  for (int i = 0; i < KEYS; i++) keys[0][i] = next_random(&seed);
  for (int run = 1; run < KEYS; run *= 2, side = !side) {
    for (int i = 0; i < KEYS; i += 2 * run) merge(&keys[side][i], &keys[!side][i], run);
  }
  for (int i = 0; i < KEYS; i++) hash = hash * 33 + keys[side][i];
  return hash;
}

// Links the nodes at random into one ring, then walks it and updates each node on the way.
static uint32_t chase_pointers(uint32_t steps) {
  uint32_t seed = 3, sum = 0;
  nodes[0].next = &nodes[0];
  for (uint32_t i = 1; i < NODES; i++) {
    struct node *before = &nodes[(next_random(&seed) & 0xffff) * i >> 16];
    nodes[i] = (struct node){before->next, i};
    before->next = &nodes[i];
  }
  for (struct node *node = nodes; steps--; node = node->next) {
    sum += node->value;
    node->value ^= sum >> 3;
  }
  return sum;
}

int main(void) {
  check("primes below 100000", count_primes(), 9592);
  check("hash of sorted keys", sort_keys(), 2633221087);
  check("sum along the ring", chase_pointers(300000), 3023094855);
  print_counters();
  return 0;
}
