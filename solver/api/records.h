// Between the installed interface and the solver: linerals, and errors as exceptions.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "common/status.h"
#include "common/text.h"
#include "formats/clause.h"
#include "formats/limits.h"
#include "solver/search/searcher.h"
#include "xnfkit/solver.h"

namespace xnfkit::api {

inline void ThrowIfError(const absl::Status& status) {
  if (!status.ok()) throw Error(std::string(MessageOf(status)));
}

template <typename Value>
Value ValueOrThrow(absl::StatusOr<Value> result) {
  ThrowIfError(result.status());
  return *std::move(result);
}

inline Variable VariableOf(int32_t literal) {
  if (literal == 0 || literal == INT32_MIN) throw Error(Concat(literal, " is not a literal"));
  return static_cast<Variable>(std::abs(literal));
}

inline Variable AsVariable(int32_t number) {
  if (number <= 0) throw Error(Concat(number, " is not a variable"));
  return static_cast<Variable>(number);
}

inline Lineral ToRecord(const Solver::Lineral& lineral) {
  if (lineral.literals.size() > kMaxLineralLength) {
    throw Error(Concat("the length of a lineral exceeds the limit of ", kMaxLineralLength));
  }
  Lineral record;
  for (const int32_t literal : lineral.literals) {
    record.variables.push_back(VariableOf(literal));
    record.negated ^= literal < 0;
  }
  NormalizeVariables(record.variables);
  return record;
}

inline std::vector<Lineral> ToRecords(const Solver::Linerals& linerals) {
  std::vector<Lineral> records;
  records.reserve(linerals.size());
  for (const Solver::Lineral& lineral : linerals) records.push_back(ToRecord(lineral));
  return records;
}

inline Solver::Lineral FromRecord(LineralView record) {
  if (record.variables.empty()) return record.negated ? Solver::Lineral{-1, 1} : Solver::Lineral();
  std::vector<int32_t> literals(record.variables.begin(), record.variables.end());
  if (record.negated) literals[0] = -literals[0];
  return literals;
}

template <typename ValueOfVariable>
bool Evaluate(const Solver::Lineral& lineral, ValueOfVariable value_of) {
  bool value = false;
  for (const int32_t literal : lineral.literals)
    value ^= value_of(VariableOf(literal)) != (literal < 0);
  return value;
}

inline Solver::Result ResultOf(solver::Outcome outcome) {
  if (outcome == solver::Outcome::kUnknown) return Solver::Result::kUnknown;
  return outcome == solver::Outcome::kSatisfiable ? Solver::Result::kSatisfiable
                                                  : Solver::Result::kUnsatisfiable;
}

}  // namespace xnfkit::api
