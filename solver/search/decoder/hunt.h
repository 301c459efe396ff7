// The search for the light words of one code, round after round, and what it expects to take.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>

#include "common/hash_map.h"
#include "solver/core/random.h"
#include "solver/core/ticks.h"
#include "solver/search/decoder/plan.h"
#include "solver/search/decoder/stern.h"
#include "solver/search/decoder/systematic_code.h"

namespace xnfkit::solver::decoder {

class Hunt {
 public:
  // What stays true when the problem gains clauses or the bound falls.
  struct Experience {
    // How often the rounds so far should have found a given word.
    double finds = 0;
    FlatHashSet<Word> rejected;
  };

  // `weight` is at least the code's constant weight. `experience` must outlive this.
  Hunt(SystematicCode code, size_t weight, Experience& experience, Ticks& ticks);

  // Does a part of a round, and says whether that is over.
  bool Step(Random& random, Ticks& ticks);
  // The lightest that is left of the last round's words.
  std::optional<Word> TakeWord();

  double RoundCost() const;
  // Until the next word, if there is one.
  double ExpectedCost() const;

 private:
  void Replan(Ticks& ticks);

  SystematicCode code_;
  // Without the constant positions.
  const size_t weight_;
  Experience& experience_;
  Plan plan_;
  Stern stern_;
  std::multimap<size_t, Word> words_;
  uint64_t rounds_ = 0;
  // Of those rounds, and of the current one.
  Ticks spent_ = 0;
  Ticks round_ticks_ = 0;
};

}  // namespace xnfkit::solver::decoder
