#include "solver/search/decoder/hunt.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

#include "solver/search/decoder/costs.h"

namespace xnfkit::solver::decoder {
namespace {

constexpr size_t kWordsFromARound = 16;

}  // namespace

Hunt::Hunt(SystematicCode code, size_t weight, Experience& experience, Ticks& ticks)
    : code_(std::move(code)), weight_(weight - code_.constant_weight()), experience_(experience) {
  assert(weight >= code_.constant_weight());
  Replan(ticks);
}

void Hunt::Replan(Ticks& ticks) {
  const CodeShape shape{
      .dimension = code_.dimension(), .columns = code_.column_count(), .density = code_.Density()};
  ticks += cost::kWeighSum(code_.blocks()) * code_.dimension();
  plan_ = ChoosePlan(shape, weight_, ticks);
}

bool Hunt::Step(Random& random, Ticks& ticks) {
  const Ticks work = round_ticks_ == 0 ? 1 + code_.BeginRenewal(random) : code_.ContinueRenewal();
  round_ticks_ += work;
  ticks += work;
  if (!code_.is_renewed()) return false;

  // The density changes with the information set, most of all with the first.
  if (std::has_single_bit(++rounds_)) Replan(ticks);
  LightWords words{
      .weight_below = weight_ + 1, .capacity = kWordsFromARound, .unwanted = experience_.rejected};
  const Ticks search = stern_.Run(code_, plan_, random, words);
  words_ = std::move(words.by_weight);
  ticks += search;
  spent_ += std::exchange(round_ticks_, 0) + search;
  experience_.finds += plan_.chance;
  return true;
}

std::optional<Word> Hunt::TakeWord() {
  if (words_.empty()) return std::nullopt;
  return std::move(words_.extract(words_.begin()).mapped());
}

double Hunt::RoundCost() const {
  return rounds_ == 0 ? plan_.cost : static_cast<double>(spent_) / static_cast<double>(rounds_);
}

// A given word of the full weight takes longest. But a loose bound leaves many words, and a
// structured code may have far lighter ones: each weight is then taken to be as likely. These two
// hopes fade with the square of the rounds, so they get an ever smaller share of a long run.
double Hunt::ExpectedCost() const {
  const auto hope = [this](double first_guess, double fading) {
    const double doubt = 1 + static_cast<double>(rounds_) * fading;
    return first_guess * doubt * doubt;
  };
  const double for_many = hope(1 / plan_.chance_of_any, plan_.chance_of_any);
  const double for_lighter = hope(static_cast<double>(weight_ + 1), 1);
  return RoundCost() * std::min({1 / plan_.chance, for_many, for_lighter});
}

}  // namespace xnfkit::solver::decoder
