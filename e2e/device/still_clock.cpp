// Preloaded into the firmware, this takes the place of its clock. The time is the number of
// milliseconds in the file that ETEK_CLOCK names, so it stands still until a test moves it.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <ctime>

extern "C" int clock_gettime(clockid_t clock, timespec *time) noexcept {
  if (clock != CLOCK_MONOTONIC) return syscall(SYS_clock_gettime, clock, time);
  static const auto *shared = (std::atomic<uint64_t> *) mmap(
      nullptr, sizeof(uint64_t), PROT_READ, MAP_SHARED, open(getenv("ETEK_CLOCK"), O_RDONLY), 0);
  const uint64_t ms = *shared;
  time->tv_sec = ms / 1000;
  time->tv_nsec = ms % 1000 * 1000000;
  return 0;
}
