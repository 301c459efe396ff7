// A system of polynomial equations over GF(2), as read from any of its spellings.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/status.h"
#include "formats/polynomial.h"

namespace xnfkit {

// kDimacs is no system but a formula: XNF, CNF or CNF-XOR.
enum class Spelling : uint8_t { kDimacs, kBosphorus, kAnf, kWdsat, kSage, kMagma, kMq };

// "dimacs", "bosphorus", "anf" and so on.
std::string_view NameOf(Spelling spelling);
// Absent for "auto".
std::optional<Spelling> SpellingNamed(std::string_view name);
// "auto" and the names, for the option --spelling.
std::vector<std::string> SpellingChoices();
inline constexpr char kSpellingHelp[] =
    "How FORMULA is written: dimacs, or a spelling of polynomials (default: auto, by its content)";

// The variables 1 to `indexed` are called x0, x1, ... or x1, x2, ..., and `listed` follow them.
struct VariableNames {
  Variable indexed = 0;
  Variable first_index = 0;
  std::vector<std::string> listed;

  Variable count() const { return indexed + static_cast<Variable>(listed.size()); }
  std::string operator[](Variable variable) const;
  bool operator==(const VariableNames&) const = default;
};

struct PolynomialSystem {
  Spelling spelling = Spelling::kBosphorus;
  VariableNames names;
  // Each is 0 in a model. In file order, zeros and duplicates included. The monomials of each are
  // distinct, and sorted by degree and then by their variables.
  PolynomialList polynomials;
  // Where each starts.
  std::vector<Position> positions;
  // From "c p show" lines; absent when there are none. Sorted, without repeats, and at most
  // variable_count().
  std::optional<std::vector<Variable>> projection;
  // If the spelling was guessed: for the index 7, "X7" where that was taken for x7, or that x7 is
  // only a label. That changes nothing within this system, but may beside another.
  std::map<uint64_t, std::string> loose_uses;

  Variable variable_count() const { return names.count(); }
};

// For the log: "40 polynomials of degree up to 2 in 20 variables, spelled as for WDSat".
std::string Describe(const PolynomialSystem& system);
// Those in a polynomial or in the projection, rising.
std::vector<Variable> OccurringVariables(const PolynomialSystem& system);
// As in "a*b + c + 1".
std::string ToText(PolynomialView polynomial, const VariableNames& names);
// Prints a line "c NAME = VALUE" for each variable, as a result. `true_variables` rise.
absl::Status PrintModelByName(const VariableNames& names, std::span<const Variable> true_variables);
// One such line.
void PrintValueByName(const VariableNames& names, Variable variable, bool is_true);

}  // namespace xnfkit
