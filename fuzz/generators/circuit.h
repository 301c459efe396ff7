// Builds the 2-XNF of a circuit of XOR and AND gates while running it on one assignment.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

// A signal is a lineral, so XOR gates cost nothing. Bit 0 of a word is its least significant.
using Word = std::vector<Lineral>;

Word ConstantWord(uint64_t value, size_t bits);
Word operator^(Word left, const Word& right);
Word RotateRight(Word word, size_t distance);

class Circuit {
 public:
  // New variables, with their values in the run.
  Lineral Input(bool value);
  Word InputWord(uint64_t value, size_t bits);

  Lineral And(const Lineral& left, const Lineral& right);
  Word And(const Word& left, const Word& right);
  // A variable equal to the signal, which keeps later linerals short. Constants stay as they are.
  Lineral Name(const Lineral& signal);
  Word Name(Word word);

  bool ValueOf(const Lineral& signal) const { return Holds(signal, values_); }
  uint64_t ValueOf(const Word& word) const;
  // Adds the clause that the signal has its value in the run, or the other one if `wrong`.
  void Reveal(const Lineral& signal, bool wrong = false);

  const Assignment& values() const { return values_; }
  // Satisfiable by the run, unless a wrong value was revealed.
  Instance ToInstance() const;

 private:
  Assignment values_ = {false};
  ClauseList clauses_;
  bool faithful_ = true;
};

}  // namespace xnfkit::fuzz
