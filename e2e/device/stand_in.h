// Takes the place of the kernel's I2C and of the host platform's empty GPIO, and hands both to the
// test's chip models through the socket whose descriptor is in ETEK_CHIPS.
#pragma once
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdlib>
#include <string>
#include <utility>

inline std::string ask_chips(const std::string &question) {
  static const int chips = atoi(getenv("ETEK_CHIPS"));
  char answer[256];
  send(chips, question.data(), question.size(), 0);
  ssize_t size;
  while ((size = recv(chips, answer, sizeof answer, 0)) < 0 && errno == EINTR) {}
  if (size <= 0) _exit(0);  // The test is over.
  return std::string(answer, size);
}

// Asks "I", the address, the count to read and the bytes to write. Gets an errno and the bytes read.
extern "C" int ioctl(int file, unsigned long request, ...) noexcept {
  va_list rest;
  va_start(rest, request);
  auto *call = va_arg(rest, i2c_rdwr_ioctl_data *);
  va_end(rest);
  if (request != I2C_RDWR) return syscall(SYS_ioctl, file, request, call);
  const i2c_msg &first = call->msgs[0], &last = call->msgs[call->nmsgs - 1];
  std::string question{'I', char(first.addr), char(last.flags & I2C_M_RD ? last.len : 0)};
  if (!(first.flags & I2C_M_RD) && first.len) question.append((char *) first.buf, first.len);
  const std::string answer = ask_chips(question);
  answer.copy((char *) last.buf, last.len, 1);
  errno = answer[0];
  return errno ? -1 : call->nmsgs;
}

// Pins 0, 1 and 2 are STB, CLK and DIO. Asks "W" and a byte for each change: the three levels, and
// in bit 3 whether DIO is driven. Gets the level that the chip leaves DIO at.
// The linker puts the three functions in the place of HostGPIOPin's: see bench.py.
static std::string pin_changes;
static int pins_latched, pins_driven;

static void note_pin(int &bits, host::HostGPIOPin *pin, bool set) {
  bits = (bits & ~(1 << pin->get_pin())) | set << pin->get_pin();
  pin_changes += char(((pins_latched | ~pins_driven) & 7) | (pins_driven & 4) << 1);
}

extern "C" bool stand_in_digital_read(host::HostGPIOPin *) {
  return ask_chips("W" + std::exchange(pin_changes, ""))[0];
}

extern "C" void stand_in_pin_mode(host::HostGPIOPin *pin, gpio::Flags flags) {
  note_pin(pins_driven, pin, flags & gpio::FLAG_OUTPUT);
}

extern "C" void stand_in_digital_write(host::HostGPIOPin *pin, bool high) {
  note_pin(pins_latched, pin, high);
  if (pin->get_pin() == 0 && high) stand_in_digital_read(pin);
}

#define delayMicroseconds(us) (void) (us)  // Linux cannot sleep for so short a time.
