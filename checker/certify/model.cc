#include "checker/certify/model.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "common/log.h"
#include "common/text.h"
#include "formats/model.h"

namespace xnfkit::certify {
namespace {

constexpr size_t kLineWidth = 78;

void EmitLines(const std::vector<int32_t>& literals,
               const std::function<void(std::string_view)>& emit) {
  std::string line = "v";
  for (size_t index = 0; index <= literals.size(); ++index) {
    const std::string word = Concat(" ", index < literals.size() ? literals[index] : 0);
    if (line.size() + word.size() > kLineWidth) emit(std::exchange(line, "v"));
    line += word;
  }
  emit(line);
}

absl::StatusOr<SolverOutput> ReadOutputFile(const std::string& path, bool is_wcnf) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  return ReadSolverOutput(*input, is_wcnf);
}

}  // namespace

absl::StatusOr<std::vector<int32_t>> ReadLiterals(const std::string& path, bool is_wcnf) {
  XNF_ASSIGN_OR_RETURN(SolverOutput output, ReadOutputFile(path, is_wcnf));
  return std::move(output.literals);
}

bool HasClosingZero(const std::string& path) {
  const absl::StatusOr<SolverOutput> output = ReadOutputFile(path, /*is_wcnf=*/false);
  return output.ok() && output->terminated;
}

void WriteLiterals(const std::vector<int32_t>& literals, Output& output) {
  const auto write_line = [&](std::string_view line) { output.Write(Concat(line, "\n")); };
  write_line(VerdictLine(Verdict::kSatisfiable));
  EmitLines(literals, write_line);
}

void PrintLiterals(const std::vector<int32_t>& literals) {
  EmitLines(literals, [](std::string_view line) { PrintResult(line); });
}

std::vector<Variable> TrueVariables(const std::vector<int32_t>& literals) {
  std::vector<Variable> true_variables;
  for (const int32_t literal : literals) {
    if (literal > 0) true_variables.push_back(static_cast<Variable>(literal));
  }
  std::ranges::sort(true_variables);
  true_variables.erase(std::unique(true_variables.begin(), true_variables.end()),
                       true_variables.end());
  return true_variables;
}

absl::Status PrintCompleted(const std::vector<int32_t>& literals, Variable variable_count) {
  return PrintModel(variable_count, TrueVariables(literals));
}

}  // namespace xnfkit::certify
