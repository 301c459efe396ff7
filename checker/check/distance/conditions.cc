#include "checker/check/distance/conditions.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "checker/check/distance/algebra.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::check {
namespace {

absl::Status NoCommutationError(const Code& code, const CodeSide& side, size_t h_row,
                                size_t g_row) {
  const std::string& first_file = code.files.front().name;
  if (side.pairs_columns) {
    return MalformedError(first_file, Concat("the stabilisers in rows ", h_row + 1, " and ",
                                             g_row + 1, " do not commute"));
  }
  const auto [x_row, z_row] = side.name == "x" ? std::pair(g_row, h_row) : std::pair(h_row, g_row);
  return MalformedError(
      first_file, Concat("row ", x_row + 1, " of HX does not commute with row ", z_row + 1,
                         " of HZ", code.files.size() > 1 ? ", in " + code.files.back().name : ""));
}

// Why the witness is no logical operator, if it is none.
std::optional<std::string> FlawOfWitness(const CodeSide& side, const Claim& claim) {
  if (const auto row = FirstOddRow(side.checks, claim.witness)) {
    return Concat("the witness fails check ", *row + 1);
  }
  if (side.observables) {
    if (FirstOddRow(*side.observables, claim.witness)) return std::nullopt;
    return claim.witness.empty() ? "the witness is empty" : "the witness flips no observable";
  }
  const SparseRow& separator = claim.evidence.value().separator;
  if (const auto row = FirstOddRow(side.stabilizers.value(), separator)) {
    return Concat("the separator has an odd overlap with stabiliser ", *row + 1);
  }
  if (HasOddOverlap(separator, claim.witness)) return std::nullopt;
  return "the separator has an even overlap with the witness, which may be a sum of stabilisers";
}

uint32_t WeightOn(const CodeSide& side, SparseRow x) {
  if (side.pairs_columns) {
    for (uint32_t& column : x) column %= side.columns() / 2;
    std::ranges::sort(x);
    x.erase(std::unique(x.begin(), x.end()), x.end());
  }
  return static_cast<uint32_t>(x.size());
}

// I = A·H + B·L + Gᵀ·C.
Objection CheckIdentity(const CodeSide& side, const ClaimEvidence& evidence,
                        const std::string& name) {
  const WordMatrix h(side.checks);
  const WordMatrix l(evidence.observables);
  const WordMatrix c(evidence.c);
  const SparseMatrix g_transposed = Transposed(side.stabilizers.value());
  for (uint32_t row = 0; row < side.columns(); ++row) {
    if (StopRequested()) return StoppedError();
    RowSum sum(side.columns());
    sum.Flip(row);
    sum.Add(evidence.a.rows[row], h);
    sum.Add(evidence.b.rows[row], l);
    sum.Add(g_transposed.rows[row], c);
    if (const auto column = sum.FirstOne()) {
      return Rejection::WrongClaim(
          Concat(name, ": the observables may miss a logical operator: A·H + B·L + Gᵀ·C differs ",
                 "from the identity in row ", row + 1, ", column ", *column + 1));
    }
  }
  return {};
}

}  // namespace

absl::Status CheckCommutation(const Code& code, const CodeSide& side) {
  if (!side.stabilizers) return absl::OkStatus();
  const WordMatrix g_transposed(Transposed(*side.stabilizers));
  for (size_t h_row = 0; h_row < side.checks.rows.size(); ++h_row) {
    if (StopRequested()) return StoppedError();
    RowSum sum(side.stabilizers->rows.size());
    sum.Add(side.checks.rows[h_row], g_transposed);
    if (const auto g_row = sum.FirstOne()) return NoCommutationError(code, side, h_row, *g_row);
  }
  return absl::OkStatus();
}

Checked<uint32_t> CheckClaim(const CodeSide& side, const Claim& claim, const std::string& name) {
  if (const auto flaw = FlawOfWitness(side, claim)) {
    return Rejection::WrongClaim(Concat(name, ": ", *flaw));
  }
  const uint32_t weight = WeightOn(side, claim.witness);
  if (weight < claim.lower) {
    return Rejection::WrongClaim(Concat(name, ": the witness has weight ", weight,
                                        ", which is below the lower bound ", claim.lower));
  }
  if (side.stabilizers) XNF_RETURN_IF_OBJECTION(CheckIdentity(side, claim.evidence.value(), name));
  return weight;
}

}  // namespace xnfkit::check
