// The other workloads in turn, for ever: a run of any length, whose mix of instructions keeps changing.
#define main control
#include "control.c"
#undef main

#define main memory
#include "memory.c"
#undef main

// Without M it would spend its time in libgcc.
#ifdef __riscv_mul
#define main arithmetic
#include "arithmetic.c"
#undef main
#endif

extern volatile uint32_t bss_start[], bss_end[];

int main(void) {
  for (;;) {
    control();
    memory();
#ifdef __riscv_mul
    arithmetic();
#endif
    // Each expects its variables to start at 0.
    for (volatile uint32_t *word = bss_start; word < bss_end; word++) *word = 0;
  }
}
