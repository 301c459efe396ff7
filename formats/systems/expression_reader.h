// One polynomial or equation, as all spellings with names write it.
#pragma once

#include <functional>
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
  // `skip` passes whatever may stand between two tokens.
  ExpressionReader(SystemText& text, SystemBuilder& builder, std::function<bool()> skip)
      : text_(text), builder_(builder), skip_(std::move(skip)) {}

  // Adds a sum, or both sides of an equation, to the system. Stops at the next token.
  bool ReadPolynomial();
  // Polynomials with commas between them, and then `closing`.
  bool ReadList(std::string_view closing);
  // Reads a sum, for which `name` stands from then on.
  bool ReadDefinition(std::string_view name);
  bool IsDefined(std::string_view name) const { return definitions_.contains(std::string(name)); }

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
  Expander expander_;
  FlatHashMap<std::string, MonomialSum> definitions_;
};

}  // namespace xnfkit
