#include "fuzz/driver/records.h"

#include <array>

namespace xnfkit::fuzz {

std::string NameOf(Fault fault) {
  constexpr std::array<const char*, 9> kNames = {"wrong-verdict", "wrong-model",   "bad-proof",
                                                 "crash",         "hang",          "bad-output",
                                                 "checker-fault", "trimmer-fault", "reader-fault"};
  return kNames[static_cast<size_t>(fault)];
}

Tally& Tally::operator+=(const Tally& other) {
  satisfiable += other.satisfiable;
  unsatisfiable += other.unsatisfiable;
  unknown += other.unknown;
  optima += other.optima;
  enumerations += other.enumerations;
  models_checked += other.models_checked;
  proofs_checked += other.proofs_checked;
  proofs_translated += other.proofs_translated;
  formally_verified += other.formally_verified;
  encodings_mutated += other.encodings_mutated;
  slow += other.slow;
  return *this;
}

}  // namespace xnfkit::fuzz
