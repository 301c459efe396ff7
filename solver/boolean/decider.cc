#include "solver/boolean/decider.h"

#include <algorithm>

namespace xnfkit::solver::boolean {
namespace {

// After a conflict the queue may have to pass over every assigned atom, which a heap never does.
constexpr Atom kMaxQueueAtoms = 50000;

}  // namespace

void Decider::Grow() {
  const bool shuffle = database_.context.options.seed != 0;
  for (auto atom = static_cast<Atom>(saved_.size()); atom < database_.atom_count(); ++atom) {
    // Any conflict outweighs these scores. Low numbers tend to be a circuit's inputs.
    heap_.AddAtom(1 / (2.0 + atom + (shuffle ? random_.Below(16) : 0)));
    queue_.AddAtom();
    saved_.push_back(LiteralOf(atom, !shuffle || random_.Flip()));
    target_.push_back(kFalseLiteral);
  }
}

void Decider::SetStable(bool stable) {
  stable_ = stable;
  by_score_ = stable || database_.atom_count() > kMaxQueueAtoms;
  queue_.Rewind();
  for (Atom atom = 0; atom < saved_.size(); ++atom) heap_.Insert(atom);
}

Atom Decider::NextAtom() {
  if (by_score_) {
    for (; !heap_.empty(); heap_.Pop()) {
      if (IsCandidate(heap_.top())) return heap_.top();
      database_.ticks += 40;
    }
    return 0;
  }
  for (; queue_.cursor() != 0 && !IsCandidate(queue_.cursor()); queue_.Advance()) {
    database_.ticks += 3;
  }
  return queue_.cursor();
}

std::optional<Literal> Decider::Next() {
  const Atom atom = NextAtom();
  if (atom == 0) return std::nullopt;
  return stable_ && target_[atom] != kFalseLiteral ? target_[atom] : saved_[atom];
}

uint32_t Decider::RestartLevel(uint32_t first) {
  const Trail& trail = database_.trail;
  const Atom next = NextAtom();
  uint32_t level = std::min(first, trail.level());
  for (; level < trail.level(); ++level) {
    const Atom decided = AtomOf(trail[trail.EndOfLevel(level)]);
    if (by_score_ ? heap_.ScoreOf(decided) < heap_.ScoreOf(next)
                  : queue_.StampOf(decided) < queue_.StampOf(next)) {
      break;
    }
  }
  return level;
}

void Decider::NoteConflict(std::vector<Atom>& atoms) {
  if (stable_) UpdateTarget();
  database_.ticks += 20 * atoms.size();
  if (by_score_) {
    for (Atom atom : atoms) heap_.Bump(atom);
    heap_.Decay(stable_ ? 0.95 : 0.9);
    return;
  }
  std::ranges::sort(atoms, {}, [this](Atom atom) { return queue_.StampOf(atom); });
  for (Atom atom : atoms) queue_.MoveToFront(atom);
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
    if (by_score_) {
      heap_.Insert(atom);
    } else {
      queue_.NoteCandidate(atom);
    }
  });
  copied_ = std::min(copied_, database_.trail.size());
}

bool Decider::Rephase() {
  const uint64_t turn = rephase_count_++ % 4;
  const bool best = turn % 2 == 0;
  for (Atom atom = 0; atom < saved_.size(); ++atom) {
    if (!best) {
      saved_[atom] = LiteralOf(atom, turn == 3);
    } else if (target_[atom] != kFalseLiteral) {
      saved_[atom] = target_[atom];
    }
    target_[atom] = kFalseLiteral;
  }
  database_.ticks += 2 * saved_.size();
  target_size_ = copied_ = 0;
  return best;
}

}  // namespace xnfkit::solver::boolean
