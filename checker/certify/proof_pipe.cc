#include "checker/certify/proof_pipe.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cassert>
#include <cerrno>
#include <string_view>

#include "common/descriptor.h"

namespace xnfkit::certify {
namespace {

constexpr int kPipeBytes = 1 << 20;

}  // namespace

absl::Status MakePipe(Descriptor& read_end, Descriptor& write_end) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return IoError("xnf-certify", "make a pipe", errno);
  read_end = Descriptor(ends[0]);
  write_end = Descriptor(ends[1]);
  // A smaller pipe works too, with more waiting.
  fcntl(ends[0], F_SETPIPE_SZ, kPipeBytes);
  for (Descriptor* end : {&read_end, &write_end}) {
    XNF_ASSIGN_OR_RETURN(*end, AvoidStandardStreams(std::move(*end), "a pipe"));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::unique_ptr<ProofPipe>> ProofPipe::Open(
    const std::vector<std::string>& copy_paths) {
  auto pipe = std::make_unique<ProofPipe>();
  XNF_RETURN_IF_ERROR(MakePipe(pipe->checker_end_, pipe->solver_end_));
  for (const std::string& path : copy_paths) {
    if (path.empty()) continue;
    XNF_ASSIGN_OR_RETURN(pipe->copies_.emplace_back(), Output::Open(path, {.atomic = true}));
  }
  if (pipe->copies_.empty()) return pipe;
  Descriptor from = pipe->TakeCheckerEnd();
  Descriptor to;
  XNF_RETURN_IF_ERROR(MakePipe(pipe->checker_end_, to));
  pipe->relay_ = std::thread(&ProofPipe::Relay, pipe.get(), std::move(from), std::move(to));
  return pipe;
}

ProofPipe::~ProofPipe() { Finish().IgnoreError(); }

absl::Status ProofPipe::Finish() {
  solver_end_ = Descriptor();
  checker_end_ = Descriptor();
  if (relay_.joinable()) relay_.join();
  return relay_status_;
}

absl::Status ProofPipe::KeepCopies() {
  assert(!relay_.joinable());
  for (const auto& copy : copies_) XNF_RETURN_IF_ERROR(copy->Close());
  return absl::OkStatus();
}

// Goes on if the checker leaves early, so that a rejected proof is kept whole.
void ProofPipe::Relay(Descriptor from, Descriptor to) {
  std::array<char, 1 << 16> block;
  bool checker_listens = true;
  while (relay_status_.ok()) {
    const absl::StatusOr<size_t> count =
        ReadSome(from.number(), "proof", block.data(), block.size());
    relay_status_ = count.status();
    if (!count.ok() || *count == 0) return;
    const std::string_view bytes(block.data(), *count);
    checker_listens = checker_listens && WriteAll(to.number(), "proof", bytes).ok();
    for (const auto& copy : copies_) {
      copy->Write(bytes);
      relay_status_.Update(copy->status());
    }
  }
}

}  // namespace xnfkit::certify
