// Ciphers as circuits, with any number of rounds.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "fuzz/generators/circuit.h"

namespace xnfkit::fuzz {

// Bivium B: two of Trivium's three registers. Hands over one bit of keystream for each step.
inline constexpr size_t kBiviumStateBits = 177;
void RunBivium(Circuit& circuit, Word state, size_t steps,
               const std::function<void(const Lineral&)>& emit);

// Simon32/64, whose full version has 32 rounds. The first round key is the low word of `key`, and
// the left half of a block is its high word.
std::vector<Word> SimonRoundKeys(Circuit& circuit, const Word& key, size_t rounds);
Word SimonEncrypt(Circuit& circuit, const std::vector<Word>& round_keys, const Word& plaintext);

// The last `rounds` of the 12 rounds of the Ascon permutation.
using AsconState = std::array<Word, 5>;
AsconState AsconPermute(Circuit& circuit, AsconState state, size_t rounds);

}  // namespace xnfkit::fuzz
