#include "fuzz/generators/ciphers.h"

#include <algorithm>
#include <cassert>
#include <string_view>

namespace xnfkit::fuzz {
namespace {

constexpr size_t kSimonWordBits = 16;
constexpr size_t kSimonKeyWords = 4;
constexpr size_t kAsconWordBits = 64;

Word SimonWord(const Word& words, size_t index) {
  assert((index + 1) * kSimonWordBits <= words.size());
  const auto first = words.begin() + static_cast<ptrdiff_t>(index * kSimonWordBits);
  return {first, first + kSimonWordBits};
}

Word RotateLeft(const Word& word, size_t distance) {
  return RotateRight(word, word.size() - distance);
}

AsconState AsconSubstitute(Circuit& circuit, AsconState x) {
  const Word ones = ConstantWord(~uint64_t{0}, kAsconWordBits);
  x[0] = x[0] ^ x[4];
  x[4] = x[4] ^ x[3];
  x[2] = x[2] ^ x[1];
  AsconState y;
  for (size_t row = 0; row < 5; ++row) {
    y[row] = x[row] ^ circuit.And(x[(row + 1) % 5] ^ ones, x[(row + 2) % 5]);
  }
  y[1] = y[1] ^ y[0];
  y[0] = y[0] ^ y[4];
  y[3] = y[3] ^ y[2];
  y[2] = y[2] ^ ones;
  return y;
}

}  // namespace

void RunBivium(Circuit& circuit, Word state, size_t steps,
               const std::function<void(const Lineral&)>& emit) {
  assert(state.size() == kBiviumStateBits);
  // The specification counts from 1.
  const auto s = [&](size_t index) -> Lineral& { return state[index - 1]; };
  for (size_t step = 0; step < steps; ++step) {
    const Lineral first_tap = s(66) ^ s(93);
    const Lineral second_tap = s(162) ^ s(177);
    emit(first_tap ^ second_tap);
    Lineral into_second = circuit.Name(first_tap ^ circuit.And(s(91), s(92)) ^ s(171));
    Lineral into_first = circuit.Name(second_tap ^ circuit.And(s(175), s(176)) ^ s(69));
    std::rotate(state.rbegin(), state.rbegin() + 1, state.rend());
    s(1) = std::move(into_first);
    s(94) = std::move(into_second);
  }
}

std::vector<Word> SimonRoundKeys(Circuit& circuit, const Word& key, size_t rounds) {
  // One period of the constant sequence z0.
  constexpr std::string_view kSequence = "1111101000100101011000011100110";
  std::vector<Word> keys;
  for (size_t round = 0; round < rounds; ++round) {
    if (round < kSimonKeyWords) {
      keys.push_back(SimonWord(key, round));
      continue;
    }
    const size_t oldest = round - kSimonKeyWords;
    const Word mixed = RotateRight(keys[round - 1], 3) ^ keys[round - 3];
    const uint64_t constant = kSequence[oldest % kSequence.size()] == '1' ? 0xfffd : 0xfffc;
    keys.push_back(circuit.Name(keys[oldest] ^ mixed ^ RotateRight(mixed, 1) ^
                                ConstantWord(constant, kSimonWordBits)));
  }
  return keys;
}

Word SimonEncrypt(Circuit& circuit, const std::vector<Word>& round_keys, const Word& plaintext) {
  Word right = SimonWord(plaintext, 0);
  Word left = SimonWord(plaintext, 1);
  for (const Word& key : round_keys) {
    const Word product = circuit.And(RotateLeft(left, 1), RotateLeft(left, 8));
    right = circuit.Name(right ^ product ^ RotateLeft(left, 2) ^ key);
    std::swap(left, right);
  }
  right.insert(right.end(), left.begin(), left.end());
  return right;
}

AsconState AsconPermute(Circuit& circuit, AsconState state, size_t rounds) {
  assert(rounds <= 12);
  constexpr std::array<std::array<size_t, 2>, 5> kRotations = {
      {{19, 28}, {61, 39}, {1, 6}, {10, 17}, {7, 41}}};
  for (size_t round = 12 - rounds; round < 12; ++round) {
    state[2] = state[2] ^ ConstantWord((15 - round) << 4 | round, kAsconWordBits);
    state = AsconSubstitute(circuit, std::move(state));
    for (size_t row = 0; row < 5; ++row) {
      const Word word = circuit.Name(state[row]);
      state[row] = circuit.Name(word ^ RotateRight(word, kRotations[row][0]) ^
                                RotateRight(word, kRotations[row][1]));
    }
  }
  return state;
}

}  // namespace xnfkit::fuzz
