#include "fuzz/driver/system_oracle.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "common/text.h"
#include "formats/problem.h"
#include "formats/proof_reader.h"
#include "formats/proof_writer.h"
#include "fuzz/generators/encoding_mutants.h"

namespace xnfkit::fuzz {
namespace {

constexpr int kMutantsInCampaign = 2;
constexpr int kMutantsInReplay = 16;

struct StoredTrace {
  SystemEncoding encoding;
  std::vector<ProofStep> steps;
};

absl::StatusOr<StoredTrace> ReadTrace(const std::string& path) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  XNF_ASSIGN_OR_RETURN(const auto reader, OpenProof(*input, {}));
  StoredTrace trace = {reader->TakeEncoding().value_or(SystemEncoding()), {}};
  for (ProofStep step;; trace.steps.push_back(step)) {
    XNF_ASSIGN_OR_RETURN(const bool has_step, reader->Next(step));
    if (!has_step) return trace;
  }
}

// The lemmas make room for the clauses that `mutant` has gained.
absl::Status WriteTrace(const StoredTrace& trace, const SystemEncoding& mutant,
                        const std::string& path) {
  const uint64_t inputs = trace.encoding.clauses.size();
  const auto moved = [&](ClauseId id) {
    return id <= inputs ? id : id + mutant.clauses.size() - inputs;
  };
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path));
  const auto writer = MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt, &mutant);
  for (ProofStep step : trace.steps) {
    std::ranges::transform(step.ids, step.ids.begin(), moved);
    if (step.kind == ProofStep::Kind::kAdd) {
      writer->Add(moved(step.id), step.clause, step.ids);
    } else {
      writer->Delete(step.ids);
    }
  }
  return output->Close();
}

absl::StatusOr<Problem> ReadText(const Instance& instance) {
  return ReadProblem(*Input::FromBytes("system", TextOf(instance)),
                     {.strict = instance.system->text.empty()});
}

}  // namespace

Judgement JudgeReading(const Instance& instance) {
  const WrittenSystem& written = *instance.system;
  const absl::StatusOr<Problem> problem = ReadText(instance);
  if (!problem.ok()) return Found(Fault::kReader, std::string(MessageOf(problem.status())));
  const auto* system = std::get_if<PolynomialSystem>(&*problem);
  if (system == nullptr) return Found(Fault::kReader, "the system is read as a formula");
  if (system->spelling != written.spelling || system->variable_count() != written.variable_count ||
      system->polynomials.size() != written.equations.size()) {
    return Found(Fault::kReader, Concat("a system for ", NameOf(written.spelling), " is read as ",
                                        Describe(*system)));
  }
  if (system->projection.value_or(std::vector<Variable>()) != instance.shown) {
    return Found(Fault::kReader, "the projection is misread");
  }
  for (size_t index = 0; index < written.equations.size(); ++index) {
    const PolynomialView polynomial = system->polynomials[index];
    if (TableOf(EquationOf(polynomial)) == TableOf(written.equations[index])) continue;
    return Found(Fault::kReader, Concat("polynomial ", index + 1, " is misread as ",
                                        ToText(polynomial, system->names)));
  }
  return Clean();
}

Judgement JudgeNamedModel(const Instance& instance, const std::string& output) {
  XNF_ASSIGN_OR_RETURN(const Problem problem, ReadText(instance));
  const VariableNames& names = std::get<PolynomialSystem>(problem).names;
  XNF_ASSIGN_OR_RETURN(const SolverOutput model,
                       ReadSolverOutput(*Input::FromBytes("output", output)));
  for (const int32_t literal : model.literals) {
    const auto variable = static_cast<Variable>(std::abs(literal));
    if (variable > names.count()) return Found(Fault::kBadOutput, "the model shows a product");
    const std::string line = Concat("c ", names[variable], " = ", literal > 0 ? 1 : 0);
    if (!absl::StrContains(output, Concat("\n", line, "\n"))) {
      return Found(Fault::kBadOutput, Concat("the model lacks the line '", line, "'"));
    }
  }
  return Clean();
}

Judgement JudgeMutants(const Runner& runner, const Instance& instance, const SolverFiles& files,
                       Depth depth, Tally& tally) {
  const WrittenSystem& system = *instance.system;
  XNF_ASSIGN_OR_RETURN(const StoredTrace trace, ReadTrace(files.proof));
  if (!IsRightEncoding(system, trace.encoding)) {
    return Found(Fault::kChecker, "xnf-check accepts the solver's wrong encoding");
  }
  // Seeded by the encoding, so that a replay meets the same mutants first.
  Random random(FormulaOf(trace.encoding).summary.fingerprint.hash);
  const int count = depth == Depth::kEveryFormat ? kMutantsInReplay : kMutantsInCampaign;
  for (int round = 0; round < count; ++round) {
    SystemEncoding mutant = trace.encoding;
    const std::string change = Mutate(mutant, system.equations.size(), random);
    const bool is_right = IsRightEncoding(system, mutant);
    const std::string path = runner.FreshPath("mutant.trace");
    XNF_RETURN_IF_ERROR(WriteTrace(trace, mutant, path));
    for (const Fault tool : {Fault::kChecker, Fault::kTrimmer}) {
      std::vector<std::string> command = {runner.setup().checker, "-q", files.formula, path};
      if (tool == Fault::kTrimmer) {
        command[0] = runner.setup().trimmer;
        command.push_back(runner.FreshPath("trimmed"));
      }
      XNF_ASSIGN_OR_RETURN(const ProcessResult result, runner.Run(command, tally));
      if (result.exit_code == (is_right ? 0 : 1)) continue;
      return Found(tool,
                   Concat("a change to ", change, " leaves the encoding ",
                          is_right ? "right" : "wrong", ", and gives ", runner.Describe(result)));
    }
    ++tally.encodings_mutated;
  }
  return Clean();
}

}  // namespace xnfkit::fuzz
