// Numbers the names of a system, and collects its polynomials.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "formats/system.h"
#include "formats/systems/monomial_sum.h"
#include "formats/systems/system_text.h"
#include "formats/systems/words.h"

namespace xnfkit {

// Errors are recorded in the text.
class SystemBuilder {
 public:
  SystemBuilder(SystemText& text, Spelling spelling);

  // Appends to the file's list of names. Once there is one, no other name is allowed.
  bool Declare(std::string_view name, const Position& place);
  bool IsDeclared(std::string_view name) const { return numbers_.contains(CanonicalName(name)); }
  // The number is provisional until Finish.
  bool Resolve(std::string_view name, const Position& place, Variable& variable);
  void Add(MonomialSum& polynomial, const Position& start);
  // To the polynomial of the next Add. Finish multiplies it out.
  void AddProductLater(std::vector<MonomialSum> factors) {
    products_.emplace_back(system_.polynomials.size(), std::move(factors));
  }

  void StartProjection();
  // `name` must outlive this.
  void Project(std::string_view name, const Position& place) { shown_.emplace_back(name, place); }

  absl::StatusOr<PolynomialSystem> Finish();

 private:
  std::optional<uint64_t> IndexOf(std::string_view name) const;
  bool CheckCount(uint64_t indexed, const Position& place);
  bool ResolveProjection();
  Variable FinalNumber(Variable provisional) const;
  bool CheckPrimes();
  bool CompletePolynomials();

  SystemText& text_;
  PolynomialSystem system_;
  bool has_list_;
  // Without a list, other names than x0, x1, ... count down from kMaxVariable, since it is not yet
  // known where those end.
  FlatHashMap<std::string, Variable> numbers_;
  std::vector<std::pair<std::string_view, Position>> shown_;
  std::vector<std::pair<std::string, Position>> primed_;
  // Each with the index of its polynomial.
  std::vector<std::pair<size_t, std::vector<MonomialSum>>> products_;
};

// Normalizes `polynomial` and appends it.
void AppendPolynomial(MonomialSum& polynomial, const Position& start, PolynomialSystem& system);

}  // namespace xnfkit
