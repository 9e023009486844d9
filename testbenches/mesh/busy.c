// Keeps every node of the mesh at work until the end. Each does jobs of its own, and after each job trades a word
// with a node that it picks at random. None waits for another. The run is about as many node-cycles at any size.
#include "console.h"
#include "jobs.h"

// Node 0 reports when it has done its share of these. That ends the run, except in endless.hex.
#define JOBS 2048

#define read_csr(name) ({ uint64_t value; __asm__("csrr %0, " #name : "=r"(value)); value; })

// What a node shows to the others. It is not in .bss, so that a late starter does not wipe out its mail.
typedef volatile struct {
  uint64_t latest, inbox;
  uint32_t jobs;
} Shared;

static Shared own __attribute__((section(".data")));

// A place is 16 * y + x.
static Shared *shared_of(uintptr_t place) {
  return (Shared *)(0x40000000 + (place << 16) + ((uintptr_t)&own & 0xffff));
}

// A word that shows whose it is, so that one that is damaged or goes astray is noticed.
static uint64_t seal(uint32_t value, uint32_t place) {
  return (uint64_t)(~value ^ place) << 32 | value;
}

static int is_intact(uint64_t word, uint32_t place) {
  return word == 0 || word == seal(word, place);
}

static void report(uint32_t width, uint32_t height, uint32_t digest) {
  uint32_t jobs = 0, busy = 0;
  for (uint32_t y = 0; y < height; y++) {
    for (uint32_t x = 0; x < width; x++) {
      uint32_t done = shared_of(16 * y + x)->jobs;
      jobs += done;
      busy += done >= own.jobs / 4;
    }
  }
  print("%ux%u mesh: %u jobs, digest %x\n", width, height, jobs, digest);
  check("nodes that kept busy", busy, width * height);
}

int main(void) {
  uint32_t place = read_csr(mhartid), last = read_csr(0xfc0);
  uint32_t width = last % 16 + 1, height = last / 16 + 1, share = JOBS / (width * height);
  uint32_t seed = (place + 1) * 0x9e3779b9, digest = 0;

  for (uint32_t next_report = share;;) {
    uint32_t result = run_job(&seed);
    uint32_t partner = (next_random(&seed) & 255) % height * 16 + (seed >> 24) % width;
    own.latest = seal(result, place);
    shared_of(partner)->inbox = seal(result, partner);
    uint64_t theirs = shared_of(partner)->latest;
    if (!is_intact(theirs, partner) || !is_intact(own.inbox, place)) return 10;
    digest = (digest << 1 | digest >> 31) ^ theirs;
    if (++own.jobs < next_report || place != 0) continue;
    report(width, height, digest);
    next_report += share;
#ifndef ENDLESS
    return 0;
#endif
  }
}
