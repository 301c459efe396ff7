#include "checker/check/untrusted/drat/propagator.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xnfkit::check::drat {

void Propagator::GrowTo(size_t variable_count) {
  if (variable_count <= assignments_.size()) return;
  for (WatchLists& lists : watches_) lists.GrowTo(2 * variable_count);
  if (!occurrences_.empty()) occurrences_.resize(2 * variable_count);
  values_.resize(2 * variable_count);
  assignments_.resize(variable_count);
  trail_.resize(variable_count);
}

ClauseRef Propagator::Add(ClauseNumber number, std::span<const Literal> literals,
                          ClauseState state) {
  if (WatchesWasteRoom()) RebuildWatches();
  const ClauseRef ref = arena_.Add(number, literals, state);
  const std::span<Literal> stored = arena_[ref].literals();
  const auto rank = [&](Literal literal) {
    return IsFalse(literal) ? PositionOf(literal) : SIZE_MAX;
  };
  for (size_t i = 0; i < 2 && i < stored.size(); ++i) {
    if (!IsFalse(stored[i])) continue;
    const std::span<Literal> rest = stored.subspan(i);
    std::swap(stored[i], *std::ranges::max_element(rest, {}, rank));
  }
  AddWatches(ref);
  AddOccurrences(ref);
  return ref;
}

void Propagator::MarkCore(ClauseRef ref) {
  assert(arena_[ref].state() == ClauseState::kUnused);
  arena_[ref].set_state(ClauseState::kCore);
  AddWatches(ref);
  AddOccurrences(ref);
}

void Propagator::AddWatches(ClauseRef ref) {
  const StoredClause clause = arena_[ref];
  const std::span<const Literal> literals = clause.literals();
  if (literals.size() < 2) return;
  WatchLists& lists = watches_[IndexOf(clause.state())];
  const uint32_t tagged = 2 * ref + (literals.size() == 2);
  lists.Push(literals[0], {literals[1], tagged});
  lists.Push(literals[1], {literals[0], tagged});
}

void Propagator::AddOccurrences(ClauseRef ref) {
  if (occurrences_.empty() || arena_[ref].state() != ClauseState::kCore) return;
  for (const Literal literal : arena_[ref].literals()) occurrences_[literal].push_back(ref);
}

std::vector<ClauseRef> Propagator::CoreClausesWith(Literal literal) {
  if (occurrences_.empty()) {
    occurrences_.resize(values_.size());
    arena_.ForEachLive([&](ClauseRef ref) { AddOccurrences(ref); });
  }
  std::vector<ClauseRef>& refs = occurrences_[literal];
  std::erase_if(refs, [&](ClauseRef ref) { return arena_[ref].state() != ClauseState::kCore; });
  std::ranges::sort(refs, {}, [&](ClauseRef ref) { return arena_[ref].number(); });
  return refs;
}

void Propagator::CollectGarbageIfDue() {
  // A collection takes time in proportion to the live words and the literals.
  if (2 * arena_.removed_words() < arena_.live_words() + values_.size()) return;
  std::vector<ClauseNumber> reasons;
  reasons.reserve(trail_size_);
  for (const Literal literal : trail()) reasons.push_back(arena_[ReasonOf(literal)].number());
  arena_.Compact();
  for (size_t i = 0; i < reasons.size(); ++i) SetReason(trail_[i], arena_.Find(reasons[i]));
  RebuildWatches();
  occurrences_.clear();
}

// Enough to pay for a rebuild, which takes time in proportion to all watches and the literals.
bool Propagator::WatchesWasteRoom() const {
  const auto& [unused, core] = watches_;
  return 4 * (unused.wasted_room() + core.wasted_room()) >
         unused.room() + core.room() + values_.size();
}

// Each clause goes on watching the same literals.
void Propagator::RebuildWatches() {
  for (WatchLists& lists : watches_) lists.Clear();
  arena_.ForEachLive([&](ClauseRef ref) {
    const StoredClause clause = arena_[ref];
    if (clause.size() < 2) return;
    for (const Literal watched : clause.literals().first(2)) {
      watches_[IndexOf(clause.state())].Announce(watched);
    }
  });
  for (WatchLists& lists : watches_) lists.LayOut();
  arena_.ForEachLive([&](ClauseRef ref) { AddWatches(ref); });
}

// An unused clause implies a literal only when the core clauses imply nothing more: each one that a
// step uses has to be checked in its turn.
ClauseRef Propagator::Propagate() {
  size_t core_propagated = propagated_;
  Visit& unused = visits_[IndexOf(ClauseState::kUnused)];
  unused.count = 0;
  while (true) {
    while (core_propagated < trail_size_) {
      StartVisit<ClauseState::kCore>(core_propagated++);
      if (const ClauseRef conflict = ContinueVisit<ClauseState::kCore>()) return conflict;
    }
    if (unused.count == 0) {
      if (propagated_ == trail_size_) return kNoClause;
      StartVisit<ClauseState::kUnused>(propagated_++);
    }
    if (const ClauseRef conflict = ContinueVisit<ClauseState::kUnused>()) return conflict;
  }
}

// Picks the watches whose blockers are not true. There is no branch to mispredict here, and their
// clauses are fetched side by side.
template <ClauseState kState>
[[gnu::always_inline]] inline void Propagator::StartVisit(size_t position) {
  WatchLists& lists = watches_[IndexOf(kState)];
  Visit& visit = visits_[IndexOf(kState)];
  if (position + 1 < trail_size_) lists.PrefetchWatches(trail_[position + 1] ^ 1);
  visit.falsified = trail_[position] ^ 1;
  const std::span<const Watch> watches = lists[visit.falsified];
  if (visit.indices.size() < watches.size()) visit.indices.resize(watches.size());
  if (moves_.size() < watches.size()) moves_.resize(watches.size());
  uint32_t* const indices = visit.indices.data();
  size_t count = 0;
  for (uint32_t i = 0; i < watches.size(); ++i) {
    const uint32_t is_open = values_[watches[i].blocker] <= 0;
    arena_.Prefetch(watches[i].ref() & -is_open);
    indices[count] = i;
    count += is_open;
  }
  visit.count = count;
}

// Goes from the end of the list, so that the last watch can take the place of one that leaves.
// Among unused clauses it pauses after each implication.
template <ClauseState kState>
[[gnu::always_inline]] inline ClauseRef Propagator::ContinueVisit() {
  WatchLists& lists = watches_[IndexOf(kState)];
  Visit& visit = visits_[IndexOf(kState)];
  const Literal falsified = visit.falsified;
  const std::span<Watch> watches = lists[falsified];
  const int8_t* const values = values_.data();
  const uint32_t* const indices = visit.indices.data();
  size_t size = watches.size();
  size_t count = visit.count;
  Move* next_move = moves_.data();
  ClauseRef conflict = kNoClause;
  while (count > 0) {
    Watch& watch = watches[indices[--count]];
    const StoredClause clause = arena_[watch.ref()];
    if (clause.state() != kState) {
      watch = watches[--size];
      continue;
    }
    Literal other = watch.blocker;
    if (!watch.is_binary()) {
      Literal* const literals = clause.literals().data();
      other = literals[0] ^ literals[1] ^ falsified;
      if (values[other] > 0) {
        watch.blocker = other;
        continue;
      }
      if (const uint32_t found = FindNewWatch(clause)) {
        const Literal replacement = literals[found];
        if (values[replacement] > 0) {
          watch.blocker = replacement;
          continue;
        }
        literals[0] = other;
        literals[1] = replacement;
        literals[found] = falsified;
        *next_move++ = {replacement, {other, watch.tagged_ref}};
        lists.PrefetchPlace(replacement);
        watch = watches[--size];
        continue;
      }
    }
    if (values[other] < 0) {
      conflict = watch.ref();
      break;
    }
    if (values[other] > 0) continue;
    Assign(other, watch.ref());
    if (kState == ClauseState::kUnused) break;
  }
  visit.count = count;
  lists.Truncate(falsified, size);
  for (const Move& move : std::span(moves_.data(), next_move)) lists.Push(move.literal, move.watch);
  return conflict;
}

// The index of an unwatched literal that is not false, or 0. The search goes round from where the
// last one ended, so that a long clause is not read again and again.
[[gnu::always_inline]] inline uint32_t Propagator::FindNewWatch(StoredClause clause) const {
  const std::span<const Literal> literals = clause.literals();
  uint32_t& position = clause.search_position();
  for (uint32_t i = position; i < literals.size(); ++i) {
    if (!IsFalse(literals[i])) return position = i;
  }
  for (uint32_t i = 2; i < position; ++i) {
    if (!IsFalse(literals[i])) return position = i;
  }
  return 0;
}

void Propagator::BacktrackTo(size_t trail_size) {
  int8_t* const values = values_.data();
  for (const Literal literal : trail().subspan(trail_size)) {
    values[literal & ~1U] = 0;
    values[literal | 1] = 0;
  }
  trail_size_ = static_cast<uint32_t>(trail_size);
  propagated_ = std::min(propagated_, trail_size);
}

}  // namespace xnfkit::check::drat
