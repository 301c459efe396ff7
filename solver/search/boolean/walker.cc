#include "solver/search/boolean/walker.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "solver/core/interruption.h"

namespace xnfkit::solver::boolean {
namespace {

// ProbSAT weighs a flip by base^-breaks. These give about its authors' bases: 2.5 for 3-SAT, and
// more for longer clauses.
constexpr double kBaseBelowSize = 0.5;
constexpr double kLeastBase = 2;
constexpr double kGreatestBase = 6;

class Walker {
 public:
  Walker(Database& database, Random& random, std::vector<Literal>& phases)
      : database_(database),
        random_(random),
        best_(phases),
        current_(phases),
        occurrences_(2 * phases.size()),
        breaks_(phases.size()) {
    Arena& arena = database.arena;
    size_t literal_count = 0;
    for (ConstraintRef ref = Arena::begin(); ref != arena.end(); ref = arena.Next(ref)) {
      if (arena[ref].Is(Constraint::kParity | Constraint::kRedundant)) continue;
      AddClause(arena[ref]);
      literal_count += arena[ref].size();
    }
    database.ticks += arena.word_count() + cost::kLoadForWalk * (literal_count + phases.size());
    // Longer clauses call for greedier choices.
    const double mean_size =
        static_cast<double>(literal_count) / static_cast<double>(1 + clauses_.size());
    const double base = std::clamp(mean_size - kBaseBelowSize, kLeastBase, kGreatestBase);
    weights_[0] = 1;
    for (size_t breaks = 1; breaks < weights_.size(); ++breaks) {
      weights_[breaks] = weights_[breaks - 1] / base;
    }
  }

  void Run(Ticks effort) {
    Interruption interruption(database_.context, effort);
    size_t fewest = falsified_.size();
    for (Ticks last = database_.ticks; !falsified_.empty();) {
      if (interruption.After(database_.ticks - last)) break;
      last = database_.ticks;
      Flip(Pick(falsified_[random_.Below(static_cast<uint32_t>(falsified_.size()))]));
      if (falsified_.size() >= fewest) continue;
      fewest = falsified_.size();
      for (Atom atom : flipped_) best_[atom] = current_[atom];
      flipped_.clear();
    }
  }

 private:
  struct ClauseState {
    uint32_t true_count = 0;
    // The XOR of the true literals' atoms, which names the only one.
    uint32_t true_atoms = 0;
    uint32_t falsified_position = 0;
  };

  void AddClause(Constraint clause) {
    std::vector<Literal>& literals = scratch_;
    literals.assign(clause.begin(), clause.end());
    if (!database_.Simplify(literals)) return;
    const auto index = static_cast<uint32_t>(clauses_.size());
    clauses_.Add(literals);
    ClauseState& state = states_.emplace_back();
    for (Literal literal : literals) {
      occurrences_.Push(literal, index);
      if (current_[AtomOf(literal)] != literal) continue;
      ++state.true_count;
      state.true_atoms ^= AtomOf(literal);
    }
    if (state.true_count == 0) MarkFalsified(index);
    if (state.true_count == 1) ++breaks_[state.true_atoms];
  }

  void MarkFalsified(uint32_t clause) {
    states_[clause].falsified_position = static_cast<uint32_t>(falsified_.size());
    falsified_.push_back(clause);
  }
  void MarkSatisfied(uint32_t clause) {
    const uint32_t position = states_[clause].falsified_position;
    falsified_[position] = falsified_.back();
    states_[falsified_.back()].falsified_position = position;
    falsified_.pop_back();
  }

  double WeightOf(Literal literal) const {
    return weights_[std::min<size_t>(breaks_[AtomOf(literal)], weights_.size() - 1)];
  }
  Literal Pick(uint32_t clause) {
    double total = 0;
    for (Literal literal : clauses_[clause]) total += WeightOf(literal);
    double rest = total * static_cast<double>(random_.Next() >> 11) * 0x1p-53;
    for (Literal literal : clauses_[clause]) {
      rest -= WeightOf(literal);
      if (rest < 0) return literal;
    }
    return clauses_[clause].back();
  }

  void Flip(Literal literal) {
    const Atom atom = AtomOf(literal);
    current_[atom] = literal;
    flipped_.push_back(atom);
    for (uint32_t clause : occurrences_[literal]) {
      ClauseState& state = states_[clause];
      if (state.true_count == 0) {
        MarkSatisfied(clause);
        ++breaks_[atom];
      }
      if (state.true_count++ == 1) --breaks_[state.true_atoms];
      state.true_atoms ^= atom;
    }
    for (uint32_t clause : occurrences_[Not(literal)]) {
      ClauseState& state = states_[clause];
      state.true_atoms ^= atom;
      if (--state.true_count == 1) ++breaks_[state.true_atoms];
      if (state.true_count == 0) {
        MarkFalsified(clause);
        --breaks_[atom];
      }
    }
    const size_t visited = occurrences_.SizeOf(literal) + occurrences_.SizeOf(Not(literal));
    database_.ticks += cost::Flip(visited, database_.miss_ticks());
    ++database_.context.statistics.boolean_flips;
  }

  Database& database_;
  Random& random_;
  std::vector<Literal>& best_;
  std::vector<Literal> current_;
  // Since the best assignment.
  std::vector<Atom> flipped_;
  Sequences<Literal> clauses_;
  std::vector<ClauseState> states_;
  Lists<uint32_t> occurrences_;
  // By atom: the clauses that it alone satisfies.
  std::vector<uint32_t> breaks_;
  std::vector<uint32_t> falsified_;
  std::array<double, 32> weights_ = {};
  std::vector<Literal> scratch_;
};

}  // namespace

void Walk(Database& database, Random& random, Ticks effort, std::vector<Literal>& phases) {
  Walker(database, random, phases).Run(effort);
}

}  // namespace xnfkit::solver::boolean
