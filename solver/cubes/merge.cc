#include <algorithm>
#include <memory>
#include <numeric>

#include "common/hash_map.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/proof_reader.h"
#include "solver/cubes/pieces.h"

namespace xnfkit::solver {
namespace {

// A piece is a derivation from the formula itself, so it only has to be renumbered.
class Merger {
 public:
  Merger(const CubeFolder& folder, ProofWriter& proof, const Output& output)
      : folder_(folder),
        proof_(proof),
        output_(output),
        input_count_(folder.clauses()->size()),
        last_id_(input_count_) {}

  absl::StatusOr<uint64_t> Merge();

 private:
  ClauseId AddStep(ClauseView lemma, std::span<const ClauseId> hints);
  // Returns what the piece's last lemma refutes.
  absl::StatusOr<FailedAssumptions> CopyPiece(CubeNumber number);
  void CopyAddition(ProofStep& step, ClauseId shift);
  void CopyDeletion(ProofStep& step, ClauseId shift);
  void DeleteAllButLastLemma();

  const CubeFolder& folder_;
  ProofWriter& proof_;
  const Output& output_;
  const ClauseId input_count_;
  ClauseId last_id_;
  uint64_t lemma_count_ = 0;
  // Of the current piece, by their ids in the merged proof.
  FlatHashSet<ClauseId> live_lemmas_;
};

absl::StatusOr<uint64_t> Merger::Merge() {
  CubeTree tree(
      [this](ClauseView lemma, std::span<const ClauseId> hints) { return AddStep(lemma, hints); });
  XNF_ASSIGN_OR_RETURN(const std::vector<CubeTree::Node> leaves, folder_.Plant(tree));
  for (CubeNumber number = 1; !tree.IsRefuted(CubeTree::kRoot); ++number) {
    ShowProgress(Concat("merging piece ", number, " of ", leaves.size()));
    XNF_ASSIGN_OR_RETURN(const FailedAssumptions refutation, CopyPiece(number));
    if (!refutation.indices.empty()) DeleteAllButLastLemma();
    tree.Refute(leaves[number - 1], refutation);
  }
  ClearProgress();
  return lemma_count_;
}

ClauseId Merger::AddStep(ClauseView lemma, std::span<const ClauseId> hints) {
  ++lemma_count_;
  proof_.Add(++last_id_, lemma, hints);
  return last_id_;
}

// The order of linerals does not survive every encoding.
bool SameLinerals(ClauseView left, ClauseView right) {
  const auto sorted = [](ClauseView clause) {
    std::vector<std::string> linerals;
    for (LineralView lineral : clause) linerals.push_back(ToText(lineral));
    std::ranges::sort(linerals);
    return linerals;
  };
  return sorted(left) == sorted(right);
}

absl::StatusOr<FailedAssumptions> Merger::CopyPiece(CubeNumber number) {
  const std::string path = folder_.PiecePath(number);
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  XNF_ASSIGN_OR_RETURN(const auto reader,
                       OpenProof(*input, {.format = ProofFormat::kTrace, .keep_packed = true}));
  const ClauseId shift = last_id_ - input_count_;
  ProofStep step;
  ProofStep last_lemma;
  while (true) {
    XNF_ASSIGN_OR_RETURN(const bool has_step, reader->Next(step));
    if (!has_step) break;
    XNF_RETURN_IF_ERROR(output_.status());
    if (step.kind == ProofStep::Kind::kDelete) {
      CopyDeletion(step, shift);
      continue;
    }
    if (step.id + shift <= last_id_) return MalformedError(path, "its ids do not rise");
    CopyAddition(step, shift);
    std::swap(step, last_lemma);
  }
  if (last_lemma.is_packed) Unpack(last_lemma.packed, last_lemma.clause);
  FailedAssumptions refutation{.indices = {}, .lemma = last_id_};
  if (last_lemma.id != 0 && last_lemma.clause.empty()) return refutation;
  if (last_lemma.id == 0 || !SameLinerals(last_lemma.clause, NegationOf(folder_.cube(number)))) {
    return MalformedError(path, "it does not end by refuting its cube; remove it and solve again");
  }
  refutation.indices.resize(folder_.cube(number).size());
  std::iota(refutation.indices.begin(), refutation.indices.end(), 0);
  return refutation;
}

void Merger::CopyAddition(ProofStep& step, ClauseId shift) {
  for (ClauseId& hint : step.ids) hint += hint > input_count_ ? shift : 0;
  ++lemma_count_;
  last_id_ = step.id + shift;
  live_lemmas_.insert(last_id_);
  if (step.is_packed) {
    proof_.AddPacked(last_id_, step.packed, step.ids);
  } else {
    proof_.Add(last_id_, step.clause, step.ids);
  }
}

// Input clauses stay, since later pieces need them.
void Merger::CopyDeletion(ProofStep& step, ClauseId shift) {
  size_t kept = 0;
  for (ClauseId id : step.ids) {
    if (id > input_count_ && live_lemmas_.erase(id + shift) > 0) step.ids[kept++] = id + shift;
  }
  if (kept > 0) proof_.Delete(std::span(step.ids).first(kept));
}

void Merger::DeleteAllButLastLemma() {
  live_lemmas_.erase(last_id_);
  std::vector<ClauseId> ids(live_lemmas_.begin(), live_lemmas_.end());
  live_lemmas_.clear();
  std::ranges::sort(ids);
  if (!ids.empty()) proof_.Delete(ids);
}

}  // namespace

absl::StatusOr<uint64_t> MergePieces(const CubeFolder& folder, ProofWriter& proof,
                                     const Output& output) {
  return Merger(folder, proof, output).Merge();
}

}  // namespace xnfkit::solver
