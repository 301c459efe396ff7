// SHA-256 (FIPS 180-4), which names the formula in a record.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace xnfkit::certify {

class Sha256 {
 public:
  Sha256();

  void Add(std::string_view bytes);
  // In lower-case hexadecimal.
  std::string Finish() &&;

 private:
  void Compress(std::string_view block);

  std::array<uint32_t, 8> state_;
  // Less than a block.
  std::string pending_;
  uint64_t length_ = 0;
};

}  // namespace xnfkit::certify
