#include "checker/check/cubes/check_cubes.h"

#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <system_error>

#include "checker/check/cubes/record.h"
#include "checker/check/cubes/verifier.h"
#include "checker/check/problem.h"
#include "checker/check/refutation/replay.h"
#include "checker/check/untrusted.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::check {
namespace {

// They rise.
absl::StatusOr<std::vector<uint64_t>> ChosenNumbers(const CubeOptions& cubes, uint64_t count,
                                                    const std::string& manifest_name) {
  std::set<uint64_t> numbers;
  for (const auto& [first, last] :
       cubes.only.empty() ? decltype(cubes.only){{1, count}} : cubes.only) {
    if (first == 0 || last > count) {
      return MalformedError(manifest_name, Concat("no cube ", first == 0 ? first : last,
                                                  "; they run from 1 to ", count));
    }
    for (uint64_t number = first; number <= last; ++number) numbers.insert(number);
  }
  return std::vector(numbers.begin(), numbers.end());
}

// Writes the records of the cubes that are refuted: at once, or when xnf-verify has agreed.
class Recorder {
 public:
  Recorder(const CubeOptions& cubes, const std::vector<uint64_t>& numbers, const Goals& goals)
      : cubes_(cubes), numbers_(numbers), goals_(goals), recorded_(goals.size()) {}

  absl::Status Attach(const Formula& formula, Replay& replay) {
    std::error_code error;
    std::filesystem::create_directories(cubes_.records, error);
    if (error) return IoError(cubes_.records, "create", error.value());
    formula_hash_ = HashOf(formula);
    if (!cubes_.verified) {
      replay.on_goals = [this](auto, ClauseView, ClauseId) { return RecordReached(); };
      return absl::OkStatus();
    }
    XNF_ASSIGN_OR_RETURN(checker_, VerifierVersion());
    XNF_ASSIGN_OR_RETURN(verifier_, CubeVerifier::Create(formula, goals_));
    replay.on_step = [this](const ProofStep& step) { return verifier_->AddStep(step); };
    replay.on_goals = [this](std::span<const size_t> reached, ClauseView, ClauseId lemma) {
      verifier_->NoteRefuted(reached, lemma);
      awaits_verifier_ = true;
      return absl::OkStatus();
    };
    return absl::OkStatus();
  }

  absl::StatusOr<Report> Finish(Report report) {
    if (awaits_verifier_) {
      XNF_ASSIGN_OR_RETURN(const Report confirmed, verifier_->Finish());
      if (confirmed.verified()) XNF_RETURN_IF_ERROR(RecordReached());
      if (!confirmed.verified()) report = confirmed;
    }
    for (size_t i = 0; i < numbers_.size(); ++i) {
      if (!recorded_[i]) report.open_cubes.push_back(Concat(numbers_[i]));
    }
    report.count = numbers_.size() - report.open_cubes.size();
    return report;
  }

 private:
  absl::Status RecordReached() {
    for (size_t i = 0; i < goals_.size(); ++i) {
      if (!goals_.is_reached(i) || recorded_[i]) continue;
      XNF_RETURN_IF_ERROR(WriteRecord(RecordPath(cubes_.records, numbers_[i]),
                                      {formula_hash_, HashOf(goals_[i]), checker_}));
      recorded_[i] = true;
    }
    return absl::OkStatus();
  }

  const CubeOptions& cubes_;
  const std::vector<uint64_t>& numbers_;
  const Goals& goals_;
  std::vector<bool> recorded_;
  std::string formula_hash_;
  std::string checker_ = Concat("xnf-check ", Version());
  std::unique_ptr<CubeVerifier> verifier_;
  bool awaits_verifier_ = false;
};

// For each cube without a good record, its number and why.
absl::StatusOr<std::vector<std::string>> FindOpenCubes(const Formula& formula,
                                                       const ClauseList& negated_cubes,
                                                       const CubeOptions& cubes) {
  const std::string formula_hash = HashOf(formula);
  std::vector<std::string> open;
  std::map<std::string, uint64_t> checkers;
  for (uint64_t number = 1; number <= negated_cubes.size(); ++number) {
    if (StopRequested()) return StoppedError();
    const std::string path = RecordPath(cubes.records, number);
    const std::optional<CubeRecord> record = ReadRecord(path);
    if (std::error_code error; !record) {
      open.push_back(
          Concat(number, std::filesystem::exists(path, error) ? " damaged" : " missing"));
    } else if (record->formula_hash != formula_hash ||
               record->cube_hash != HashOf(negated_cubes[number - 1])) {
      open.push_back(Concat(number, " foreign"));
    } else if (cubes.verified && !record->checker.starts_with("xnf-verify ")) {
      open.push_back(Concat(number, " unverified"));
    } else {
      ++checkers[record->checker];
    }
  }
  for (const auto& [checker, count] : checkers) LogInfo("records by {}: {}", checker, count);
  return open;
}

// The cubes cover all assignments exactly if their negations have no model.
absl::StatusOr<Report> CheckCover(const Formula& manifest, const std::string& name, bool verified) {
  const absl::StatusOr<std::string> steps = untrusted::ProposeCoverProof(manifest.clauses);
  if (!steps.ok()) {
    return ReportOf(Rejection::OpenCubes(Concat(name, ": ", MessageOf(steps.status()))));
  }
  const std::unique_ptr<Input> proof = Input::FromBytes("the proof of the cover", *steps);
  Goals goals(std::span<const Lineral>{});
  const Options options = {.format = ProofFormat::kLrupBinary};
  Statistics statistics;
  const Replay replay{name, *proof, goals, options, statistics};
  absl::StatusOr<Report> report = replay.Run({manifest});
  return report.ok() && report->verified() && verified ? VerifyRefutation(manifest, *steps)
                                                       : report;
}

}  // namespace

absl::StatusOr<Report> CheckCubes(Input& formula_input, Input& proof, Input& manifest_input,
                                  const CubeOptions& cubes, Options options,
                                  Statistics& statistics) {
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadCheckedProblem(formula_input, options, statistics));
  XNF_RETURN_IF_ERROR(RefuseObjective(problem, formula_input.name(), "--cubes"));
  Checked<Premises> premises = ClausesOf(std::move(problem), options);
  if (!premises.ok()) return ReportOnEvidence(premises.status());
  XNF_ASSIGN_OR_RETURN(const Formula manifest, ReadFormula(manifest_input, {.strict = true}));
  XNF_ASSIGN_OR_RETURN(const std::vector<uint64_t> numbers,
                       ChosenNumbers(cubes, manifest.clauses.size(), manifest_input.name()));
  ClauseList chosen;
  for (const uint64_t number : numbers) chosen.Add(manifest.clauses[number - 1]);

  statistics.input_clauses = premises->formula.clauses.size();
  Goals goals(std::move(chosen));
  Replay replay{formula_input.name(), proof, goals, options, statistics};
  replay.notes_other_formula = false;
  Recorder recorder(cubes, numbers, goals);
  XNF_RETURN_IF_ERROR(recorder.Attach(premises->formula, replay));
  XNF_ASSIGN_OR_RETURN(Report report, replay.Run(*std::move(premises)));
  if (report.outcome == Outcome::kNoEmptyClause) {
    report = {Outcome::kOpenCubes, proof.name() + ": the proof is valid, but leaves cubes open"};
  }
  return recorder.Finish(std::move(report));
}

absl::StatusOr<Report> CheckRecords(Input& formula_input, Input& manifest_input,
                                    const CubeOptions& cubes, Options options,
                                    Statistics& statistics) {
  if (cubes.verified) XNF_RETURN_IF_ERROR(VerifierVersion().status());
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadCheckedProblem(formula_input, options, statistics));
  XNF_RETURN_IF_ERROR(RefuseObjective(problem, formula_input.name(), "--cubes"));
  Checked<Premises> premises = ClausesOf(std::move(problem), options);
  if (!premises.ok()) return ReportOnEvidence(premises.status());
  XNF_ASSIGN_OR_RETURN(const Formula manifest, ReadFormula(manifest_input, {.strict = true}));
  XNF_ASSIGN_OR_RETURN(std::vector<std::string> open,
                       FindOpenCubes(premises->formula, manifest.clauses, cubes));
  const uint64_t count = manifest.clauses.size();
  Report report = {Outcome::kOpenCubes, Concat(Printable(cubes.records), ": no good record for ",
                                               open.size(), " of ", count, " cubes")};
  if (open.empty()) {
    XNF_ASSIGN_OR_RETURN(report, CheckCover(manifest, manifest_input.name(), cubes.verified));
  }
  report.count = count - open.size();
  report.open_cubes = std::move(open);
  return report;
}

}  // namespace xnfkit::check
