// Small jobs that keep a core busy. Cores with different seeds take different paths from the first job on.
#pragma once

#include <stdint.h>

// Does one job of a few thousand cycles, of a kind and on data that the seed picks, and returns a digest of the result.
// Each job checks its result in a second way. If that fails, the program exits with the job's number.
uint32_t run_job(uint32_t *seed);
