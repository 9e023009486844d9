// Every subsystem runs this. At each tick of its timer it takes one step along a hash chain, with the DMA and SHA-256
// engines, and sends a word of the digest and its CRC to the next subsystem. Whenever it has to wait, it sleeps.
#include <stdint.h>

#define DEVICE(n) ((volatile uint32_t *)(0x40000000 + 0x100 * (n)))
#define SYSTEM DEVICE(0)[0]
#define PENDING DEVICE(1)[0]
#define ENABLED DEVICE(1)[1]
#define ALARM (DEVICE(2) + 2)
#define WATCHDOG DEVICE(3)[0]
#define UART_DATA DEVICE(4)[0]
#define UART_DIVISOR DEVICE(4)[1]
#define DMA_SOURCE DEVICE(5)[0]
#define DMA_DESTINATION DEVICE(5)[1]
#define DMA_COUNT DEVICE(5)[2]
#define SHA_INPUT DEVICE(6)
#define SHA_DIGEST (DEVICE(6) + 8)
#define CRC_DATA DEVICE(7)[0]
#define CRC_RESTART DEVICE(7)[1]

#define MSTATUS_MIE 0x8
#define MIE_EXTERNAL 0x800
#define MCAUSE_EXTERNAL 0x8000000b
#define CRC_RESIDUE 0x2144df1c // of any message that is followed by its own CRC
#define FRAME_BYTES 8

enum { TIMER_DUE = 1, BYTE_RECEIVED = 2, DMA_DONE = 4, SHA_DONE = 8 };

void exit(int code);

static volatile uint32_t events, frames_received;
static uint64_t alarm;
static uint32_t period;

static void set_next_alarm(void) {
  alarm += period;
  ALARM[1] = ~0u; // so that it is not due halfway through the change
  ALARM[0] = alarm;
  ALARM[1] = alarm >> 32;
}

// Only the handler and `send` use the CRC unit, each from start to end with interrupts off.
static uint32_t crc_of(const uint8_t *bytes, int count) {
  CRC_RESTART = 1;
  while (count--) CRC_DATA = *bytes++;
  return CRC_DATA;
}

static void receive(void) {
  static uint8_t frame[FRAME_BYTES], length;
  for (int32_t byte; (byte = UART_DATA) >= 0;) {
    frame[length++] = byte;
    if (length < FRAME_BYTES) continue;
    if (crc_of(frame, FRAME_BYTES) != CRC_RESIDUE) exit(2);
    length = 0;
    frames_received++;
  }
}

static void send(uint32_t word) {
  uint32_t frame[2] = {word};
  frame[1] = crc_of((uint8_t *)frame, 4);
  for (int i = 0; i < FRAME_BYTES; i++) UART_DATA = ((uint8_t *)frame)[i];
}

__attribute__((interrupt)) static void on_interrupt(void) {
  uint32_t cause, pending = PENDING;
  __asm__ volatile("csrr %0, mcause" : "=r"(cause));
  if (cause != MCAUSE_EXTERNAL) exit(1);
  if (pending & TIMER_DUE) set_next_alarm();
  PENDING = pending;
  if (pending & BYTE_RECEIVED) receive();
  events |= pending;
}

// Interrupts are on only for a moment after each WFI, so none can slip in between the test and the sleep.
static void wait_for(uint32_t event) {
  while (!(events & event)) {
    __asm__ volatile("wfi; csrsi mstatus, %0; csrci mstatus, %0" : : "i"(MSTATUS_MIE) : "memory");
  }
  events &= ~event;
}

// A message of 32 bytes and its padding.
static volatile uint32_t block[16] = {[8] = 0x80000000, [15] = 256};

static void hash_block(void) {
  DMA_SOURCE = (uintptr_t)block;
  DMA_DESTINATION = (uintptr_t)SHA_INPUT;
  DMA_COUNT = 16;
  wait_for(DMA_DONE);
  wait_for(SHA_DONE);
  for (int i = 0; i < 8; i++) block[i] = SHA_DIGEST[i];
}

int main(void) {
  uint32_t number = SYSTEM & 0xffff, ticks = SYSTEM >> 16;
  block[7] = number;
  period = 50000 - 1300 * number;
  UART_DIVISOR = 27; // 115,200 baud
  set_next_alarm();
  ENABLED = TIMER_DUE | BYTE_RECEIVED | DMA_DONE | SHA_DONE;
  __asm__ volatile("csrw mtvec, %0; csrw mie, %1" : : "r"(on_interrupt), "r"(MIE_EXTERNAL));

  // It is done when it has sent all its frames, and received all those of its neighbour.
  for (uint32_t tick = 0;; tick++) {
    WATCHDOG = 2 * period;
    wait_for(TIMER_DUE);
    if (tick < ticks) {
      hash_block();
      send(block[0]);
    } else if (frames_received == ticks) {
      SYSTEM = block[0];
    } else if (tick > 2 * ticks + 2) {
      return 3;
    }
  }
}
