// A first program: a greeting, and the Mandelbrot set in fixed point.
#include "console.h"

#define FRACTION_BITS 12
#define ONE (1 << FRACTION_BITS)
#define COLUMNS 64
#define ROWS 21
#define MAX_STEPS 1000

// How many steps of z = z * z + c it takes to leave the circle of radius 2.
static int escape_time(int c_re, int c_im) {
  int re = 0, im = 0, steps = 0;
  for (; steps < MAX_STEPS; steps++) {
    int re_squared = re * re >> FRACTION_BITS, im_squared = im * im >> FRACTION_BITS;
    if (re_squared + im_squared > 4 * ONE) break;
    im = (2 * re * im >> FRACTION_BITS) + c_im;
    re = re_squared - im_squared + c_re;
  }
  return steps;
}

int main(void) {
  print("Hello from a five-stage RV32IM core!\n");
  for (int row = 0; row < ROWS; row++) {
    char line[COLUMNS + 1];
    for (int column = 0; column < COLUMNS; column++) {
      int steps = escape_time((column - 47) * ONE / 23, (row - ROWS / 2) * ONE / 9);
      line[column] = steps == MAX_STEPS ? '@' : "   ..,:;-=+*"[steps < 11 ? steps : 11];
    }
    line[COLUMNS] = '\0';
    print("%s\n", line);
  }
  print_counters();
  return 0;
}
