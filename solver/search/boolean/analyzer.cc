#include "solver/search/boolean/analyzer.h"

#include <algorithm>
#include <cassert>

#include "solver/search/boolean/reduce.h"

namespace xnfkit::solver::boolean {
namespace {

// Bounds the recursion, and so the stack.
constexpr uint32_t kMaxMinimizeDepth = 200;
// Fitted on the public industrial and distance formulas, where 100 did no better.
constexpr size_t kMaxLemmaWithReasons = 30;

}  // namespace

void Analyzer::Begin() {
  marks_.resize(database_.atom_count());
  if (level_stamps_.size() <= trail_.level()) level_stamps_.resize(size_t{trail_.level()} + 1);
  removed_.clear();
  lemma_.literals.clear();
  lemma_.hints.clear();
  wants_hints_ = database_.context.proof.enabled();
}

inline void Analyzer::SetMark(Atom atom, Mark mark) {
  marks_[atom] = mark;
  marked_.push_back(atom);
}

void Analyzer::ClearMarks() {
  for (Atom atom : marked_) marks_[atom] = Mark::kNone;
  database_.ticks += cost::kMarkAtom * marked_.size();
  marked_.clear();
}

inline void Analyzer::AddHint(Reason reason) {
  if (wants_hints_) lemma_.hints.push_back(propagator_.IdOf(reason));
}

uint32_t Analyzer::CountLevels(Literals literals) {
  ++stamp_;
  uint32_t count = 0;
  for (Literal literal : literals) {
    uint64_t& stamp = level_stamps_[trail_.LevelOf(AtomOf(literal))];
    count += stamp != stamp_ ? 1 : 0;
    stamp = stamp_;
  }
  return count;
}

inline void Analyzer::NoteUse(Reason reason) {
  if (!reason.is_constraint()) return;
  const Constraint clause = database_.arena[reason.constraint()];
  if (!clause.Is(Constraint::kRedundant)) return;
  clause.set_last_used(database_.context.statistics.conflicts);
  if (clause.glue() > kCoreGlue) {
    clause.set_glue(std::min(clause.glue(), CountLevels(clause.literals()) - 1));
  }
}

void Analyzer::FindFirstUip(Reason conflict) {
  const uint32_t current_level = trail_.level();
  lemma_.literals.push_back(kFalseLiteral);
  resolved_.clear();
  size_t position = trail_.size();
  uint32_t unresolved = 0;
  for (Reason reason = conflict;; reason = trail_.ReasonOf(AtomOf(trail_[position]))) {
    NoteUse(reason);
    resolved_.push_back(reason);
    const Literals literals = propagator_.Explain(reason);
    database_.ticks += cost::kResolveLiterals(literals.size()) + database_.miss_ticks();
    for (Literal literal : literals) {
      const Atom atom = AtomOf(literal);
      if (marks_[atom] != Mark::kNone) continue;
      const uint32_t level = trail_.LevelOf(atom);
      if (level == 0) continue;
      SetMark(atom, Mark::kInClause);
      if (level == current_level) {
        ++unresolved;
        const Reason cause = trail_.ReasonOf(atom);
        database_.arena.Prefetch(cause.is_constraint() ? cause.constraint() : Arena::begin());
      } else {
        lemma_.literals.push_back(trail_.FalseLiteral(atom));
      }
    }
    while (marks_[AtomOf(trail_[--position])] == Mark::kNone) {
    }
    if (--unresolved == 0) break;
  }
  lemma_.literals[0] = Not(trail_[position]);
}

// Whether the clause's other literals imply `atom`, which is below the current level.
// NOLINTNEXTLINE(misc-no-recursion)
bool Analyzer::IsImplied(Atom atom, uint32_t depth) {
  const Reason reason = trail_.ReasonOf(atom);
  if (reason == kNoReason || depth > kMaxMinimizeDepth) return false;
  for (Literal literal : propagator_.Explain(reason)) {
    const Atom cause = AtomOf(literal);
    if (cause != atom && !IsKnownOrImplied(cause, depth + 1)) return false;
  }
  return true;
}

// NOLINTNEXTLINE(misc-no-recursion)
inline bool Analyzer::IsKnownOrImplied(Atom atom, uint32_t depth) {
  if (marks_[atom] != Mark::kNone) return marks_[atom] != Mark::kNotImplied;
  const uint32_t level = trail_.LevelOf(atom);
  if (level == 0) return true;
  if (level_stamps_[level] != stamp_) return false;
  const bool implied = IsImplied(atom, depth);
  SetMark(atom, implied ? Mark::kImplied : Mark::kNotImplied);
  return implied;
}

void Analyzer::Minimize() {
  std::vector<Literal>& literals = lemma_.literals;
  CountLevels(literals);
  database_.ticks += cost::kMinimizeLiteral * literals.size();
  size_t kept = 1;
  for (Literal literal : Literals(literals).subspan(1)) {
    if (IsImplied(AtomOf(literal), 0)) {
      marks_[AtomOf(literal)] = Mark::kImplied;
      removed_.push_back(literal);
    } else {
      literals[kept++] = literal;
    }
  }
  literals.resize(kept);
}

void Analyzer::InvolveReasons() {
  if (lemma_.literals.size() > kMaxLemmaWithReasons) return;
  for (const Literal literal : Literals(lemma_.literals).subspan(1)) {
    const Reason reason = trail_.ReasonOf(AtomOf(literal));
    if (!reason.is_constraint()) continue;
    for (const Literal cause : propagator_.Explain(reason)) {
      const Atom atom = AtomOf(cause);
      if (marks_[atom] == Mark::kInClause || marks_[atom] == Mark::kImplied) continue;
      if (trail_.LevelOf(atom) == 0) continue;
      SetMark(atom, Mark::kInClause);
      involved_.push_back(atom);
    }
  }
}

const Lemma& Analyzer::Analyze(Reason conflict) {
  assert(trail_.level() > 0 && conflict != kNoReason);
  Begin();
  FindFirstUip(conflict);
  involved_ = marked_;
  if (database_.context.options.boolean_minimize) Minimize();
  if (database_.context.options.boolean_bump_reasons) InvolveReasons();
  if (wants_hints_) {
    for (Literal literal : removed_) HintImplied(AtomOf(literal));
  }
  for (size_t index = resolved_.size(); index-- > 0;) AddHint(resolved_[index]);
  ClearMarks();

  std::vector<Literal>& literals = lemma_.literals;
  lemma_.glue = CountLevels(literals) - 1;
  if (literals.size() > 2) {
    const auto is_lower = [this](Literal a, Literal b) {
      return trail_.LevelOf(AtomOf(a)) < trail_.LevelOf(AtomOf(b));
    };
    std::iter_swap(literals.begin() + 1,
                   std::max_element(literals.begin() + 1, literals.end(), is_lower));
  }
  return lemma_;
}

const Lemma& Analyzer::Shorten(Literals clause, ClauseId id) {
  Begin();
  // Minimize passes over the first literal.
  lemma_.literals.push_back(kFalseLiteral);
  for (Literal literal : clause) {
    assert(trail_.IsFalse(literal));
    if (marks_[AtomOf(literal)] != Mark::kNone || trail_.LevelOf(AtomOf(literal)) == 0) continue;
    SetMark(AtomOf(literal), Mark::kInClause);
    lemma_.literals.push_back(literal);
  }
  Minimize();
  lemma_.literals.erase(lemma_.literals.begin());
  if (wants_hints_) {
    for (Literal literal : removed_) HintImplied(AtomOf(literal));
    lemma_.hints.push_back(id);
  }
  ClearMarks();
  return lemma_;
}

// Lists the reasons below `start` so that each comes after those of its own literals, which is an
// order in which they propagate, and `start` last. It passes over the atoms for which `expand`
// returns false, and `expand` must return true at most once for each.
template <typename Expand>
void Analyzer::HintInOrder(Reason start, Expand expand) {
  Literals literals = propagator_.Explain(start);
  Frame frame = {start, literals.data(), literals.data() + literals.size()};
  while (true) {
    if (frame.next == frame.end) {
      AddHint(frame.reason);
      if (stack_.empty()) return;
      frame = stack_.back();
      stack_.pop_back();
    } else if (const Atom atom = AtomOf(*frame.next++); expand(atom)) {
      stack_.push_back(frame);
      literals = propagator_.Explain(trail_.ReasonOf(atom));
      frame = {trail_.ReasonOf(atom), literals.data(), literals.data() + literals.size()};
    }
  }
}

void Analyzer::HintImplied(Atom removed) {
  const auto take = [this](Atom atom) {
    if (marks_[atom] != Mark::kImplied) return false;
    marks_[atom] = Mark::kNone;
    return true;
  };
  if (take(removed)) HintInOrder(trail_.ReasonOf(removed), take);
}

void Analyzer::CollectDecisions(Reason start) {
  HintInOrder(start, [this](Atom atom) {
    if (marks_[atom] != Mark::kNone || trail_.LevelOf(atom) == 0) return false;
    SetMark(atom, Mark::kImplied);
    if (trail_.ReasonOf(atom) != kNoReason) return true;
    lemma_.literals.push_back(trail_.FalseLiteral(atom));
    return false;
  });
  ClearMarks();
}

const Lemma& Analyzer::BlameConflict(Reason conflict) {
  Begin();
  CollectDecisions(conflict);
  return lemma_;
}

const Lemma& Analyzer::BlameLiteral(Literal implied) {
  assert(trail_.IsTrue(implied));
  Begin();
  lemma_.literals.push_back(implied);
  const Atom atom = AtomOf(implied);
  if (trail_.LevelOf(atom) == 0) return lemma_;
  if (trail_.ReasonOf(atom) == kNoReason) {
    lemma_.literals.push_back(Not(implied));
    return lemma_;
  }
  SetMark(atom, Mark::kInClause);
  CollectDecisions(trail_.ReasonOf(atom));
  return lemma_;
}

}  // namespace xnfkit::solver::boolean
