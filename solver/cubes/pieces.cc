#include "solver/cubes/pieces.h"

#include <algorithm>
#include <filesystem>
#include <memory>
#include <system_error>

#include "common/stop.h"
#include "common/text.h"
#include "formats/model.h"
#include "formats/proof_reader.h"
#include "formats/trace.h"
#include "solver/core/linerals.h"

namespace xnfkit::solver {
namespace {

Piece Faulty(PieceState state, std::string_view path, std::string_view cause) {
  return {.state = state, .problem = Concat(path, ": ", cause), .model = {}};
}

absl::StatusOr<Piece> InspectTrace(const CubeFolder& folder, CubeNumber number, Input& input) {
  XNF_ASSIGN_OR_RETURN(const auto reader, OpenProof(input, {.format = ProofFormat::kTrace}));
  const bool is_ours = reader->fingerprint() == folder.FingerprintOf(number);
  for (size_t size = 0; (size = input.Peek().size()) > 0;) input.Skip(size);
  XNF_RETURN_IF_ERROR(input.status());
  if (is_ours) return Piece{.state = PieceState::kRefuted, .problem = {}, .model = {}};
  return Faulty(PieceState::kForeign, input.name(), "a trace for another cube or formula");
}

bool Satisfies(std::span<const Variable> model, ClauseView clause) {
  for (LineralView lineral : clause) {
    bool value = lineral.negated;
    for (Variable variable : lineral.variables)
      value ^= std::ranges::binary_search(model, variable);
    if (value) return true;
  }
  return false;
}

absl::StatusOr<Piece> InspectSolverOutput(const CubeFolder& folder, Input& input) {
  XNF_ASSIGN_OR_RETURN(const SolverOutput output, ReadSolverOutput(input));
  if (output.has_verdict && output.verdict == Verdict::kUnknown) {
    return Faulty(PieceState::kTimedOut, input.name(), "the search reached its limit");
  }
  if (output.verdict != Verdict::kSatisfiable || !output.terminated) {
    return MalformedError(input.name(), "neither a trace nor a whole model");
  }
  Piece piece{.state = PieceState::kSatisfiable, .problem = {}, .model = {}};
  for (int32_t literal : output.literals) {
    if (literal > 0) piece.model.push_back(static_cast<Variable>(literal));
  }
  std::ranges::sort(piece.model);
  piece.model.erase(std::unique(piece.model.begin(), piece.model.end()), piece.model.end());
  const ClauseList& clauses = *folder.clauses();
  for (size_t index = 0; index < clauses.size(); ++index) {
    if (Satisfies(piece.model, clauses[index])) continue;
    return Faulty(PieceState::kForeign, input.name(),
                  Concat("a model that falsifies clause ", index + 1));
  }
  return piece;
}

absl::StatusOr<Piece> InspectFile(const CubeFolder& folder, CubeNumber number) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(folder.PiecePath(number)));
  return input->Peek(kTraceMagic.size()).starts_with(kTraceMagic)
             ? InspectTrace(folder, number, *input)
             : InspectSolverOutput(folder, *input);
}

absl::Status SaveSolverOutput(const CubeFolder& folder, CubeNumber number, Verdict verdict,
                              std::span<const Variable> model) {
  XNF_RETURN_IF_ERROR(folder.MakePieceFolder());
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(folder.PiecePath(number), {.atomic = true}));
  const auto write_line = [&output](std::string_view line) { output->Write(Concat(line, "\n")); };
  write_line(VerdictLine(verdict));
  // Variables that are not listed are false, so huge numbers cost nothing.
  if (verdict == Verdict::kSatisfiable) {
    for (Variable variable : model) write_line(Concat("v ", variable));
    write_line("v 0");
  }
  return output->Close();
}

// Remembers the last id, so that a step can follow the solver's.
class IdRecorder : public ProofWriter {
 public:
  IdRecorder(ProofWriter& writer, ClauseId last_id) : writer_(writer), last_id_(last_id) {}

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override {
    writer_.Add(last_id_ = id, clause, hints);
  }
  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override {
    writer_.AddPacked(last_id_ = id, clause, hints);
  }
  void Delete(std::span<const ClauseId> ids) override { writer_.Delete(ids); }
  ClauseId last_id() const { return last_id_; }

 private:
  ProofWriter& writer_;
  ClauseId last_id_;
};

// The solver's lemma may name only part of the cube.
void AddNegationOf(const Cube& cube, const FailedAssumptions& failed, IdRecorder& proof) {
  std::vector<ClauseId> hints;
  if (!IsUnit(NegationOf(cube, failed.indices))) hints.push_back(failed.lemma);
  proof.Add(proof.last_id() + 1, NegationOf(cube), hints);
}

}  // namespace

const char* NameOf(PieceState state) {
  constexpr std::array kNames = {"refuted", "satisfiable", "timed out",
                                 "missing", "damaged",     "foreign"};
  return kNames[static_cast<size_t>(state)];
}

absl::StatusOr<Piece> InspectPiece(const CubeFolder& folder, CubeNumber number) {
  std::error_code error;
  if (!std::filesystem::exists(folder.PiecePath(number), error) && !error) {
    return Faulty(PieceState::kMissing, folder.PiecePath(number), "no such file");
  }
  absl::StatusOr<Piece> piece = InspectFile(folder, number);
  if (piece.ok() || IsStopped(piece.status())) return piece;
  return Piece{.state = PieceState::kDamaged,
               .problem = std::string(MessageOf(piece.status())),
               .model = {}};
}

absl::Status SaveModel(const CubeFolder& folder, CubeNumber number,
                       std::span<const Variable> model) {
  return SaveSolverOutput(folder, number, Verdict::kSatisfiable, model);
}

absl::Status SolveCube(const CubeFolder& folder, CubeNumber number, const Options& options,
                       const Limits& limits, Statistics& statistics) {
  XNF_RETURN_IF_ERROR(folder.MakePieceFolder());
  XNF_ASSIGN_OR_RETURN(const auto output,
                       Output::Open(folder.PiecePath(number), {.compress = true, .atomic = true}));
  const auto writer = MakeProofWriter(*output, ProofFormat::kTrace, folder.FingerprintOf(number));
  IdRecorder proof(*writer, folder.clauses()->size());
  Solver solver(options, folder.clauses(), &proof);
  Limits guarded = limits;
  guarded.interrupted = [&] {
    return StopRequested() || !output->status().ok() ||
           (limits.interrupted && limits.interrupted());
  };
  XNF_ASSIGN_OR_RETURN(const Outcome outcome, solver.Solve(folder.cube(number), guarded));
  statistics = solver.statistics();
  if (outcome == Outcome::kSatisfiable) return SaveModel(folder, number, solver.model());
  if (outcome == Outcome::kAssumptionsFail) {
    AddNegationOf(folder.cube(number), solver.failed_assumptions(), proof);
  }
  if (outcome != Outcome::kUnknown) return output->Close();
  XNF_RETURN_IF_ERROR(output->status());
  if (StopRequested()) return StoppedError();
  // Another job may have been given the same cube, and more time.
  XNF_ASSIGN_OR_RETURN(const Piece piece, InspectPiece(folder, number));
  return piece.is_final() ? absl::OkStatus()
                          : SaveSolverOutput(folder, number, Verdict::kUnknown, {});
}

}  // namespace xnfkit::solver
