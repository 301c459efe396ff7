#include "checker/check/untrusted/drat/clause_arena.h"

#include <cassert>
#include <cstring>

#include "common/resources.h"

namespace xnfkit::check::drat {

ClauseRef ClauseArena::Add(ClauseNumber number, std::span<const Literal> literals,
                           ClauseState state) {
  const size_t ref = words_.size();
  if (number > kMaxNumber || ref + StoredClause::kHeaderWords + literals.size() > kMaxWords) {
    ThrowOutOfMemory();
  }
  words_.append(StoredClause::Header(number, static_cast<uint32_t>(literals.size()), state));
  words_.append(literals);
  if (refs_.size() <= number) refs_.resize(size_t{number} + 1);
  assert(refs_[number] == kNoClause);
  return refs_[number] = static_cast<ClauseRef>(ref);
}

void ClauseArena::Remove(ClauseRef ref) {
  const StoredClause clause = (*this)[ref];
  assert(refs_[clause.number()] == ref);
  clause.set_state(ClauseState::kRemoved);
  refs_[clause.number()] = kNoClause;
  removed_words_ += StoredClause::kHeaderWords + clause.size();
}

void ClauseArena::Compact() {
  ClauseRef end = kFirstRef;
  ForEachLive([&](ClauseRef ref) {
    const StoredClause clause = (*this)[ref];
    const uint32_t length = StoredClause::kHeaderWords + clause.size();
    refs_[clause.number()] = end;
    std::memmove(&words_[end], &words_[ref], length * sizeof(uint32_t));
    end += length;
  });
  words_.resize(end);
  removed_words_ = 0;
}

}  // namespace xnfkit::check::drat
