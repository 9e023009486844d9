// The part of the C++ harness that is the same for every design. `harness.ts` writes its `scenario.h`.

/** Compiled into Verilator's own library, so that all that it prints goes through the harness. */
export const HOOKS_HEADER = `#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_USER_WARN
#define VL_PRINTF harness_printf
int harness_printf(const char* format, ...);
`;

/** Usage: `Vtop FOLDER CYCLES PLUSARGS...`. It reads FOLDER/image.bin and writes result.json and states.bin there. */
export const HARNESS_SOURCE = String.raw`#include <chrono>
#include <cmath>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <set>
#include <string>
#include <type_traits>
#include "Vtop.h"
#include "Vtop__Syms.h"

static bool finished = false;
static bool failed = false;
static uint64_t cycles = 0, max_cycles;
static std::FILE* states;

// Ports and memory words are little-endian, like the machine.
template <class Port> static void set_port(Port& port, const char* bytes, size_t length) {
  std::memset(static_cast<void*>(&port), 0, sizeof port);
  std::memcpy(static_cast<void*>(&port), bytes, length);
}

template <class Port> static void write_port(std::FILE* file, const Port& port) {
  std::fputs(",\"0x", file);
  for (size_t i = sizeof port; i-- > 0;) std::fprintf(file, "%02x", reinterpret_cast<const uint8_t*>(&port)[i]);
  std::fputs("\"", file);
}

// Prints in decimal, by long division.
template <class Port> static void print_token(const char* label, const Port& port) {
  uint32_t limbs[(sizeof port + 3) / 4] = {};
  std::memcpy(limbs, &port, sizeof port);
  char digits[3 * sizeof limbs + 1] = {};
  char* first = digits + sizeof digits - 1;
  for (bool more = true; more;) {
    uint64_t rest = 0;
    more = false;
    for (size_t i = sizeof limbs / 4; i-- > 0; rest %= 10) {
      rest = rest << 32 | limbs[i];
      limbs[i] = rest / 10;
      more |= limbs[i] != 0;
    }
    *--first = '0' + rest;
  }
  std::printf("%s=%s\n", label, first);
}

template <class Value> static uint32_t hashed(uint32_t hash, uint32_t prime, const Value& value) {
  uint32_t limbs[(sizeof value + 3) / 4] = {};
  std::memcpy(limbs, &value, sizeof value);
  for (const uint32_t limb : limbs) {
    hash = (hash ^ limb) * prime;
    hash ^= hash >> 15;
  }
  return hash;
}

#include "scenario.h"

// ---- What Verilator's library calls ----

int harness_printf(const char* format, ...) {
  va_list values, again;
  va_start(values, format);
  va_copy(again, values);
  std::string text(std::vsnprintf(nullptr, 0, format, values), ' ');
  std::vsnprintf(&text[0], text.size() + 1, format, again);
  va_end(again);
  va_end(values);
  // A block with no name is no part of %m, but Verilator makes one up.
  for (size_t at = 0; (at = text.find(".unnamedblk", at)) != std::string::npos;) {
    text.erase(at, text.find_first_not_of("0123456789", at + std::strlen(".unnamedblk")) - at);
  }
  // Each simulator words the messages of $error and its kin in its own way.
  const size_t tag = text[0] == '[' ? text.find("] ") : std::string::npos;
  bool is_message = text.rfind("-Info: ", 0) == 0 && text.find("$dumpvar ignored") != std::string::npos;
  if (tag != std::string::npos) {
    for (const char* severity : {"%Error: ", "%Fatal: ", "%Warning: ", "-Info: "}) {
      is_message |= text.compare(tag + 2, std::strlen(severity), severity) == 0;
    }
  }
  std::fwrite(text.data(), 1, text.size(), is_message ? stderr : stdout);
  return text.size();
}

void vl_finish(const char*, int, const char*) { finished = true; }

void vl_stop(const char* file, int line, const char* scope) {
  failed = true;
  const std::string path(file, std::strcspn(file, " "));
  if (FATAL_PLACES.count(path + ":" + std::to_string(line))) vl_finish(file, line, scope);
}

void vl_warn(const char* file, int line, const char*, const char* message) {
  std::fprintf(stderr, "%%Warning: %s:%d: %s\n", file ? file : "", line, message);
}

void vl_fatal(const char* file, int line, const char*, const char* message) {
  std::fprintf(stderr, "%%Error: %s:%d: %s\n", file ? file : "", line, message);
  std::exit(1);
}

// ---- The program and its tohost ----

#ifdef MEMORY
static uint8_t* memory;
static uint8_t& byte_at(uint64_t offset) { return memory[offset / WORD_BYTES * WORD_STRIDE + offset % WORD_BYTES]; }

// The image is a series of chunks: an offset, a length and the bytes.
static void load_image(Vtop& top, const std::string& path) {
  memory = reinterpret_cast<uint8_t*>(&MEMORY);
  std::ifstream image(path, std::ios::binary);
  for (uint64_t chunk[2]; image.read(reinterpret_cast<char*>(chunk), sizeof chunk);) {
    for (uint64_t i = 0; i < chunk[1]; i++) byte_at(chunk[0] + i) = image.get();
  }
  settle(top);
}
#else
static void load_image(Vtop&, const std::string&) {}
#endif

#ifdef TOHOST
static void serve_host(Vtop& top) {
  uint64_t request = 0;
  for (int i = 0; i < 8; i++) {
    request |= uint64_t{byte_at(TOHOST + i)} << 8 * i;
    byte_at(TOHOST + i) = 0;
  }
  settle(top);
  if (request >> 48 == CONSOLE_WRITE) {
    std::putchar(request & 0xff);
  } else {
    finished = true;
    failed |= request != 1;
  }
}
#endif

// ---- The run ----

static inline void end_cycle(Vtop& top) {
#ifdef HASHES_STATE
  const uint32_t hash = hash_state(top);
  std::fwrite(&hash, sizeof hash, 1, states);
#endif
#ifdef TOHOST
  uint32_t trigger = 0;
  std::memcpy(&trigger, &byte_at(TOHOST), TRIGGER_BYTES);
  if (VL_UNLIKELY(trigger != 0 && !finished)) serve_host(top);
#endif
  if (RESET_CYCLES > 0 && VL_UNLIKELY(cycles == RESET_CYCLES && cycles < max_cycles && !finished)) {
    release_resets(top);
    top.eval();
  }
}

// Runs the next time step, if there is one before the given time.
static inline bool step_before(VerilatedContext& context, Vtop& top, uint64_t time) {
  if (!IS_TIMED || finished || !top.eventsPending() || top.nextTimeSlot() >= time) return false;
  context.time(top.nextTimeSlot());
  top.eval();
  return true;
}

#ifdef DRIVEN_CLOCK
static const char* run(VerilatedContext& context, Vtop& top, uint64_t half_period, uint64_t last) {
  uint64_t time = 0;
  const auto edge = [&](bool level) {
    time += half_period;
    while (step_before(context, top, std::min(time, last + 1))) {}
    if (VL_UNLIKELY(finished || time > last)) return false;
    context.time(time);
    DRIVEN_CLOCK = level;
    top.eval();
    return true;
  };
  while (!finished) {
    if (cycles == max_cycles) return "cycles";
    Tokens tokens;
    tokens.exchange(top);
    if (!edge(true)) break;
    cycles++;
    const bool has_fallen = edge(false);
    tokens.print();
    if (!has_fallen) break;
    end_cycle(top);
  }
  return finished ? "finish" : "time";
}
#else
static const char* run(VerilatedContext& context, Vtop& top, uint64_t, uint64_t last) {
#ifdef GENERATED_CLOCK
  if (max_cycles == 0 && !GENERATED_CLOCK && !finished) return "cycles";
  for (bool level = GENERATED_CLOCK; step_before(context, top, last + 1);) {
    if (level == GENERATED_CLOCK) continue;
    level = !level;
    if (level) {
      cycles++;
    } else {
      end_cycle(top);
      if (cycles == max_cycles && !finished) return "cycles";
    }
  }
#else
  while (step_before(context, top, last + 1)) end_cycle(top);
#endif
  if (finished) return "finish";
  if (!WAITS_FOR_LIMIT && !(IS_TIMED && top.eventsPending())) return "idle";
  context.time(last);
  return "time";
}
#endif

int main(int argc, char** argv) {
  const std::string folder = argv[1];
  max_cycles = std::stoull(argv[2]);
  VerilatedContext context;
  context.commandArgs(argc, argv);
  Vtop top{&context, ""};  // with no name of its own, %m starts at the top module
  const double scale = std::pow(10, PRECISION - context.timeprecision());
  const uint64_t half_period = std::llround(HALF_PERIOD * scale);
  const uint64_t last = std::min(LAST_TIME * scale, 1e19);

  states = std::fopen((folder + "/states.bin").c_str(), "wb");
  if (!states) vl_fatal(__FILE__, __LINE__, "", "cannot write the states");

  const auto start = std::chrono::steady_clock::now();
  set_inputs(top);
  // Sluice applies an asynchronous reset that is active from the start. Verilator needs an edge.
  if (RESET_CYCLES > 0 && HAS_ASYNCHRONOUS_RESET) {
    release_resets(top);
    top.eval();
    set_inputs(top);
  }
  top.eval();
  load_image(top, folder + "/image.bin");
  const char* stop = run(context, top, half_period, last);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  std::FILE* result = std::fopen((folder + "/result.json").c_str(), "w");
  if (!result) vl_fatal(__FILE__, __LINE__, "", "cannot write the result");
  std::fprintf(result, "{\"stop\":\"%s\",\"cycles\":%" PRIu64 ",\"seconds\":%.9f,\"ports\":[null", stop, cycles, elapsed.count());
  write_ports(top, result);
  top.final();
  std::fprintf(result, "],\"failed\":%s}", failed ? "true" : "false");
  return std::fclose(states) | std::fclose(result);
}
`;
