#include "checker/certify/sha256.h"

#include <bit>
#include <cmath>
#include <cstddef>

namespace xnfkit::certify {
namespace {

constexpr size_t kBlockBytes = 64;
constexpr size_t kRounds = 64;

// The standard's constants: the first 32 fractional bits of roots of the first primes.
template <size_t Count>
std::array<uint32_t, Count> RootsOfPrimes(double degree) {
  std::array<uint32_t, Count> words{};
  size_t found = 0;
  for (int number = 2; found < Count; ++number) {
    int divisor = 2;
    while (number % divisor != 0) ++divisor;
    if (divisor < number) continue;
    const double root = std::pow(number, 1 / degree);
    words[found++] = static_cast<uint32_t>(std::ldexp(root - std::floor(root), 32));
  }
  return words;
}

std::array<uint32_t, kRounds> Schedule(std::string_view block) {
  std::array<uint32_t, kRounds> words{};
  for (size_t i = 0; i < kBlockBytes; ++i) {
    words[i / 4] = words[i / 4] << 8 | static_cast<uint8_t>(block[i]);
  }
  for (size_t i = 16; i < kRounds; ++i) {
    const uint32_t far = words[i - 15];
    const uint32_t near = words[i - 2];
    words[i] = words[i - 16] + (std::rotr(far, 7) ^ std::rotr(far, 18) ^ far >> 3) + words[i - 7] +
               (std::rotr(near, 17) ^ std::rotr(near, 19) ^ near >> 10);
  }
  return words;
}

}  // namespace

Sha256::Sha256() : state_(RootsOfPrimes<8>(2)) {}

void Sha256::Add(std::string_view bytes) {
  length_ += bytes.size();
  pending_ += bytes;
  const std::string_view blocks = pending_;
  size_t done = 0;
  for (; pending_.size() - done >= kBlockBytes; done += kBlockBytes) {
    Compress(blocks.substr(done, kBlockBytes));
  }
  pending_.erase(0, done);
}

std::string Sha256::Finish() && {
  std::string padding = "\x80";
  while ((length_ + padding.size() + 8) % kBlockBytes != 0) padding += '\0';
  for (int shift = 56; shift >= 0; shift -= 8) padding += static_cast<char>(8 * length_ >> shift);
  Add(padding);
  std::string digest;
  for (const uint32_t word : state_) {
    for (int shift = 28; shift >= 0; shift -= 4) digest += "0123456789abcdef"[word >> shift & 15];
  }
  return digest;
}

void Sha256::Compress(std::string_view block) {
  static const auto constants = RootsOfPrimes<kRounds>(3);
  const std::array<uint32_t, kRounds> schedule = Schedule(block);
  std::array<uint32_t, 8> work = state_;
  for (size_t round = 0; round < kRounds; ++round) {
    const auto [a, b, c, d, e, f, g, h] = work;
    const uint32_t first = h + (std::rotr(e, 6) ^ std::rotr(e, 11) ^ std::rotr(e, 25)) +
                           ((e & f) ^ (~e & g)) + constants[round] + schedule[round];
    const uint32_t second =
        (std::rotr(a, 2) ^ std::rotr(a, 13) ^ std::rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    work = {first + second, a, b, c, d + first, e, f, g};
  }
  for (size_t i = 0; i < state_.size(); ++i) state_[i] += work[i];
}

}  // namespace xnfkit::certify
