#include "console.h"

#include <stdarg.h>

// The high word of a request: device 1 (the console), command 1 (write a character).
#define CONSOLE_WRITE 0x01010000

extern volatile uint32_t tohost[2];
void exit(int code);

static void put_char(char c) {
  tohost[1] = CONSOLE_WRITE;
  tohost[0] = (uint8_t)c;
  while (tohost[0] != 0) {
    // The host clears the request when it has served it.
  }
}

static void put_decimal(uint32_t value) {
  if (value >= 10) put_decimal(value / 10);
  put_char('0' + value % 10);
}

static void put_hex(uint32_t value) {
  for (int shift = 28; shift >= 0; shift -= 4) put_char("0123456789abcdef"[value >> shift & 15]);
}

void print(const char *format, ...) {
  va_list values;
  va_start(values, format);
  for (; *format; format++) {
    if (*format != '%') put_char(*format);
    else if (*++format == 'u') put_decimal(va_arg(values, uint32_t));
    else if (*format == 'x') put_hex(va_arg(values, uint32_t));
    else for (const char *text = va_arg(values, const char *); *text; text++) put_char(*text);
  }
  va_end(values);
}

void check(const char *name, uint32_t actual, uint32_t expected) {
  print("%s: %u\n", name, actual);
  if (actual == expected) return;
  print("wrong: expected %u\n", expected);
  exit(1);
}

void print_counters(void) {
#ifdef FLUID_CORE
  uint32_t instructions;
  __asm__ volatile("rdinstret %0" : "=r"(instructions));
  print("%u instructions\n", instructions);
#else
  uint32_t instructions, cycles;
  __asm__ volatile("rdinstret %0; rdcycle %1" : "=r"(instructions), "=r"(cycles));
  print("%u instructions in %u cycles\n", instructions, cycles);
#endif
}
