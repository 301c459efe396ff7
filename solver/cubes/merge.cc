#include "solver/cubes/merge.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/added_clause.h"
#include "solver/core/linerals.h"
#include "solver/cubes/fresh_renamer.h"
#include "solver/cubes/stored_system.h"

namespace xnfkit::solver {
namespace {

// Pieces in the order in which one solver wrote them.
using PieceSeries = std::vector<std::pair<CubeNumber, SeriesLink>>;

absl::StatusOr<std::vector<PieceSeries>> GroupBySeries(PieceInspector& inspector,
                                                       std::span<const CubeNumber> numbers) {
  std::vector<PieceSeries> groups;
  FlatHashMap<uint64_t, size_t> group_of_series;
  for (CubeNumber number : numbers) {
    XNF_ASSIGN_OR_RETURN(Piece piece, inspector.Inspect(number));
    const size_t group =
        piece.link.series == 0
            ? groups.size()
            : group_of_series.try_emplace(piece.link.series, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    PieceSeries& series = groups[group];
    const size_t known = series.size();
    series.resize(std::max<size_t>(known, piece.link.index + 1));
    while (piece.link.index >= known) {
      series[piece.link.index] = {number, piece.link};
      if (piece.link.index == 0) break;
      number = piece.link.previous;
      XNF_ASSIGN_OR_RETURN(piece, inspector.Inspect(number));
    }
  }
  return groups;
}

// The rising places in `cube` of the linerals that `lemma` negates, if it has no others.
std::optional<std::vector<size_t>> PlacesIn(const Cube& cube, ClauseView lemma) {
  std::vector<size_t> places;
  for (LineralView lineral : lemma) {
    const auto place = std::ranges::find(cube, CopyOf(NegationOf(lineral)));
    if (place == cube.end()) return std::nullopt;
    places.push_back(static_cast<size_t>(place - cube.begin()));
  }
  std::ranges::sort(places);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return places;
}

// The clause that a step adds, if it adds one.
std::optional<Clause> LemmaOf(const ProofStep& step) {
  if (step.kind == ProofStep::Kind::kExtended) return ClauseAddedBy(step.extended(), nullptr);
  Clause lemma = step.clause;
  if (step.is_packed) Unpack(step.packed, lemma);
  return lemma;
}

// A series is a derivation from the formula itself, so only its ids and its fresh variables have to
// be renumbered.
class Merger {
 public:
  Merger(const CubeFolder& folder, ProofWriter& proof, const Output& output)
      : folder_(folder),
        proof_(proof),
        output_(output),
        input_count_(folder.clauses()->size()),
        last_id_(input_count_),
        renamer_(folder.last_shared_variable()) {}

  absl::StatusOr<uint64_t> Merge(const std::vector<PieceSeries>& groups);

 private:
  using Refutations = std::vector<std::pair<CubeNumber, FailedAssumptions>>;

  ClauseId AddStep(ClauseView lemma, std::span<const ClauseId> hints);
  absl::StatusOr<Refutations> CopySeries(const PieceSeries& series);
  // Returns what the piece's last lemma refutes.
  absl::StatusOr<FailedAssumptions> CopyPiece(CubeNumber number, const SeriesLink& link,
                                              ClauseId shift);
  void CopyAddition(ProofStep& step, ClauseId shift);
  void CopyDeletion(ProofStep& step, ClauseId shift);
  void DeleteLiveLemmas();

  const CubeFolder& folder_;
  ProofWriter& proof_;
  const Output& output_;
  const ClauseId input_count_;
  ClauseId last_id_;
  FreshRenamer renamer_;
  uint64_t lemma_count_ = 0;
  size_t piece_count_ = 0;
  // Of the current series, by their ids in the merged proof. Those that refute cubes are left out.
  FlatHashSet<ClauseId> live_lemmas_;
};

absl::StatusOr<uint64_t> Merger::Merge(const std::vector<PieceSeries>& groups) {
  CubeTree tree(
      [this](ClauseView lemma, std::span<const ClauseId> hints) { return AddStep(lemma, hints); });
  XNF_ASSIGN_OR_RETURN(const std::vector<CubeTree::Node> leaves, folder_.Plant(tree));
  for (const PieceSeries& series : groups) {
    XNF_ASSIGN_OR_RETURN(const Refutations refutations, CopySeries(series));
    for (const auto& [number, refutation] : refutations)
      tree.Refute(leaves[number - 1], refutation);
    if (tree.IsRefuted(CubeTree::kRoot)) break;
  }
  ClearProgress();
  return lemma_count_;
}

ClauseId Merger::AddStep(ClauseView lemma, std::span<const ClauseId> hints) {
  ++lemma_count_;
  proof_.Add(++last_id_, lemma, hints);
  return last_id_;
}

absl::StatusOr<Merger::Refutations> Merger::CopySeries(const PieceSeries& series) {
  const ClauseId shift = last_id_ - input_count_;
  renamer_.BeginSeries();
  Refutations refutations;
  for (const auto& [number, link] : series) {
    ShowProgress(Concat("merging piece ", ++piece_count_, " of ", folder_.cube_count()));
    XNF_ASSIGN_OR_RETURN(FailedAssumptions refutation, CopyPiece(number, link, shift));
    if (refutation.indices.empty()) return Refutations{{number, refutation}};
    live_lemmas_.erase(refutation.lemma);
    refutations.emplace_back(number, std::move(refutation));
  }
  DeleteLiveLemmas();
  return refutations;
}

absl::StatusOr<FailedAssumptions> Merger::CopyPiece(CubeNumber number, const SeriesLink& link,
                                                    ClauseId shift) {
  const std::string path = folder_.PiecePath(number);
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  SeriesLink present_link;
  XNF_ASSIGN_OR_RETURN(const auto reader, OpenPiece(*input, present_link));
  if (present_link != link || (reader->is_extended_trace() && !folder_.is_extended()))
    return MalformedError(path, "a job has just replaced it; try again");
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
    if (reader->is_extended_trace() && !renamer_.Rename(step)) {
      return LimitError(path, Concat("the pieces together define variables above ", kMaxVariable));
    }
    CopyAddition(step, shift);
    std::swap(step, last_lemma);
  }
  const std::optional<Clause> lemma = LemmaOf(last_lemma);
  std::optional<std::vector<size_t>> places =
      lemma ? PlacesIn(folder_.cube(number), *lemma) : std::nullopt;
  if (last_lemma.id == 0 || !places) {
    return MalformedError(path, "it does not end by refuting its cube; remove it and solve again");
  }
  return FailedAssumptions{.indices = *std::move(places), .lemma = last_id_};
}

void Merger::CopyAddition(ProofStep& step, ClauseId shift) {
  for (ClauseId& hint : step.ids) hint += hint > input_count_ ? shift : 0;
  ++lemma_count_;
  last_id_ = step.id + shift;
  live_lemmas_.insert(last_id_);
  if (step.kind == ProofStep::Kind::kExtended) {
    proof_.AddExtended(last_id_, step.extended());
  } else if (step.is_packed) {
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

void Merger::DeleteLiveLemmas() {
  std::vector<ClauseId> ids(live_lemmas_.begin(), live_lemmas_.end());
  live_lemmas_.clear();
  std::ranges::sort(ids);
  if (!ids.empty()) proof_.Delete(ids);
}

}  // namespace

absl::StatusOr<uint64_t> MergePieces(const CubeFolder& folder, PieceInspector& inspector,
                                     std::span<const CubeNumber> numbers, ProofWriter& proof,
                                     const Output& output) {
  XNF_ASSIGN_OR_RETURN(const std::vector<PieceSeries> groups, GroupBySeries(inspector, numbers));
  return Merger(folder, proof, output).Merge(groups);
}

absl::StatusOr<MergedProof> WriteMergedProof(const CubeFolder& folder, PieceInspector& inspector,
                                             const std::string& path) {
  std::vector<CubeNumber> numbers(folder.cube_count());
  std::iota(numbers.begin(), numbers.end(), 1);
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.compress = true, .atomic = true}));
  XNF_ASSIGN_OR_RETURN(const std::optional<SystemEncoding> encoding,
                       ReadStoredEncoding(folder.path()));
  const auto proof = MakeProofWriter(*output, ProofFormat::kTrace, folder.summary().fingerprint,
                                     encoding ? &*encoding : nullptr, folder.is_extended());
  XNF_ASSIGN_OR_RETURN(const uint64_t lemmas,
                       MergePieces(folder, inspector, numbers, *proof, *output));
  XNF_RETURN_IF_ERROR(output->Close());
  LogInfo("merged {} lemmas into {} bytes", lemmas, output->stored_bytes());
  return MergedProof{lemmas, output->stored_bytes()};
}

}  // namespace xnfkit::solver
