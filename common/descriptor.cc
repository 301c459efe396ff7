#include "common/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>

#include "common/stop.h"

namespace xnfkit {
namespace {

constexpr int kPollMilliseconds = 50;

bool MustWait(int error_number) { return error_number == EINTR || error_number == EAGAIN; }

// False if a stop is requested and the other end makes no progress.
bool AwaitReady(int descriptor, int16_t events) {
  pollfd request{.fd = descriptor, .events = events, .revents = 0};
  while (poll(&request, 1, kPollMilliseconds) <= 0) {
    if (StopRequested()) return false;
  }
  return true;
}

}  // namespace

absl::StatusOr<int> OpenDescriptor(const std::string& path, int flags) {
  int descriptor = -1;
  while ((descriptor = open(path.c_str(), flags | O_CLOEXEC, 0666)) < 0) {
    if (errno != EINTR) return IoError(path, (flags & O_CREAT) != 0 ? "create" : "open", errno);
    if (StopRequested()) return StoppedError();
  }
  if (descriptor <= STDERR_FILENO) {
    // A standard stream was closed; its lines must not end up in this file.
    const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(descriptor);
    if (moved < 0) return IoError(path, "open", EMFILE);
    descriptor = moved;
  }
  // Signals reach only one thread; waiting in poll lets every thread see a stop.
  fcntl(descriptor, F_SETFL, (flags & O_APPEND) | O_NONBLOCK);
  return descriptor;
}

absl::StatusOr<size_t> ReadSome(int descriptor, std::string_view name, char* bytes,
                                size_t capacity) {
  while (true) {
    const ssize_t count = read(descriptor, bytes, capacity);
    if (count >= 0) return static_cast<size_t>(count);
    if (!MustWait(errno)) return IoError(name, "read", errno);
    if (!AwaitReady(descriptor, POLLIN)) return StoppedError();
  }
}

absl::Status WriteAll(int descriptor, std::string_view name, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<size_t>(count));
    } else if (!MustWait(errno)) {
      return IoError(name, "write", errno);
    } else if (!AwaitReady(descriptor, POLLOUT)) {
      return StoppedError();
    }
  }
  return absl::OkStatus();
}

}  // namespace xnfkit
