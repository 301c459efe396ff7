// Finds a tree of adders among the parities and clauses, and proves the bound that the clauses on
// its outputs put on its inputs. Literals are of inner variables.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/problem/count.h"
#include "solver/simplify/counters/short_clauses.h"

namespace xnfkit::solver {

struct UserAdders {
  struct Adder {
    // Two or three.
    std::vector<Literal> inputs;
    // Their parity.
    Literal sum = kFalseLiteral;
    // True if two of them are. It may be kFalseLiteral.
    Literal carry = kFalseLiteral;
    // The clauses that say so, for the inputs 0 and 1, 0 and 2, and 1 and 2.
    std::vector<ClauseId> carry_clauses;
    // Of each input.
    Weight weight = 1;
  };
  // A clause over the outputs. In its masks, bit i stands for output i.
  struct Veto {
    bool IsBrokenBy(uint32_t assigned, uint32_t values) const {
      return (outputs & ~assigned) == 0 && (values & outputs) == falsifying;
    }

    // Those that it has, and the values that make it false.
    uint32_t outputs = 0;
    uint32_t falsifying = 0;
    // The problem's clause, which may also have false linerals; 0 for a unit.
    ClauseId source = 0;
  };

  std::vector<Adder> adders;
  // The inputs that no adder gives, and the outputs that none reads, with the heaviest first.
  Count terms;
  Count outputs;
  std::vector<Veto> vetoes;
  // The most that the vetoes let the outputs read.
  Weight most = 0;
};

// The largest whose outputs are limited.
std::optional<UserAdders> FindUserAdders(const ProblemModel& problem, const ShortClauses& clauses,
                                         Interruption& interruption);

CountLimit ProveUserAdders(Context& context, const UserAdders& tree);

}  // namespace xnfkit::solver
