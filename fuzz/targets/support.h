// What the bodies of the libFuzzer targets share.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <memory>
#include <string>

#include "common/input.h"
#include "common/output.h"

namespace xnfkit::fuzz {

inline void Require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "violated: %s\n", property);
  std::abort();
}

inline std::unique_ptr<Input> InputOf(const std::string& bytes) {
  return Input::FromBytes("", bytes);
}

// Keeps archives that expand enormously from passing for hangs.
inline bool IsTooLong(const std::string& bytes) {
  constexpr size_t kMaxContentBytes = size_t{1} << 16;
  return InputOf(bytes)->Peek(kMaxContentBytes).size() >= kMaxContentBytes;
}

inline std::string Written(const std::function<void(Output&)>& write) {
  std::string bytes;
  const std::unique_ptr<Output> output = Output::ToString(&bytes);
  write(*output);
  Require(output->Close().ok(), "writing to memory succeeds");
  return bytes;
}

}  // namespace xnfkit::fuzz
