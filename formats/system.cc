#include "formats/system.h"

#include <algorithm>
#include <array>
#include <cassert>

#include "common/hash_map.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit {
namespace {

struct SpellingInfo {
  std::string_view name;
  std::string_view origin;
};

// In the order of Spelling.
constexpr std::array<SpellingInfo, 7> kSpellings = {{
    {"dimacs", "DIMACS"},
    {"bosphorus", "Bosphorus"},
    {"anf", "anf_to_2xnf and libfes"},
    {"wdsat", "WDSat"},
    {"sage", "SageMath"},
    {"magma", "Magma"},
    {"mq", "the MQ challenge"},
}};

}  // namespace

std::string_view NameOf(Spelling spelling) {
  return kSpellings[static_cast<size_t>(spelling)].name;
}

std::optional<Spelling> SpellingNamed(std::string_view name) {
  const auto found = std::ranges::find(kSpellings, name, &SpellingInfo::name);
  if (found == kSpellings.end()) return std::nullopt;
  return static_cast<Spelling>(found - kSpellings.begin());
}

std::vector<std::string> SpellingChoices() {
  std::vector<std::string> choices = {"auto"};
  for (const SpellingInfo& spelling : kSpellings) choices.emplace_back(spelling.name);
  return choices;
}

std::string VariableNames::operator[](Variable variable) const {
  assert(variable >= 1 && variable <= count());
  return variable <= indexed ? Concat("x", variable - 1 + first_index)
                             : listed[variable - indexed - 1];
}

std::string Describe(const PolynomialSystem& system) {
  size_t degree = 0;
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    for (const MonomialView monomial : system.polynomials[index]) {
      degree = std::max(degree, monomial.size());
    }
  }
  const SpellingInfo& spelling = kSpellings[static_cast<size_t>(system.spelling)];
  return Concat(system.polynomials.size(), " polynomials of degree up to ", degree, " in ",
                system.variable_count(), " variables, spelled as for ", spelling.origin,
                " (--spelling ", spelling.name, ")");
}

std::vector<Variable> OccurringVariables(const PolynomialSystem& system) {
  FlatHashSet<Variable> seen;
  if (system.projection) seen.insert(system.projection->begin(), system.projection->end());
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    for (const MonomialView monomial : system.polynomials[index]) {
      seen.insert(monomial.begin(), monomial.end());
    }
  }
  std::vector<Variable> variables(seen.begin(), seen.end());
  std::ranges::sort(variables);
  return variables;
}

std::string ToText(PolynomialView polynomial, const VariableNames& names) {
  std::vector<MonomialView> monomials;
  for (const MonomialView monomial : polynomial) monomials.push_back(monomial);
  std::ranges::stable_sort(monomials, std::greater(), &MonomialView::size);
  std::string text;
  for (const MonomialView monomial : monomials) {
    if (!text.empty()) text += " + ";
    if (monomial.empty()) text += '1';
    for (const Variable variable : monomial) {
      if (variable != monomial.front()) text += '*';
      text += names[variable];
    }
  }
  return text.empty() ? "0" : text;
}

void PrintValueByName(const VariableNames& names, Variable variable, bool is_true) {
  PrintResult(Concat("c ", names[variable], is_true ? " = 1" : " = 0"));
}

absl::Status PrintModelByName(const VariableNames& names,
                              std::span<const Variable> true_variables) {
  constexpr Variable kLinesBetweenChecks = 1 << 17;
  for (Variable variable = 1; variable <= names.count(); ++variable) {
    if (variable % kLinesBetweenChecks == 0) {
      XNF_RETURN_IF_ERROR(StopRequested() ? StoppedError() : FlushResults());
    }
    PrintValueByName(names, variable, std::ranges::binary_search(true_variables, variable));
  }
  return absl::OkStatus();
}

}  // namespace xnfkit
