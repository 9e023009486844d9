// Every node of the mesh runs this. They share out some work of uneven length, exchange messages with
// partners near and far, and add up their results along a tree. Node 0 prints the totals.
#include "console.h"

#define ROUNDS 4
#define STARTS_PER_ROUND 8
#define MESSAGE_BYTES 24

#define read_csr(name) ({ uint64_t value; __asm__("csrr %0, " #name : "=r"(value)); value; })

// What a node shows to the others. It has the same address in each RAM.
typedef volatile struct {
  uint64_t is_up;
  struct {
    uint8_t message[MESSAGE_BYTES];
    uint16_t sender;
    uint32_t is_full;
  } inbox[ROUNDS];
  struct {
    uint64_t steps, nodes, is_full;
  } subtree[2];
  uint64_t signature[ROUNDS];
} Shared;

static Shared own;
static uint32_t width, height, nodes;

// Nodes are ranked row by row. Each one's RAM has a window of 64 KB, by its place in a 16 x 16 grid.
static Shared *shared_of(uint32_t rank) {
  uintptr_t place = rank / width * 16 + rank % width;
  return (Shared *)(0x40000000 + (place << 16) + ((uintptr_t)&own & 0xffff));
}

static uint64_t collatz_steps(uint64_t n) {
  uint64_t steps = 0;
  for (; n != 1; steps++) n = n & 1 ? 3 * n + 1 : n >> 1;
  return steps;
}

// 64 bits that differ for each node and round.
static uint64_t signature_of(uint32_t rank, uint32_t round) {
  uint32_t seed = rank * ROUNDS + round + 1;
  uint64_t high = next_random(&seed);
  return high << 32 | next_random(&seed);
}

static uint8_t message_byte(uint64_t signature, int index) {
  return (signature >> index) + index;
}

static void send(uint32_t rank, uint32_t to, uint32_t round) {
  Shared *partner = shared_of(to);
  uint64_t signature = own.signature[round] = signature_of(rank, round);
  while (!partner->is_up) {
    // Until then it is clearing its variables, and would wipe the message out.
  }
  for (int i = 0; i < MESSAGE_BYTES; i++) partner->inbox[round].message[i] = message_byte(signature, i);
  partner->inbox[round].sender = rank;
  partner->inbox[round].is_full = 1;
}

// Whether the message that was stored here, and the signature that is loaded from its sender, are right.
static int receive(uint32_t from, uint32_t round) {
  uint64_t signature = signature_of(from, round);
  while (!own.inbox[round].is_full) {
    // The sender may have had more work.
  }
  for (int i = 0; i < MESSAGE_BYTES; i++) {
    if (own.inbox[round].message[i] != message_byte(signature, i)) return 0;
  }
  return own.inbox[round].sender == from && shared_of(from)->signature[round] == signature;
}

int main(void) {
  uint32_t place = read_csr(mhartid), last = read_csr(0xfc0);
  width = last % 16 + 1;
  height = last / 16 + 1;
  nodes = width * height;
  uint32_t rank = place / 16 * width + place % 16;
  own.is_up = 1;

  // Along the row, down the column, half way round, and backwards.
  const uint32_t distances[ROUNDS] = {1, width, (nodes + width) / 2, nodes - 1};
  uint64_t steps = 0, counted = 1;
  for (uint32_t round = 0; round < ROUNDS; round++) {
    uint64_t first = (round * nodes + rank) * STARTS_PER_ROUND + 1;
    for (int i = 0; i < STARTS_PER_ROUND; i++) steps += collatz_steps(first + i);
    send(rank, (rank + distances[round]) % nodes, round);
    if (!receive((rank + nodes - distances[round]) % nodes, round)) return 1 + round;
  }

  // The children of a node have the ranks 2 * rank + 1 and 2 * rank + 2.
  for (uint32_t child = 0; child < 2 && 2 * rank + 1 + child < nodes; child++) {
    while (!own.subtree[child].is_full) {
      // It is waiting for its own children.
    }
    steps += own.subtree[child].steps;
    counted += own.subtree[child].nodes;
  }
  if (rank != 0) {
    Shared *parent = shared_of((rank - 1) / 2);
    parent->subtree[(rank - 1) % 2].steps = steps;
    parent->subtree[(rank - 1) % 2].nodes = counted;
    parent->subtree[(rank - 1) % 2].is_full = 1;
    for (;;) {
      // To return would end the run.
    }
  }

  print("%ux%u mesh\n", width, height);
  check("nodes whose messages were right", counted, nodes);
  print("Collatz steps from 1 to %u: %u\n", nodes * ROUNDS * STARTS_PER_ROUND, (uint32_t)steps);
  return 0;
}
