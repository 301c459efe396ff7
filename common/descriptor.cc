#include "common/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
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

int Descriptor::Close() {
  if (!is_open() || close(std::exchange(number_, -1)) == 0) return 0;
  return errno == EINTR ? 0 : errno;
}

absl::StatusOr<Descriptor> AvoidStandardStreams(Descriptor file, std::string_view name) {
  if (file.number() > STDERR_FILENO) return file;
  Descriptor moved(fcntl(file.number(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (!moved.is_open()) return IoError(name, "open", EMFILE);
  return moved;
}

absl::StatusOr<Descriptor> OpenDescriptor(const std::string& path, int flags) {
  int number = -1;
  while ((number = open(path.c_str(), flags | O_CLOEXEC, 0666)) < 0) {
    if (errno != EINTR) return IoError(path, (flags & O_CREAT) != 0 ? "create" : "open", errno);
    if (StopRequested()) return StoppedError();
  }
  XNF_ASSIGN_OR_RETURN(Descriptor descriptor, AvoidStandardStreams(Descriptor(number), path));
  // Signals reach only one thread; waiting in poll lets every thread see a stop.
  fcntl(descriptor.number(), F_SETFL, (flags & O_APPEND) | O_NONBLOCK);
  return descriptor;
}

absl::StatusOr<PipeEnds> OpenPipe(std::string_view name) {
  constexpr int kPipeBytes = 1 << 20;
  std::array<int, 2> numbers{};
  if (pipe2(numbers.data(), O_CLOEXEC) != 0) return IoError(name, "make a pipe", errno);
  PipeEnds ends{Descriptor(numbers[0]), Descriptor(numbers[1])};
  XNF_ASSIGN_OR_RETURN(ends.reading, AvoidStandardStreams(std::move(ends.reading), name));
  XNF_ASSIGN_OR_RETURN(ends.writing, AvoidStandardStreams(std::move(ends.writing), name));
  // A smaller pipe works too, with more waiting.
  fcntl(ends.writing.number(), F_SETPIPE_SZ, kPipeBytes);
  fcntl(ends.writing.number(), F_SETFL, O_NONBLOCK);
  return ends;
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
