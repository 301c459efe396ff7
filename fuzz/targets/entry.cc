// Compiled once for each libFuzzer target, with XNFKIT_FUZZ_TARGET naming its body.
#include <cstddef>
#include <cstdint>
#include <string>

#include "fuzz/targets/targets.h"

extern "C" __attribute__((visibility("default"))) int LLVMFuzzerTestOneInput(const uint8_t* data,
                                                                             size_t size) {
  xnfkit::fuzz::XNFKIT_FUZZ_TARGET(std::string(data, data + size));
  return 0;
}
