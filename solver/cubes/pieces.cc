#include "solver/cubes/pieces.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <system_error>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/text.h"
#include "formats/model.h"
#include "formats/trace.h"

namespace xnfkit::solver {
namespace {

constexpr std::string_view kLinkMagic = "xnfkit piece ";
constexpr std::string_view kLinkVersion = "2";
constexpr size_t kLongestLink = 128;

Piece Faulty(PieceState state, std::string_view path, std::string_view cause) {
  return {.state = state, .problem = Concat(path, ": ", cause)};
}

absl::Status ReadLink(Input& input, SeriesLink& link) {
  const std::string_view ahead = input.Peek(kLongestLink).substr(0, kLongestLink);
  if (!ahead.starts_with(kLinkMagic)) return absl::OkStatus();
  const size_t end = ahead.find('\n');
  const std::vector<std::string> words =
      absl::StrSplit(ToAbsl(ahead.substr(0, end).substr(kLinkMagic.size())), ' ');
  if (end == ahead.npos || words.size() != 4 || words[0] != kLinkVersion ||
      !absl::SimpleAtoi(words[1], &link.series) || !absl::SimpleAtoi(words[2], &link.index) ||
      !absl::SimpleAtoi(words[3], &link.previous) || link.series == 0) {
    return MalformedError(input.name(), "its first line is damaged, or from a newer xnfkit");
  }
  input.Skip(end + 1);
  return absl::OkStatus();
}

absl::StatusOr<std::optional<Weight>> ReadLeastLimit(ProofReader& reader) {
  std::optional<Weight> least;
  for (ProofStep step;;) {
    XNF_ASSIGN_OR_RETURN(const bool has_step, reader.Next(step));
    if (!has_step) return least;
    if (step.kind != ProofStep::Kind::kExtended) continue;
    const ExtendedStepView extended = step.extended();
    if (extended.rule != ExtendedRule::kLimit) continue;
    for (const Weight limit : extended.numbers) least = std::min(limit, least.value_or(limit));
  }
}

absl::StatusOr<Piece> InspectTrace(const CubeFolder& folder, CubeNumber number, Input& input) {
  Piece piece{.state = PieceState::kRefuted};
  XNF_ASSIGN_OR_RETURN(const auto reader, OpenPiece(input, piece.link));
  const bool is_ours = reader->fingerprint() == folder.FingerprintOf(number);
  if (is_ours && folder.objective()) {
    XNF_ASSIGN_OR_RETURN(piece.least_limit, ReadLeastLimit(*reader));
  }
  for (size_t size = 0; (size = input.Peek().size()) > 0;) input.Skip(size);
  XNF_RETURN_IF_ERROR(input.status());
  if (!is_ours)
    return Faulty(PieceState::kForeign, input.name(), "a trace for another cube or formula");
  if (reader->is_extended_trace() && !folder.is_extended()) {
    return Faulty(PieceState::kForeign, input.name(),
                  "an extended trace, which counts only after --extended");
  }
  return piece;
}

absl::StatusOr<Piece> InspectSolverOutput(const CubeFolder& folder, Input& input) {
  XNF_ASSIGN_OR_RETURN(const SolverOutput output, ReadSolverOutput(input));
  if (output.has_verdict && output.verdict == Verdict::kUnknown) {
    return Faulty(PieceState::kTimedOut, input.name(), "the search reached its limit");
  }
  std::optional<std::vector<Variable>> model = ModelIn(output);
  if (!model) return MalformedError(input.name(), "neither a trace nor a whole model");
  if (const std::optional<std::string> fault = FaultOf(folder, *model)) {
    return Faulty(PieceState::kForeign, input.name(), *fault);
  }
  if (folder.objective()) {
    return Faulty(PieceState::kForeign, input.name(), "a model, which settles no cube of WCNF");
  }
  return Piece{.state = PieceState::kSatisfiable, .model = *std::move(model)};
}

absl::StatusOr<Piece> ReadPiece(const CubeFolder& folder, CubeNumber number) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(folder.PiecePath(number)));
  const std::string_view start = input->Peek(kLongestLink);
  return start.starts_with(kTraceMagic) || start.starts_with(kLinkMagic)
             ? InspectTrace(folder, number, *input)
             : InspectSolverOutput(folder, *input);
}

// Without regard to its series.
absl::StatusOr<Piece> InspectFile(const CubeFolder& folder, CubeNumber number) {
  std::error_code error;
  if (!std::filesystem::exists(folder.PiecePath(number), error) && !error) {
    return Faulty(PieceState::kMissing, folder.PiecePath(number), "no such file");
  }
  absl::StatusOr<Piece> piece = ReadPiece(folder, number);
  if (piece.ok() || IsStopped(piece.status())) return piece;
  return Piece{.state = PieceState::kDamaged, .problem = std::string(MessageOf(piece.status()))};
}

bool Continues(const SeriesLink& link, const Piece& previous) {
  return previous.state == PieceState::kRefuted && previous.link.series == link.series &&
         previous.link.index + 1 == link.index;
}

}  // namespace

const char* NameOf(PieceState state) {
  constexpr std::array kNames = {"refuted", "satisfiable", "timed out", "missing",
                                 "damaged", "foreign",     "unchecked", "unverified"};
  return kNames[static_cast<size_t>(state)];
}

absl::StatusOr<Piece> PieceInspector::Inspect(CubeNumber number) {
  // Each of these waits for the judgement of the next.
  std::vector<CubeNumber> waiting;
  for (CubeNumber next = number; folder_.CheckNumber(next).ok() && !known_.contains(next);) {
    XNF_ASSIGN_OR_RETURN(Piece piece, InspectFile(folder_, next));
    if (piece.least_limit && !HasModelWithin(*piece.least_limit)) {
      piece = Faulty(PieceState::kDamaged, folder_.PiecePath(next),
                     Concat("it needs a model of cost ", *piece.least_limit, ", which is lost"));
    }
    const SeriesLink link = piece.link;
    known_[next] = std::move(piece);
    if (link.index == 0) break;
    waiting.push_back(std::exchange(next, link.previous));
  }
  for (; !waiting.empty(); waiting.pop_back()) {
    Piece& piece = known_[waiting.back()];
    const auto previous = known_.find(piece.link.previous);
    if (previous != known_.end() && Continues(piece.link, previous->second)) continue;
    piece =
        Faulty(PieceState::kDamaged, folder_.PiecePath(waiting.back()),
               Concat("it needs the piece of cube ", piece.link.previous, " from the same job"));
  }
  return known_.at(number);
}

// A job stores a model before the piece that rests on it, so it is looked for after the piece.
bool PieceInspector::HasModelWithin(Weight cost) {
  if (!best_.CostsAtMost(cost)) best_.Refresh();
  return best_.CostsAtMost(cost);
}

const BestModel& PieceInspector::FindBestModel() {
  best_.Refresh();
  return best_;
}

void PieceInspector::ForgetOpenPieces() {
  std::erase_if(known_, [](const auto& entry) { return !entry.second.is_final(); });
}

void WriteLink(Output& output, const SeriesLink& link) {
  if (link.series == 0) return;
  output.Write(Concat(kLinkMagic, kLinkVersion, " ", link.series, " ", link.index, " ",
                      link.previous, "\n"));
}

absl::StatusOr<std::unique_ptr<ProofReader>> OpenPiece(Input& input, SeriesLink& link) {
  XNF_RETURN_IF_ERROR(ReadLink(input, link));
  return OpenProof(input, {.format = ProofFormat::kTrace, .keep_packed = true});
}

absl::Status SaveModel(const CubeFolder& folder, CubeNumber number,
                       std::span<const Variable> model) {
  XNF_RETURN_IF_ERROR(SaveSolverOutput(folder.PiecePath(number), Verdict::kSatisfiable, model));
  XNF_ASSIGN_OR_RETURN(const auto mark, Output::Open(folder.ModelMarkPath(), {.atomic = true}));
  mark->Write(Concat(number, "\n"));
  return mark->Close();
}

absl::Status SaveTimeOut(const CubeFolder& folder, CubeNumber number) {
  // Another job may have been given the same cube, and more time.
  XNF_ASSIGN_OR_RETURN(const Piece piece, PieceInspector(folder).Inspect(number));
  return piece.is_final() ? absl::OkStatus()
                          : SaveSolverOutput(folder.PiecePath(number), Verdict::kUnknown, {});
}

}  // namespace xnfkit::solver
