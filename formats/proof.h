// Proof steps, the same record in every format.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "common/status.h"
#include "formats/clause.h"

namespace xnfkit {

// Text LRUP(⊕) and text LRAT share one syntax; detection calls both kLrup.
enum class ProofFormat { kTrace, kLrup, kLrupBinary, kLrat, kLratBinary, kDrat, kDratBinary };

// The first bytes of a trace.
inline constexpr std::string_view kTraceMagic = "\x89XNFTRC\n";

// "trace", "lrup", "lrup-binary" and so on.
std::string_view NameOf(ProofFormat format);
std::optional<ProofFormat> ProofFormatNamed(std::string_view name);

inline bool IsDrat(ProofFormat format) {
  return format == ProofFormat::kDrat || format == ProofFormat::kDratBinary;
}

// The rules of docs/extended-proofs.md, by their letters.
enum class ExtendedRule : char {
  kInput = 'k',
  kDefinition = 'f',
  kRelaxation = 'r',
  kLimit = 'l',
  kTree = 't',
};

inline bool IsExtendedRule(int letter) {
  return letter == 'k' || letter == 'f' || letter == 'r' || letter == 'l' || letter == 't';
}

// All of an extended step's variables are in its linerals, and none of its numbers is an id, so
// either can be renamed without knowing the rule.
struct ExtendedStepView {
  ExtendedRule rule;
  ClauseView linerals = {};
  std::span<const ClauseId> ids = {};
  std::span<const uint64_t> numbers = {};
};

struct ProofStep {
  enum class Kind { kAdd, kDelete, kExtended };

  ExtendedStepView extended() const { return {rule, clause, ids, numbers}; }

  Kind kind = Kind::kAdd;
  Position position;
  // Not for deletions.
  ClauseId id = 0;
  // The lemma, or an extended step's linerals.
  Clause clause;
  // Set, with `packed` standing in for `clause`, only by readers asked to keep packed steps.
  bool is_packed = false;
  std::vector<PackedLineral> packed;
  // The hints of an addition, the clauses deleted, or an extended step's ids.
  std::vector<ClauseId> ids;
  // LRAT only: the rising indices in `ids` of the negative hints, which name RAT candidates.
  std::vector<size_t> candidates;
  // Extended steps only.
  ExtendedRule rule = ExtendedRule::kInput;
  std::vector<uint64_t> numbers = {};
};

}  // namespace xnfkit
