// Which searcher goes next, and for how long. Only counted work decides, so runs repeat exactly.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/search/searcher.h"

namespace xnfkit::solver {

class Schedule {
 public:
  struct Turn {
    Searcher& searcher;
    Ticks budget;
    // As in its outlook.
    bool knows_limits;
  };

  // The searchers outlive this, and at any time one of them wants a turn. Where all else is equal,
  // the earlier goes first.
  Schedule(std::span<Searcher* const> searchers, Ticks first_turn);

  // `counters` is what a searcher has to pay first unless it knows limits. A `favourite` gets the
  // turn if it wants one.
  Turn Next(Ticks counters = 0, const Searcher* favourite = nullptr);
  // The searcher of the last turn has answered, and the next turn begins another call.
  void NoteAnswer();

  // The one with the largest share.
  Searcher& leader() const { return *accounts_[leader_].searcher; }
  double leading_share() const { return accounts_[leader_].share; }
  // Of all searchers.
  Ticks ticks() const;

 private:
  struct Account {
    Searcher* searcher;
    double share = 0;
    // Its share of all work so far, less what it has done.
    double credit = 0;
    Ticks settled_ticks = 0;
    // Since its last answer, and in this call.
    double unanswered_ticks = 0;
    double call_ticks = 0;
    // What its answers have lately cost each, with the turns that gave none; 0 before the first.
    double price = 0;
  };

  void SettleLastTurn();
  static Outlook WithExperience(Outlook outlook, const Account& account, double spent);

  const double first_turn_;
  std::vector<Account> accounts_;
  size_t current_ = 0;
  size_t leader_ = 0;
  bool is_settled_ = true;
  double call_ticks_ = 0;
};

}  // namespace xnfkit::solver
