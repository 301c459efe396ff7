#include <algorithm>

#include "formats/problem.h"
#include "formats/system_writer.h"
#include "fuzz/generators/encoding_mutants.h"
#include "fuzz/targets/support.h"
#include "fuzz/targets/targets.h"
#include "solver/encoder/encoder.h"

namespace xnfkit::fuzz {
namespace {

// A short product of brackets expands to megabytes, and going over those would pass for a hang.
constexpr size_t kMaxJudgedWords = size_t{1} << 14;

bool IsInOrder(PolynomialView polynomial, Variable variable_count) {
  std::optional<std::pair<size_t, std::vector<Variable>>> previous;
  for (const MonomialView monomial : polynomial) {
    std::pair key(monomial.size(), std::vector<Variable>(monomial.begin(), monomial.end()));
    if (previous >= key ||
        std::ranges::adjacent_find(monomial, std::greater_equal()) != monomial.end() ||
        (!monomial.empty() && (monomial.front() == 0 || monomial.back() > variable_count))) {
      return false;
    }
    previous = std::move(key);
  }
  return true;
}

void JudgeSystem(const PolynomialSystem& system) {
  size_t words = system.names.listed.size();
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    words += system.polynomials[index].words().size();
  }
  if (words > kMaxJudgedWords || system.polynomials.size() == 0) return;
  Require(system.positions.size() == system.polynomials.size(), "each polynomial has a place");
  WrittenSystem written;
  written.variable_count = system.variable_count();
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    Require(IsInOrder(system.polynomials[index], system.variable_count()),
            "monomials are in order");
    written.equations.push_back(EquationOf(system.polynomials[index]));
  }
  const absl::StatusOr<Problem> again = ReadProblem(
      *InputOf(Written([&](Output& output) { WriteSystem(output, system); })), {.strict = true});
  const auto* copy = again.ok() ? std::get_if<PolynomialSystem>(&*again) : nullptr;
  Require(copy != nullptr && copy->polynomials == system.polynomials &&
              copy->names == system.names && copy->projection == system.projection,
          "a system reads the same once written");
  const absl::StatusOr<SystemEncoding> encoding = solver::encoder::Encode(system, {});
  if (system.variable_count() > kMaxSystemVariables) return;
  Require(encoding.ok() && IsRightEncoding(written, *encoding), "the encoding is right");
}

}  // namespace

void FuzzSystemReader(const std::string& bytes) {
  if (IsTooLong(bytes)) return;
  const absl::StatusOr<Formula> formula = ReadFormula(*InputOf(bytes));
  for (const std::string& name : SpellingChoices()) {
    const absl::StatusOr<Problem> problem =
        ReadProblem(*InputOf(bytes), {.spelling = SpellingNamed(name)});
    if (formula.ok() && name == "auto") {
      const auto* same = problem.ok() ? std::get_if<Formula>(&*problem) : nullptr;
      Require(same != nullptr && same->clauses == formula->clauses, "a formula stays a formula");
    }
    if (const auto* system = problem.ok() ? std::get_if<PolynomialSystem>(&*problem) : nullptr) {
      JudgeSystem(*system);
    }
  }
}

}  // namespace xnfkit::fuzz
