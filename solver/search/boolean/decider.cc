#include "solver/search/boolean/decider.h"

#include <algorithm>

namespace xnfkit::solver::boolean {
namespace {

// Stable mode has MiniSat's decay, and focused mode forgets a little sooner.
constexpr double kStableDecay = 0.95;
constexpr double kFocusedDecay = 0.93;
// How many places a seed may move an atom in the first order.
constexpr uint32_t kShuffleDistance = 16;

}  // namespace

void Decider::Grow() {
  const bool shuffle = database_.context.options.seed != 0;
  const bool is_late = !saved_.empty();
  for (auto atom = static_cast<Atom>(saved_.size()); atom < database_.atom_count(); ++atom) {
    // Any conflict outweighs these scores. Low numbers tend to be a circuit's inputs.
    const double score =
        1 / (2.0 + uint32_t{atom} + (shuffle ? random_.Below(kShuffleDistance) : 0));
    // A late variable is what the new call is about.
    const bool is_topical = is_late && database_.LineralOf(LiteralOf(atom)).variables.size() == 1;
    heap_.AddAtom(is_topical ? heap_.increment() * (1 + score) : score);
    saved_.push_back(LiteralOf(atom, !shuffle || random_.Flip()));
    target_.push_back(kFalseLiteral);
  }
}

void Decider::SetPreferences(Literals literals) {
  preferred_.assign(literals.empty() ? 0 : saved_.size(), kFalseLiteral);
  for (const Literal literal : literals) preferred_[AtomOf(literal)] = literal;
}

Atom Decider::NextAtom() {
  for (; !heap_.empty(); heap_.Pop()) {
    if (IsCandidate(heap_.top())) return heap_.top();
    database_.ticks += cost::kPopHeap;
  }
  return kConstantAtom;
}

std::optional<Literal> Decider::Next() {
  const Atom* const first = first_decisions_.Next(database_.trail.level(),
                                                  [this](Atom atom) { return IsCandidate(atom); });
  const Atom atom = first != nullptr ? *first : NextAtom();
  if (atom == kConstantAtom) return std::nullopt;
  if (atom < preferred_.size() && preferred_[atom] != kFalseLiteral) return preferred_[atom];
  if (!stable_ && prefers_zero_) return LiteralOf(atom, true);
  return stable_ && target_[atom] != kFalseLiteral ? target_[atom] : saved_[atom];
}

uint32_t Decider::RestartLevel(uint32_t first) {
  const Trail& trail = database_.trail;
  const Atom next = NextAtom();
  uint32_t level = std::min(first, trail.level());
  for (; level < trail.level(); ++level) {
    const Atom decided = AtomOf(trail[trail.EndOfLevel(level)]);
    if (heap_.ScoreOf(decided) < heap_.ScoreOf(next)) break;
  }
  return level;
}

void Decider::NoteConflict(const std::vector<Atom>& atoms) {
  if (stable_) UpdateTarget();
  database_.ticks += cost::kBumpAtom * atoms.size();
  for (Atom atom : atoms) heap_.Bump(atom);
  heap_.Decay(stable_ ? kStableDecay : kFocusedDecay);
}

void Decider::UpdateTarget() {
  const Trail& trail = database_.trail;
  const size_t size = trail.EndOfLevel(trail.level() - 1);
  if (size <= target_size_) return;
  for (; copied_ < size; ++copied_) target_[AtomOf(trail[copied_])] = trail[copied_];
  target_size_ = size;
}

void Decider::Backtrack(uint32_t level, bool save_phases) {
  database_.trail.Backtrack(level, [&](Literal literal) {
    const Atom atom = AtomOf(literal);
    if (save_phases) saved_[atom] = literal;
    heap_.Insert(atom);
  });
  first_decisions_.Backtrack(level);
  copied_ = std::min(copied_, database_.trail.size());
}

bool Decider::Rephase() {
  const uint64_t turn = rephase_count_++ % 4;
  const bool best = turn % 2 == 0;
  for (Atom atom{0}; atom < saved_.size(); ++atom) {
    if (!best) {
      saved_[atom] = LiteralOf(atom, turn == 3);
    } else if (target_[atom] != kFalseLiteral) {
      saved_[atom] = target_[atom];
    }
    target_[atom] = kFalseLiteral;
  }
  database_.ticks += cost::kRephaseAtom * saved_.size();
  target_size_ = copied_ = 0;
  return best;
}

}  // namespace xnfkit::solver::boolean
