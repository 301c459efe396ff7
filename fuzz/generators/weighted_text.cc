#include "fuzz/generators/weighted_text.h"

#include <algorithm>
#include <numeric>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace xnfkit::fuzz {
namespace {

WcnfDialect FittingDialect(const Instance& instance) {
  const bool has_hard_clause = instance.clauses.size() > 0;
  if (instance.dialect == WcnfDialect::kAllSoft && has_hard_clause) return WcnfDialect::kTop;
  if (instance.dialect != WcnfDialect::kNoHeader) return instance.dialect;
  // Only a header can declare a variable that does not occur.
  Instance stated = instance;
  stated.assumptions.clear();
  const std::vector<Variable> occurring = OccurringVariables(Mentions(stated));
  const bool shows_count = !occurring.empty() && occurring.back() == instance.variable_count;
  return has_hard_clause && shows_count ? WcnfDialect::kNoHeader : WcnfDialect::kTop;
}

// `weight` is empty or ends with a space.
std::string WeightedLine(const std::string& weight, ClauseView clause, bool as_x_line) {
  if (clause.empty()) return weight + "0\n";
  if (!as_x_line || clause.CountLinerals() != 1 || (*clause.begin()).variables.size() < 2) {
    return absl::StrCat(weight, ToText(clause), " 0\n");
  }
  const LineralView sum = *clause.begin();
  const bool is_spaced = weight.starts_with('h') || sum.negated;
  return absl::StrCat(is_spaced ? "x " : "x", weight,
                      absl::StrReplaceAll(ToText(sum), {{"+", " "}}), " 0\n");
}

std::string BoundLine(const Bound& bound) {
  std::string line = absl::StrCat("k ", bound.at_least);
  size_t index = 0;
  for (const LineralView lineral : bound.linerals) {
    const Weight weight = bound.weights[index++];
    absl::StrAppend(&line, " ", weight == 1 ? "" : absl::StrCat(weight, "*"), ToText(lineral));
  }
  return line + " 0\n";
}

// Returns what goes before a hard clause.
std::string WriteWeightedHeader(const Instance& instance, Output& output) {
  const size_t soft_count = instance.objective ? instance.objective->clauses.size() : 0;
  const std::string counts = absl::StrCat(
      instance.variable_count, " ", instance.clauses.size() + instance.bounds.size() + soft_count);
  if (!instance.objective) {
    output.Write("p knf " + counts + "\n");
    return "";
  }
  const WcnfDialect dialect = FittingDialect(instance);
  if (dialect == WcnfDialect::kNoHeader) return "h ";
  if (dialect == WcnfDialect::kAllSoft) {
    output.Write("p wcnf " + counts + "\n");
    return "";
  }
  const std::vector<Weight>& weights = instance.objective->weights;
  const Weight top = dialect == WcnfDialect::kLargestTop
                         ? UINT64_MAX
                         : std::accumulate(weights.begin(), weights.end(), Weight{1});
  output.Write(absl::StrCat("p wcnf ", counts, " ", top, "\n"));
  return absl::StrCat(top, " ");
}

}  // namespace

void WriteWeighted(const Instance& instance, Output& output) {
  const std::string hard = WriteWeightedHeader(instance, output);
  const Objective soft = instance.objective.value_or(Objective());
  const size_t turns =
      std::max({instance.clauses.size(), instance.bounds.size(), soft.clauses.size()});
  for (size_t turn = 0; turn < turns; ++turn) {
    if (turn < soft.clauses.size()) {
      output.Write(WeightedLine(absl::StrCat(soft.weights[turn], " "), soft.clauses[turn],
                                instance.x_lines));
    }
    if (turn < instance.clauses.size()) {
      output.Write(WeightedLine(hard, instance.clauses[turn], instance.x_lines));
    }
    if (turn < instance.bounds.size()) output.Write(BoundLine(instance.bounds[turn]));
  }
}

}  // namespace xnfkit::fuzz
