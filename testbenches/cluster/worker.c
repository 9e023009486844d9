// Every core of the cluster runs this: one job after another, from a seed of its own.
#include "jobs.h"

// Reading gives the tile's number. Writing reports a job's result.
#define TILE (*(volatile uint32_t *)0x40000000)

int main(void) {
  uint32_t seed = (TILE + 1) * 0x9e3779b9;
  for (;;) TILE = run_job(&seed);
}
