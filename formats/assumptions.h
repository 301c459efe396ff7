// Linerals that are assumed true for one answer, as --assume spells them.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/proof_reader.h"
#include "formats/system.h"

namespace xnfkit {

// Linerals as in a formula, such as "1 -2+3", with or without a closing 0. With the `names` of
// a system, a name may stand for its number.
absl::StatusOr<std::vector<Lineral>> ParseAssumptions(std::string_view text,
                                                      const VariableNames* names = nullptr);

// "f 1 -2+3 0": the assumptions that a refutation needs.
std::string FailedLine(std::span<const Lineral> failed);
// The same for people: "c failed: a -b+c".
std::string FailedLineByName(std::span<const Lineral> failed, const VariableNames& names);

// Makes the assumptions the formula's last clauses, a unit clause each.
void AppendAssumptions(std::span<const Lineral> assumptions, Formula& formula);

// Turns a proof under assumptions, for a formula of `input_count` clauses, into a refutation of
// what AppendAssumptions makes of that formula. Checks nothing. For a proof that `needs_none` of
// them, their units are deleted first, so that they are no candidates of its RAT steps.
std::unique_ptr<ProofReader> RefuteAssumptions(std::unique_ptr<ProofReader> proof,
                                               uint64_t input_count,
                                               std::span<const Lineral> assumptions,
                                               bool needs_none = false);

}  // namespace xnfkit
