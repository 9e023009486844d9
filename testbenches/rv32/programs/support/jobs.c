#include "jobs.h"

#include "console.h"

enum { SORT = 1, CRC, EUCLID, MATRIX, TREE };

void exit(int code);

static void require(int condition, int job) {
  if (!condition) exit(job);
}

// An insertion sort must leave the values in order, and their sum as it was.
static uint32_t sort(uint32_t *seed) {
  uint32_t values[32], count = 16 + (next_random(seed) & 15), sum = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t value = next_random(seed), at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
    sum += value;
  }
  for (uint32_t i = 0; i < count; i++) {
    require(i == 0 || values[i - 1] <= values[i], SORT);
    sum -= values[i];
  }
  require(sum == 0, SORT);
  return values[count / 2];
}

static uint32_t crc32(const uint8_t *bytes, uint32_t count) {
  uint32_t crc = ~0u;
  while (count--) {
    crc ^= *bytes++;
    for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
  }
  return ~crc;
}

// Any message that is followed by its own CRC has the same CRC.
static uint32_t crc(uint32_t *seed) {
  uint8_t bytes[28];
  uint32_t count = 8 + (next_random(seed) & 15);
  for (uint32_t i = 0; i < count; i++) bytes[i] = next_random(seed);
  uint32_t result = crc32(bytes, count);
  for (int i = 0; i < 4; i++) bytes[count + i] = result >> 8 * i;
  require(crc32(bytes, count + 4) == 0x2144df1c, CRC);
  return result;
}

// The extended algorithm also finds x and y such that a * x + b * y is the greatest common divisor.
static uint32_t euclid(uint32_t *seed) {
  int32_t a = next_random(seed) >> 17, b = next_random(seed) >> 17;
  int32_t divisor = a, rest = b, x = 1, y = 0, next_x = 0, next_y = 1;
  while (rest != 0) {
    int32_t times = divisor / rest, r = divisor - times * rest, s = x - times * next_x, t = y - times * next_y;
    divisor = rest, x = next_x, y = next_y;
    rest = r, next_x = s, next_y = t;
  }
  require(a * x + b * y == divisor, EUCLID);
  return x;
}

// The elements of a matrix product add up to the column sums of one factor times the row sums of the other.
static uint32_t matrix(uint32_t *seed) {
  enum { N = 3 };
  uint8_t a[N][N], b[N][N];
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < N; j++) a[i][j] = next_random(seed), b[i][j] = *seed >> 8;
  }
  uint32_t total = 0, expected = 0;
  for (int i = 0; i < N; i++) {
    uint32_t column = 0, row = 0;
    for (int j = 0; j < N; j++) {
      for (int k = 0; k < N; k++) total += a[i][k] * b[k][j];
      column += a[j][i];
      row += b[i][j];
    }
    expected += column * row;
  }
  require(total == expected, MATRIX);
  return total;
}

typedef struct Node {
  struct Node *children[2];
  uint32_t key;
} Node;

// Visits the keys in order, and counts them.
static uint32_t walk(const Node *node, uint32_t *last) {
  if (!node) return 0;
  uint32_t before = walk(node->children[0], last);
  require(*last <= node->key, TREE);
  *last = node->key;
  return before + 1 + walk(node->children[1], last);
}

// A search tree must give all its keys back in order.
static uint32_t tree(uint32_t *seed) {
  Node nodes[32], *root = 0;
  uint32_t count = 16 + (next_random(seed) & 15), largest = 0;
  for (Node *node = nodes; node < nodes + count; node++) {
    *node = (Node){{0, 0}, next_random(seed)};
    Node **place = &root;
    while (*place) place = &(*place)->children[node->key > (*place)->key];
    *place = node;
  }
  require(walk(root, &largest) == count, TREE);
  return largest;
}

uint32_t run_job(uint32_t *seed) {
  static uint32_t (*const jobs[8])(uint32_t *) = {sort, sort, crc, crc, euclid, matrix, tree, tree};
  return jobs[next_random(seed) >> 8 & 7](seed);
}
