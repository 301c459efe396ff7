// One polynomial or equation, as all spellings with names write it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "formats/systems/monomial_sum.h"
#include "formats/systems/system_builder.h"
#include "formats/systems/system_text.h"

namespace xnfkit {

// Methods that return bool return false after recording an error in the text.
class ExpressionReader {
 public:
  // `skip` passes whatever may stand between two tokens. `take_variable` has the first look at each
  // operand, for a spelling with forms of its own.
  ExpressionReader(SystemText& text, SystemBuilder& builder, std::function<bool()> skip,
                   std::function<std::optional<Variable>()> take_variable = nullptr)
      : text_(text),
        builder_(builder),
        skip_(std::move(skip)),
        take_variable_(std::move(take_variable)) {}

  // Adds a sum, or both sides of an equation, to the system. Stops at the next token.
  bool ReadPolynomial();
  // Polynomials with commas between them, and then `closing`.
  bool ReadList(std::string_view closing);
  // Reads a sum, for which `name` stands from then on.
  bool ReadDefinition(std::string_view name);

 private:
  // The factors of a term. Most terms have only variables.
  struct Factors {
    std::vector<Variable> variables;
    std::vector<MonomialSum> sums;
  };

  bool ReadSum(size_t depth, MonomialSum& sum);
  bool ReadTerm(size_t depth, Factors& factors, MonomialSum& sum);
  bool ReadFactor(size_t depth, Factors& factors);
  bool ReadOperand(size_t depth, Factors& factors);
  bool ReadBracket(size_t depth, MonomialSum& sum);
  bool ReadExponent(bool& is_zero);

  SystemText& text_;
  SystemBuilder& builder_;
  std::function<bool()> skip_;
  std::function<std::optional<Variable>()> take_variable_;
  ExpansionBudget budget_;
  FlatHashMap<std::string, MonomialSum> definitions_;
};

}  // namespace xnfkit
