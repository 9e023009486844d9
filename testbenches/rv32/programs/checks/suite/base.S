// All the checks of RV32I or RV64I, in one program. A failure exits with 10000 * PART plus its source line.
#include "../checks.h"

BEGIN

// Each part goes on to the next label 7.
#undef BEGIN
#undef PASS
#undef FAIL
#define BEGIN .text; 7:
#define PASS j 7f
#define FAIL li a0, 10000 * PART + __LINE__; tail exit

#if __riscv_xlen == 64
  .set PART, 1
#include "../rv64/alu.S"
  .set PART, 2
#include "../rv64/loads_stores.S"
#else
  .set PART, 1
#include "../alu.S"
  .set PART, 2
#include "../loads_stores.S"
#endif
  .set PART, 3
#include "../branches.S"
  .set PART, 4
#include "../hazards.S"
  .set PART, 5
#include "../system.S"

BEGIN
  li a0, 0
  tail exit
