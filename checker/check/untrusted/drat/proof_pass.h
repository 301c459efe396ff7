// Reads a DRAT proof from start to end, and applies its steps to a database of clauses.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "checker/check/check.h"
#include "checker/check/untrusted/drat/database.h"
#include "checker/check/untrusted/drat/hint_finder.h"
#include "checker/check/untrusted/drat/lrat_steps.h"
#include "formats/drat_reader.h"

namespace xnfkit::check::drat {

// Where a step is in its file.
struct StepPlace {
  // From 1, deletions included.
  uint64_t number = 0;
  Position position;
};

// What the backward and the forward check share.
class ProofPass : protected Database::Observer {
 protected:
  ProofPass(const Task& task, ClauseState state);

  // Reads one step, and applies it unless there is a conflict at the root already. False at the end
  // of a proof that is complete.
  Checked<bool> Advance();

  // Comes before a lemma other than the empty clause is added. It may reorder the literals.
  virtual Objection OnLemma(Database::Imported& lemma, const StepPlace& place) = 0;
  // The database has a conflict, and the proof adds the empty clause or ends.
  virtual void OnEmptyClause() = 0;

  // Finds the lemma's hints.
  Objection Justify(std::span<Literal> lemma, const StepPlace& place);
  // The addition of `lemma` with the hints that were found last.
  void Describe(ClauseNumber number, std::span<const Literal> lemma, HintedStep& step);
  // The deletion of the formula's clauses that are live and not in the core.
  void DescribeUnusedInputs(HintedStep& step);

  Database& database() { return database_; }
  Propagator& propagator() { return database_.propagator(); }
  HintFinder& finder() { return finder_; }
  uint64_t& checked_lemmas() { return statistics_.drat->checked_lemmas; }

 private:
  Objection ApplyDeletion(const StepPlace& place);
  Objection ApplyAddition(const StepPlace& place);
  Objection Finish();
  Rejection RefuseStep(const StepPlace& place, const std::string& cause) const;
  std::string QuoteLiterals(std::span<const Literal> literals, size_t sorted_from) const;

  Input& input_;
  bool strict_;
  // In the forward check, the kernel shows the progress.
  bool shows_progress_;
  Statistics& statistics_;
  size_t input_count_;
  std::shared_ptr<DratReader> reader_;
  Database database_;
  HintFinder finder_;
  DratStep step_;
  Database::Imported clause_;
  bool has_empty_clause_ = false;
  // The first lemma that repeats its first literal.
  std::optional<Position> first_witness_;
};

}  // namespace xnfkit::check::drat
