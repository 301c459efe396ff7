#include "fuzz/generators/circuit.h"

#include <algorithm>
#include <cassert>

namespace xnfkit::fuzz {

Word ConstantWord(uint64_t value, size_t bits) {
  assert(bits <= 64);
  Word word;
  for (size_t bit = 0; bit < bits; ++bit) word.push_back(Constant((value >> bit & 1) != 0));
  return word;
}

Word operator^(Word left, const Word& right) {
  assert(left.size() == right.size());
  for (size_t bit = 0; bit < left.size(); ++bit) left[bit] = left[bit] ^ right[bit];
  return left;
}

Word RotateRight(Word word, size_t distance) {
  assert(distance <= word.size());
  std::rotate(word.begin(), word.begin() + static_cast<ptrdiff_t>(distance), word.end());
  return word;
}

Lineral Circuit::Input(bool value) {
  values_.push_back(value);
  return Literal(static_cast<Variable>(values_.size() - 1));
}

Word Circuit::InputWord(uint64_t value, size_t bits) {
  Word word = ConstantWord(value, bits);
  for (Lineral& bit : word) bit = Input(bit.negated);
  return word;
}

Lineral Circuit::And(const Lineral& left, const Lineral& right) {
  if (left.variables.empty()) return left.negated ? right : left;
  if (right.variables.empty()) return right.negated ? left : right;
  Lineral product = Input(ValueOf(left) && ValueOf(right));
  clauses_.Add(ClauseOf({left, !product}));
  clauses_.Add(ClauseOf({!left, !(right ^ product)}));
  return product;
}

Word Circuit::And(const Word& left, const Word& right) {
  assert(left.size() == right.size());
  Word product;
  for (size_t bit = 0; bit < left.size(); ++bit) product.push_back(And(left[bit], right[bit]));
  return product;
}

Lineral Circuit::Name(const Lineral& signal) {
  if (signal.variables.empty()) return signal;
  Lineral name = Input(ValueOf(signal));
  clauses_.Add(ClauseOf({!(signal ^ name)}));
  return name;
}

Word Circuit::Name(Word word) {
  for (Lineral& bit : word) bit = Name(bit);
  return word;
}

uint64_t Circuit::ValueOf(const Word& word) const {
  assert(word.size() <= 64);
  uint64_t value = 0;
  for (size_t bit = 0; bit < word.size(); ++bit) value |= uint64_t{ValueOf(word[bit])} << bit;
  return value;
}

void Circuit::Reveal(const Lineral& signal, bool wrong) {
  clauses_.Add(ClauseOf({ValueOf(signal) != wrong ? signal : !signal}));
  faithful_ = faithful_ && !wrong;
}

Instance Circuit::ToInstance() const {
  return {static_cast<Variable>(values_.size() - 1), clauses_,
          faithful_ ? Verdict::kSatisfiable : Verdict::kUnknown};
}

}  // namespace xnfkit::fuzz
