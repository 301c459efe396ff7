#include "fuzz/generators/encoding_mutants.h"

#include <optional>
#include <vector>

#include "absl/strings/str_cat.h"
#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {
namespace {

// Absent if a variable has no table yet.
std::optional<TruthTable> Evaluate(LineralView lineral, const std::vector<TruthTable>& tables) {
  TruthTable value = lineral.negated ? ~TruthTable() : TruthTable();
  for (const Variable variable : lineral.variables) {
    if (variable > tables.size()) return std::nullopt;
    value ^= tables[variable - 1];
  }
  return value;
}

bool ObeysRule(ClauseView clause, const std::vector<Multiple>& reason,
               const std::vector<TruthTable>& polynomials, const std::vector<TruthTable>& tables) {
  TruthTable sum;
  for (const Multiple& multiple : reason) {
    const std::optional<TruthTable> multiplier = Evaluate(multiple.multiplier, tables);
    if (!multiplier || multiple.polynomial - 1 >= polynomials.size()) return false;
    sum ^= *multiplier & polynomials[multiple.polynomial - 1];
  }
  TruthTable others_are_false = ~TruthTable();
  TruthTable last;
  for (const LineralView lineral : clause) {
    const std::optional<TruthTable> value = Evaluate(lineral, tables);
    if (!value) return false;
    others_are_false &= ~last;
    last = *value;
  }
  return (others_are_false & (~last ^ sum)).none();
}

// `last` is one past the variables that exist, since a range check is a rule too.
void MutateLinerals(std::vector<Lineral>& linerals, Variable last, Random& random) {
  const Lineral literal = RandomSparseLineral(1, last, random);
  if (linerals.empty()) return linerals.push_back(literal);
  Lineral& chosen = linerals[random.Below(linerals.size())];
  switch (random.Below(7)) {
    case 0:
      chosen = !chosen;
      break;
    case 1:
      chosen = chosen ^ literal;
      break;
    case 2:
      chosen = chosen ^ random.Pick(linerals);
      break;
    case 3:
      std::swap(chosen, linerals.back());
      break;
    case 4:
      linerals.erase(linerals.begin() + (&chosen - linerals.data()));
      break;
    case 5:
      linerals.insert(linerals.begin(), literal);
      break;
    default:
      linerals.clear();
  }
}

void MutateReason(std::vector<Multiple>& reason, uint64_t polynomial_count, Variable last,
                  Random& random) {
  const uint64_t polynomial = random.Below(polynomial_count + 2);
  const Lineral literal = RandomSparseLineral(1, last, random);
  switch (reason.empty() ? 0 : random.Below(5)) {
    case 0:
      reason.push_back({polynomial, random.Coin() ? literal : Constant(true)});
      break;
    case 1:
      reason.back().polynomial = polynomial;
      break;
    case 2:
      reason.back().multiplier = literal;
      break;
    case 3:
      reason.push_back(reason.back());
      break;
    default:
      reason.clear();
  }
}

}  // namespace

bool IsRightEncoding(const WrittenSystem& system, const SystemEncoding& encoding) {
  if (encoding.system_variables != system.variable_count) return false;
  std::vector<TruthTable> tables;
  for (Variable variable = 1; variable <= system.variable_count; ++variable)
    tables.push_back(TableOf(variable));
  for (size_t index = 0; index < encoding.products.size(); ++index) {
    TruthTable product = ~TruthTable();
    for (const LineralView factor : encoding.products[index]) {
      const std::optional<TruthTable> value = Evaluate(factor, tables);
      if (!value) return false;
      product &= *value;
    }
    tables.push_back(product);
  }
  std::vector<TruthTable> polynomials;
  for (const Equation& equation : system.equations) polynomials.push_back(TableOf(equation));
  for (size_t index = 0; index < encoding.clauses.size(); ++index) {
    if (!ObeysRule(encoding.clauses[index], encoding.reasons[index], polynomials, tables))
      return false;
  }
  return true;
}

std::string Mutate(SystemEncoding& encoding, uint64_t polynomial_count, Random& random) {
  const Variable last = encoding.variable_count() + 1;
  if (encoding.clauses.size() == 0 || random.OneIn(20)) {
    encoding.system_variables += random.Coin() ? 1 : -1;
    return "the number of variables";
  }
  if (encoding.products.size() > 0 && random.OneIn(3)) {
    EditableClauses products = Editable(encoding.products);
    const size_t index = random.Below(products.size());
    MutateLinerals(products[index], last, random);
    encoding.products = Packed(products);
    return absl::StrCat("product ", index + 1);
  }
  // The clauses of polynomials come last, and are the fewest.
  const size_t count = encoding.clauses.size();
  const size_t index =
      count - 1 - random.Below(random.Coin() ? count : std::min(count, polynomial_count));
  if (random.OneIn(3)) {
    MutateReason(encoding.reasons[index], polynomial_count, last, random);
    return absl::StrCat("the reason of clause ", index + 1);
  }
  std::vector<Lineral> copy = LineralsOf(encoding.clauses[index]);
  MutateLinerals(copy, last, random);
  encoding.clauses.Add(ClauseOf(copy));
  encoding.reasons.push_back(encoding.reasons[index]);
  return absl::StrCat("a copy of clause ", index + 1);
}

}  // namespace xnfkit::fuzz
