// SHA-256, from Nettle. Only a target that links that library may include this.
#pragma once

#include <nettle/sha2.h>
#include <nettle/version.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/strings/escaping.h"

namespace xnfkit {

class Sha256 {
 public:
  Sha256() { sha256_init(&state_); }

  Sha256& Add(std::string_view bytes) {
    sha256_update(&state_, bytes.size(), reinterpret_cast<const uint8_t*>(bytes.data()));
    return *this;
  }

  // In hexadecimal.
  std::string Finish() {
    std::string digest(SHA256_DIGEST_SIZE, '\0');
    auto* bytes = reinterpret_cast<uint8_t*>(digest.data());
#if NETTLE_VERSION_MAJOR >= 4
    sha256_digest(&state_, bytes);
#else
    sha256_digest(&state_, digest.size(), bytes);
#endif
    return absl::BytesToHexString(digest);
  }

 private:
  sha256_ctx state_{};
};

}  // namespace xnfkit
