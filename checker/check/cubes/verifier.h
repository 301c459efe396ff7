// Has xnf-verify confirm what the kernel found about cubes. It can only withhold a verdict.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "checker/check/check.h"
#include "checker/check/refutation/goals.h"
#include "common/hash_map.h"
#include "common/temporary.h"
#include "formats/proof_writer.h"

namespace xnfkit::check {

// "xnf-verify 0.1.0". Fails if it is not installed.
absl::StatusOr<std::string> VerifierVersion();

// Whether xnf-verify accepts `proof`, the bytes of a standard proof.
absl::StatusOr<Report> VerifyRefutation(const Formula& formula, const std::string& proof);

// One run of xnf-verify serves all cubes of a trace. Each cube gets a fresh variable that implies
// its linerals, and a last clause says that the variable of some refuted cube is true. The formula
// with these clauses has a model exactly if the formula has one in such a cube.
class CubeVerifier {
 public:
  static absl::StatusOr<std::unique_ptr<CubeVerifier>> Create(const Formula& formula,
                                                              const Goals& goals);

  // Keeps the step for the trimmer.
  absl::Status AddStep(const ProofStep& step);
  void NoteRefuted(std::span<const size_t> goals, ClauseId lemma);
  // Verified if all cubes that were noted, of which there must be one, are refuted.
  absl::StatusOr<Report> Finish();

 private:
  CubeVerifier() = default;

  absl::Status WriteImplications(const Formula& formula, const Goals& goals);
  // With the hints in `ids_`.
  absl::Status AddLemma(const ProofStep& step);
  absl::StatusOr<Clause> ShiftedLinerals(const ProofStep& step) const;
  ClauseId Shifted(ClauseId id) const { return id <= input_count_ ? id : id + added_count(); }
  // The implications, and the last clause.
  ClauseId added_count() const { return first_implications_.back() - input_count_; }

  std::unique_ptr<TemporaryFolder> folder_;
  std::unique_ptr<Output> formula_file_;
  std::unique_ptr<Output> trace_file_;
  std::unique_ptr<ProofWriter> trace_;
  ClauseId input_count_ = 0;
  Variable first_selector_ = 0;
  // The proof's own variables, which are above the first of these, move past the selectors.
  Variable last_kept_ = 0;
  Variable variable_shift_ = 0;
  // The id at which each goal's implications start, and last that of the last clause.
  std::vector<ClauseId> first_implications_;
  // A goal, and the id in `trace_` of the clause that reached it.
  std::vector<std::pair<size_t, ClauseId>> refuted_;
  // Those ids, which must stay live.
  FlatHashSet<ClauseId> kept_;
  ClauseId last_id_ = 0;
  std::vector<ClauseId> ids_;
};

}  // namespace xnfkit::check
