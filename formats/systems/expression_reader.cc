#include "formats/systems/expression_reader.h"

#include "common/text.h"
#include "formats/systems/words.h"

namespace xnfkit {

bool ExpressionReader::ReadPolynomial() {
  const Position start = text_.position();
  MonomialSum sum;
  if (!ReadSum(0, sum)) return false;
  if ((text_.Take("==") || text_.Take("=")) && !ReadSum(0, sum)) return false;
  builder_.Add(sum, start);
  return true;
}

bool ExpressionReader::ReadList(std::string_view closing) {
  while (skip_()) {
    if (text_.Take(closing)) return true;
    if (!ReadPolynomial()) return false;
    if (!text_.Take(",") && !text_.rest().starts_with(closing)) {
      return text_.FailExpected(Concat("'+', '*', ',' or '", closing, "'"));
    }
  }
  return false;
}

bool ExpressionReader::ReadDefinition(std::string_view name) {
  MonomialSum sum;
  if (!ReadSum(1, sum)) return false;
  sum.Normalize();
  definitions_[std::string(name)] = std::move(sum);
  return true;
}

bool ExpressionReader::ReadSum(size_t depth, MonomialSum& sum) {
  if (!skip_()) return false;
  text_.Take("-");
  Factors factors;
  do {
    if (!text_.KeepGoing() || !ReadTerm(depth, factors, sum)) return false;
  } while (text_.Take("+") || text_.Take("-"));
  return true;
}

bool ExpressionReader::ReadTerm(size_t depth, Factors& factors, MonomialSum& sum) {
  if (!skip_()) return false;
  const Position start = text_.position();
  factors.variables.clear();
  factors.sums.clear();
  do {
    if (!ReadFactor(depth, factors)) return false;
  } while (text_.Take("*"));
  if (factors.sums.empty()) {
    sum.AddProductOf(factors.variables);
    return true;
  }
  factors.sums.emplace_back().AddProductOf(factors.variables);
  if (const auto excess = budget_.Spend(factors.sums)) return text_.FailLimit(start, *excess);
  // A large product waits until the whole file is known to be within the limits, unless it is in a
  // factor, whose size must be known. A small one takes less room when it is multiplied out.
  constexpr uint64_t kSmallProduct = 64;
  if (depth == 0 && SizeOfProduct(factors.sums) > kSmallProduct) {
    builder_.AddProductLater(std::move(factors.sums));
  } else {
    sum.AddProduct(factors.sums);
  }
  return true;
}

bool ExpressionReader::ReadFactor(size_t depth, Factors& factors) {
  const size_t variables = factors.variables.size();
  const size_t sums = factors.sums.size();
  bool is_zero = false;
  if (!skip_() || !ReadOperand(depth, factors) || !ReadExponent(is_zero)) return false;
  if (is_zero) {
    factors.variables.resize(variables);
    factors.sums.resize(sums);
  }
  return true;
}

bool ExpressionReader::ReadOperand(size_t depth, Factors& factors) {
  if (const std::optional<Variable> variable = take_variable_ ? take_variable_() : std::nullopt) {
    factors.variables.push_back(*variable);
    return true;
  }
  const Position start = text_.position();
  if (const std::string_view name = LeadingName(text_.rest()); !name.empty()) {
    text_.Advance(name.size());
    if (definitions_.empty() || !definitions_.contains(std::string(name))) {
      return builder_.Resolve(name, start, factors.variables.emplace_back());
    }
    factors.sums.push_back(definitions_.at(std::string(name)));
    return true;
  }
  if (text_.rest().starts_with('(')) return ReadBracket(depth + 1, factors.sums.emplace_back());
  const std::string_view digits = LeadingDigits(text_.rest());
  if (digits.empty()) return text_.FailExpected("a variable, 0, 1 or '('");
  if (digits != "0" && digits != "1") {
    return text_.Fail(start, "the only constants are 0 and 1, since the field is GF(2)");
  }
  text_.Advance(1);
  if (digits == "0") factors.sums.emplace_back();
  return true;
}

bool ExpressionReader::ReadBracket(size_t depth, MonomialSum& sum) {
  if (!text_.CheckDepth(depth)) return false;
  text_.Advance(1);
  if (!ReadSum(depth, sum)) return false;
  sum.Normalize();
  return text_.Take(")") || text_.FailExpected("'+', '*' or ')'");
}

// All powers but the zeroth are equal. Programmers also write '^' for a sum, and "a ^ 1" must not
// silently lose its 1.
bool ExpressionReader::ReadExponent(bool& is_zero) {
  const uint64_t operand_end = text_.position().offset;
  if (!skip_()) return false;
  const Position start = text_.position();
  const bool is_caret = text_.Take("^");
  if (!is_caret && !text_.Take("**")) return true;
  if (!skip_()) return false;
  const std::string_view digits = LeadingDigits(text_.rest());
  const bool is_spaced = text_.position().offset > operand_end + 1;
  if (is_caret && is_spaced && (digits == "0" || digits == "1")) {
    return text_.Fail(start, "this '^' could be a power or XOR; write '+' for XOR");
  }
  if (digits.empty()) return text_.FailExpected("an exponent (write '+' for XOR)");
  is_zero = digits.find_first_not_of('0') == std::string_view::npos;
  text_.Advance(digits.size());
  return skip_();
}

}  // namespace xnfkit
