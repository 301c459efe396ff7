#include "checker/check/distance/check_distance.h"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <utility>
#include <vector>

#include "checker/check/distance/conditions.h"
#include "checker/check/refutation/replay.h"
#include "checker/check/untrusted.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/codes/distance_formula.h"

namespace xnfkit::check {
namespace {

// What is known of a side once `formula` is refuted.
struct PendingSide {
  SideBounds bounds;
  // Empty if the lower bound is 1: no logical operator is 0.
  std::string proof;
  Formula formula = {};
};

absl::Status CheckIsFolder(const std::string& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) return IoError(path, "open", errno);
  return S_ISDIR(file.st_mode) ? absl::OkStatus() : IoError(path, "open", ENOTDIR);
}

Checked<std::unique_ptr<Input>> OpenInCertificate(const DistanceTask& task,
                                                  const std::string& name) {
  const std::string path = Concat(task.folder, task.folder.ends_with('/') ? "" : "/", name);
  if (struct stat file{}; stat(path.c_str(), &file) != 0 && errno == ENOENT) {
    return Rejection::CutOff(Concat(Printable(path), ": the certificate lacks this file"));
  }
  XNF_ASSIGN_OR_RETURN(auto input, Input::Open(path));
  return {std::move(input)};
}

Checked<PendingSide> CheckAllButProof(const DistanceTask& task, const CodeSide& side) {
  XNF_ASSIGN_OR_RETURN(const auto input, OpenInCertificate(task, ClaimFileName(side)));
  XNF_ASSIGN_OR_RETURN(const Claim claim, ReadClaim(*input, side));
  XNF_ASSIGN_OR_RETURN(const uint32_t upper, CheckClaim(side, claim, input->name()));
  return PendingSide{{side.name, claim.lower, upper}, claim.proof, DistanceFormula(side, claim)};
}

// Its only goal is the empty clause, its only premise the formula, and it may have no limit.
absl::StatusOr<Report> ReplaySide(const DistanceTask& task, PendingSide& side,
                                  const Options& options, Statistics& total) {
  auto proof = OpenInCertificate(task, side.proof);
  if (!proof.ok()) return ReportOnEvidence(proof.status());
  const Options plain{
      .strict = options.strict, .explain = options.explain, .tuning = options.tuning};
  Goals goals(plain.assumptions);
  Statistics statistics;
  statistics.variables = side.formula.summary.variable_count;
  statistics.input_clauses = side.formula.clauses.size();
  statistics.bounds = side.formula.bounds.size();
  const std::string name = Concat("this code and ", side.bounds.name, ".claim");
  absl::StatusOr<Report> report =
      Replay{name, **proof, goals, plain, statistics}.Run({std::move(side.formula)});
  untrusted::AddStatistics(statistics, total);
  return report;
}

}  // namespace

absl::StatusOr<Report> CheckDistance(const DistanceTask& task, const Options& options,
                                     Statistics& statistics) {
  statistics.is_about_code = true;
  XNF_RETURN_IF_ERROR(CheckIsFolder(task.folder));
  XNF_ASSIGN_OR_RETURN(const Code code, ReadCode(task.code));
  XNF_ASSIGN_OR_RETURN(const std::vector<CodeSide> sides, SidesOf(code, task.code.side));
  untrusted::LogCode(code);
  for (const CodeSide& side : sides) XNF_RETURN_IF_ERROR(CheckCommutation(code, side));
  std::vector<PendingSide> pending;
  for (const CodeSide& side : sides) {
    Checked<PendingSide> checked = CheckAllButProof(task, side);
    if (!checked.ok()) return ReportOnEvidence(checked.status());
    pending.push_back(*std::move(checked));
  }
  Report report = Verified();
  for (PendingSide& side : pending) {
    if (side.bounds.lower > 1) {
      XNF_ASSIGN_OR_RETURN(const Report of_proof, ReplaySide(task, side, options, statistics));
      if (!of_proof.verified()) return of_proof;
    }
    report.sides.push_back(side.bounds);
  }
  report.lower_bound = std::ranges::min(report.sides, {}, &SideBounds::lower).lower;
  report.upper_bound = std::ranges::min(report.sides, {}, &SideBounds::upper).upper;
  return report;
}

}  // namespace xnfkit::check
