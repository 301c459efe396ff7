#include "common/stop.h"

#include <sys/time.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdint>

namespace xnfkit {
namespace {

// A signal that comes just before a blocking call does not interrupt it, so from the first stop on
// the timer keeps ringing at this interval.
constexpr int64_t kReminderMicroseconds = 100'000;
constexpr int64_t kMicrosecondsPerSecond = 1'000'000;
constexpr double kLongestSeconds = 1e9;

void StartTimer(int64_t microseconds) {
  itimerval timer{};
  timer.it_value.tv_sec = microseconds / kMicrosecondsPerSecond;
  timer.it_value.tv_usec = microseconds % kMicrosecondsPerSecond;
  timer.it_interval.tv_usec = kReminderMicroseconds;
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void RequestStop(int signal) {
  const int saved_errno = errno;
  int none = 0;
  if (internal::stop_signal.compare_exchange_strong(none, signal)) {
    StartTimer(kReminderMicroseconds);
  }
  errno = saved_errno;
}

void Handle(int signal) {
  struct sigaction action {};
  action.sa_handler = RequestStop;
  sigemptyset(&action.sa_mask);
  sigaction(signal, &action, nullptr);
}

}  // namespace

void StopOnSignals() {
  for (const int signal : {SIGALRM, SIGINT, SIGTERM}) Handle(signal);
}

void StopOnHangUp() {
  struct sigaction current {};
  if (sigaction(SIGHUP, nullptr, &current) == 0 && current.sa_handler != SIG_IGN) Handle(SIGHUP);
}

void StopAfter(double seconds) {
  Handle(SIGALRM);
  if (StopRequested()) return;
  const double microseconds = std::min(seconds, kLongestSeconds) * kMicrosecondsPerSecond;
  StartTimer(std::max<int64_t>(1, static_cast<int64_t>(microseconds)));
}

std::string_view StopReason() {
  switch (internal::stop_signal.load(std::memory_order_relaxed)) {
    case SIGALRM:
      return "time limit reached";
    case SIGTERM:
      return "terminated";
    default:
      return "interrupted";
  }
}

}  // namespace xnfkit
