// Vivification: falsifies a learned clause literal by literal, and keeps only what that needed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/search/boolean/analyzer.h"
#include "solver/search/boolean/database.h"
#include "solver/search/boolean/propagator.h"

namespace xnfkit::solver::boolean {

class Vivifier {
 public:
  Vivifier(Database& database, Propagator& propagator, Analyzer& analyzer)
      : database_(database), propagator_(propagator), analyzer_(analyzer) {}

  // From a propagated level 0 back to one, until the tick count reaches `limit`. The
  // shortened clauses take effect when the database is next collected.
  void Run(Ticks limit);

 private:
  struct Candidate {
    ConstraintRef ref = Arena::begin();
    // The most frequent first, so that neighbours in the schedule share decisions.
    std::vector<Literal> literals;
  };

  std::vector<Candidate> Schedule();
  void KeepSharedDecisions(Literals literals);
  const Lemma* Falsify(Literals literals);
  void Vivify(const Candidate& candidate);

  Database& database_;
  Propagator& propagator_;
  Analyzer& analyzer_;
};

}  // namespace xnfkit::solver::boolean
