#include "formats/systems/system_builder.h"

#include <algorithm>

#include "common/text.h"
#include "formats/systems/words.h"

namespace xnfkit {
namespace {

std::string WithoutSpaces(std::string_view name) {
  std::string text(name);
  std::erase(text, ' ');
  return text;
}

}  // namespace

SystemBuilder::SystemBuilder(SystemText& text, Spelling spelling)
    : text_(text), has_list_(spelling == Spelling::kAnf || spelling == Spelling::kMagma) {
  system_.spelling = spelling;
}

std::optional<uint64_t> SystemBuilder::IndexOf(std::string_view name) const {
  if (has_list_) return std::nullopt;
  return IndexInName(name, /*loosely=*/system_.spelling == Spelling::kBosphorus);
}

bool SystemBuilder::CheckCount(uint64_t indexed, const Position& place) {
  return indexed < kMaxVariable - system_.names.listed.size() ||
         text_.FailLimit(place,
                         Concat("the number of variables exceeds the limit of ", kMaxVariable));
}

bool SystemBuilder::Declare(std::string_view name, const Position& place) {
  if (!CheckCount(0, place)) return false;
  system_.names.listed.push_back(WithoutSpaces(name));
  return numbers_.emplace(CanonicalName(name), system_.names.count()).second ||
         text_.Fail(place, Concat("the name '", name, "' is listed twice"));
}

bool SystemBuilder::Resolve(std::string_view name, const Position& place, Variable& variable) {
  VariableNames& names = system_.names;
  if (const std::optional<uint64_t> index = IndexOf(name)) {
    if (!CheckCount(*index, place)) return false;
    variable = static_cast<Variable>(*index + 1);
    names.indexed = std::max(names.indexed, variable);
    return true;
  }
  std::string key = CanonicalName(name);
  if (const auto known = numbers_.find(key); known != numbers_.end()) {
    variable = known->second;
    return true;
  }
  if (has_list_) return text_.Fail(place, Concat("'", name, "' is not in the list of variables"));
  if (system_.spelling == Spelling::kBosphorus) {
    return text_.Fail(place, Concat("expected a variable such as x7 or x(7), found '", name, "'"));
  }
  if (!CheckCount(names.indexed, place)) return false;
  variable = kMaxVariable - static_cast<Variable>(names.listed.size());
  names.listed.push_back(key);
  if (key.find('\'') != std::string::npos) primed_.emplace_back(key, place);
  numbers_.emplace(std::move(key), variable);
  return true;
}

void SystemBuilder::Add(MonomialSum& polynomial, const Position& start) {
  AppendPolynomial(polynomial, start, system_);
}

void SystemBuilder::StartProjection() {
  if (!system_.projection) system_.projection.emplace();
}

bool SystemBuilder::ResolveProjection() {
  if (!system_.projection) return true;
  std::vector<Variable>& projection = *system_.projection;
  for (const auto& [name, place] : shown_) {
    if (!IndexOf(name) && !IsDeclared(name)) {
      return text_.Fail(place, Concat("the projection's '", name, "' is not a variable"));
    }
    if (!Resolve(name, place, projection.emplace_back())) return false;
  }
  for (Variable& variable : projection) variable = FinalNumber(variable);
  std::ranges::sort(projection);
  projection.erase(std::unique(projection.begin(), projection.end()), projection.end());
  return true;
}

Variable SystemBuilder::FinalNumber(Variable provisional) const {
  const Variable indexed = system_.names.indexed;
  return has_list_ || provisional <= indexed ? provisional
                                             : indexed + 1 + (kMaxVariable - provisional);
}

// Without a list of names, a' may be the complement of a.
bool SystemBuilder::CheckPrimes() {
  for (const auto& [name, place] : primed_) {
    std::string plain = name;
    plain.erase(plain.rfind('\''), 1);
    if (IsDeclared(plain) || IndexOf(plain).value_or(UINT64_MAX) < system_.names.indexed) {
      return text_.Fail(place,
                        Concat(name, " could be a variable or the complement of ", plain,
                               "; list the names in the first line, or write (", plain, " + 1)"));
    }
  }
  return true;
}

bool SystemBuilder::CompletePolynomials() {
  if (products_.empty() && (has_list_ || system_.names.listed.empty())) return true;
  const PolynomialList provisional = std::exchange(system_.polynomials, {});
  const std::vector<Position> positions = std::exchange(system_.positions, {});
  auto product = products_.begin();
  std::vector<Variable> variables;
  for (size_t index = 0; index < provisional.size(); ++index) {
    MonomialSum expanded;
    expanded.Add(provisional[index]);
    for (; product != products_.end() && product->first == index; ++product) {
      if (!text_.KeepGoing()) return false;
      expanded.AddProduct(product->second);
    }
    MonomialSum polynomial;
    for (const MonomialView monomial : expanded.view()) {
      variables.clear();
      for (const Variable variable : monomial) variables.push_back(FinalNumber(variable));
      polynomial.AddProductOf(variables);
    }
    expanded = {};
    Add(polynomial, positions[index]);
  }
  return true;
}

absl::StatusOr<PolynomialSystem> SystemBuilder::Finish() {
  if (!text_.status().ok() || !CheckPrimes() || !ResolveProjection() || !CompletePolynomials()) {
    return text_.status();
  }
  return std::move(system_);
}

void AppendPolynomial(MonomialSum& polynomial, const Position& start, PolynomialSystem& system) {
  polynomial.Normalize();
  for (const MonomialView monomial : polynomial.view()) system.polynomials.AddMonomial(monomial);
  system.polynomials.EndPolynomial();
  system.positions.push_back(start);
}

}  // namespace xnfkit
