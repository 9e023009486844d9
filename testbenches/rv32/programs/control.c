// A workload of branches and calls: backtracking, data-dependent loops and a state machine.
#include "console.h"

#define QUEENS 9

static int is_safe(const int *columns, int row, int column) {
  for (int above = 0; above < row; above++) {
    int apart = columns[above] - column;
    if (apart == 0 || apart == row - above || apart == above - row) return 0;
  }
  return 1;
}

static uint32_t place_queens(int *columns, int row) {
  if (row == QUEENS) return 1;
  uint32_t solutions = 0;
  for (int column = 0; column < QUEENS; column++) {
    if (!is_safe(columns, row, column)) continue;
    columns[row] = column;
    solutions += place_queens(columns, row + 1);
  }
  return solutions;
}

// The number below `limit` that takes the most Collatz steps to reach 1.
static uint32_t longest_collatz(uint32_t limit) {
  uint32_t best = 1, most = 0;
  for (uint32_t start = 2; start < limit; start++) {
    uint32_t steps = 0;
    for (uint32_t n = start; n != 1; steps++) n = n & 1 ? 3 * n + 1 : n >> 1;
    if (steps > most) best = start, most = steps;
  }
  return best;
}

// Counts the tokens in random text.
static uint32_t count_tokens(uint32_t length) {
  enum { SPACE, NAME, NUMBER, STRING, COMMENT } state = SPACE;
  uint32_t seed = 1, tokens = 0;
  while (length--) {
    char c = "abcxyz0179  \n\"#+"[next_random(&seed) & 15];
    int letter = c >= 'a', digit = c >= '0' && c <= '9';
    switch (state) {
      case NAME: if (letter || digit) continue; break;
      case NUMBER: if (digit) continue; break;
      case STRING: if (c == '"') state = SPACE; continue;
      case COMMENT: if (c == '\n') state = SPACE; continue;
      case SPACE: break;
    }
    state = letter ? NAME : digit ? NUMBER : c == '"' ? STRING : c == '#' ? COMMENT : SPACE;
    if (state != COMMENT && c > ' ') tokens++;
  }
  return tokens;
}

int main(void) {
  int columns[QUEENS];
  check("ways to place 9 queens", place_queens(columns, 0), 352);
  check("longest Collatz chain below 3000", longest_collatz(3000), 2919);
  check("tokens", count_tokens(80000), 10455);
  print_counters();
  return 0;
}
