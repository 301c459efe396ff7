#include "tests/checker/trim/small_problems.h"

#include <algorithm>
#include <array>

#include "common/output.h"
#include "formats/formula_writer.h"
#include "formats/proof_writer.h"

namespace xnfkit::trim {
namespace {

using Words = std::vector<PackedLineral>;

Clause Named(const Words& linerals, const std::vector<Variable>& names) {
  Clause clause;
  for (const PackedLineral word : linerals) {
    Lineral lineral = {{}, (word & 1) != 0};
    for (Variable variable = 1; variable < names.size(); ++variable) {
      if ((word >> variable & 1) != 0) lineral.variables.push_back(names[variable]);
    }
    NormalizeVariables(lineral.variables);
    clause.Add(lineral);
  }
  return clause;
}

// Linerals that are known to be false.
class Falsified {
 public:
  // 0 if the lineral is false, and 1 if it is true.
  PackedLineral Reduce(PackedLineral lineral) const {
    for (const PackedLineral row : rows_) lineral = std::min(lineral, lineral ^ row);
    return lineral;
  }
  void Add(PackedLineral lineral) {
    lineral = Reduce(lineral);
    contradictory_ |= lineral == 1;
    if (lineral > 1) rows_.push_back(lineral);
  }
  bool contradictory() const { return contradictory_; }

  // False if the clause is not satisfied and has two different open linerals.
  bool Propagate(const Words& clause, bool& satisfied) {
    Words open;
    for (const PackedLineral lineral : clause) open.push_back(Reduce(lineral));
    std::erase(open, 0);
    satisfied = std::ranges::count(open, 1) > 0;
    if (satisfied) return true;
    if (!open.empty() && std::ranges::count(open, open[0]) < std::ssize(open)) return false;
    Add(open.empty() ? 1 : open[0] ^ 1);
    return true;
  }

 private:
  Words rows_;
  bool contradictory_ = false;
};

class Prover {
 public:
  Prover(const SmallProblem& problem, bool implicit_units, bool with_trees, std::mt19937_64& random,
         ProofWriter& writer)
      : problem_(problem),
        implicit_units_(implicit_units),
        with_trees_(with_trees),
        random_(random),
        writer_(writer) {
    for (const Words& clause : problem.clauses) Store(clause);
  }

  // Derives the clause `assumed`, unless a model falsifies it.
  bool Prove(const Words& assumed) {
    if (with_trees_ && random_() % 2 == 0) CopyByTree(random_() % clauses_.size());
    std::vector<ClauseId> hints;
    Falsified known = Propagate(assumed, hints);
    while (!known.contradictory()) {
      Words deeper = assumed;
      deeper.push_back(OpenLineral(known));
      if (deeper.back() == 0 || !Prove(deeper)) return false;
      known = Propagate(assumed, hints);
    }
    if (random_() % 4 == 0) hints.push_back(1 + random_() % clauses_.size());
    const Words lemma = Scrambled(assumed);
    Store(lemma);
    writer_.Add(clauses_.size(), Named(lemma, problem_.names), hints);
    if (with_trees_ && random_() % 2 == 0) CopyByTree(clauses_.size() - 1);
    return true;
  }

 private:
  void CopyByTree(size_t index) {
    std::vector<ClauseId> premises = {index + 1, 1 + random_() % clauses_.size()};
    if (random_() % 2 == 0) premises.push_back(AddTrivialLemma());
    Words table;
    for (const ClauseId id : premises) {
      table.insert(table.end(), clauses_[id - 1].begin(), clauses_[id - 1].end());
    }
    std::vector<uint64_t> numbers(1 + premises.size());
    numbers[0] = clauses_[index].size();
    numbers.insert(numbers.end(), {2, 0, 1});
    Store(Words(clauses_[index]));
    named_[index] = false;
    writer_.AddExtended(clauses_.size(),
                        {ExtendedRule::kTree, Named(table, problem_.names), premises, numbers});
  }

  // A tautology, or what follows from the units alone.
  ClauseId AddTrivialLemma() {
    const PackedLineral any = random_() % (uint64_t{2} << problem_.variable_count);
    PackedLineral truth = 1;
    for (const PackedLineral unit : units_) truth ^= random_() % 2 == 0 ? unit : 0;
    Store(random_() % 2 == 0 ? Words{any, any ^ truth} : Words{truth});
    writer_.Add(clauses_.size(), Named(clauses_.back(), problem_.names), {});
    return clauses_.size();
  }

  void Store(const Words& clause) {
    Words distinct = clause;
    std::erase(distinct, 0);
    const bool unit = !distinct.empty() && distinct[0] != 1 &&
                      std::ranges::count(distinct, distinct[0]) == std::ssize(distinct);
    if (unit && implicit_units_) units_.push_back(distinct[0] ^ 1);
    clauses_.push_back(clause);
    named_.push_back(!(unit && implicit_units_));
  }

  Falsified Propagate(const Words& assumed, std::vector<ClauseId>& hints) {
    Falsified known;
    for (const PackedLineral lineral : units_) known.Add(lineral);
    for (const PackedLineral lineral : assumed) known.Add(lineral);
    hints.clear();
    for (bool changed = true; changed;) {
      changed = false;
      for (size_t index = clauses_.size(); index-- > 0 && !known.contradictory();) {
        bool satisfied = false;
        if (!named_[index] || !known.Propagate(clauses_[index], satisfied)) continue;
        if (!satisfied || random_() % 16 == 0) hints.push_back(index + 1);
        changed |= !satisfied;
      }
    }
    return known;
  }

  // 0 if every variable is settled. For half of all formulas, always a literal.
  PackedLineral OpenLineral(const Falsified& known) {
    for (int attempt = 0; attempt < 4 && problem_.clauses.size() % 2 == 0; ++attempt) {
      const PackedLineral lineral = random_() % (uint64_t{2} << problem_.variable_count);
      if (known.Reduce(lineral) > 1) return lineral;
    }
    for (Variable variable = 1; variable <= problem_.variable_count; ++variable) {
      const PackedLineral literal = uint64_t{1} << variable | random_() % 2;
      if (known.Reduce(literal) > 1) return literal;
    }
    return 0;
  }

  Words Scrambled(Words clause) {
    for (size_t index = 0; index < clause.size(); ++index) {
      if (index > 0 && random_() % 3 == 0) clause[index] ^= clause[random_() % index];
      if (!units_.empty() && random_() % 3 == 0) clause[index] ^= units_[random_() % units_.size()];
    }
    if (!clause.empty() && random_() % 8 == 0) clause.push_back(clause.front() ^ clause.back());
    if (!clause.empty() && random_() % 8 == 0) clause.push_back(clause.front());
    return clause;
  }

  const SmallProblem& problem_;
  bool implicit_units_;
  bool with_trees_;
  std::mt19937_64& random_;
  ProofWriter& writer_;
  std::vector<Words> clauses_;
  std::vector<bool> named_;
  Words units_;
};

}  // namespace

std::string SmallProblem::FormulaText() const {
  ClauseList list;
  for (const Words& clause : clauses) list.Add(Named(clause, names));
  std::string text;
  const auto output = Output::ToString(&text);
  WriteFormula(*output, std::ranges::max(names), list);
  output->Close().IgnoreError();
  return text;
}

SmallProblem DrawProblem(std::mt19937_64& random, Variable max_variables, bool keep_numbers) {
  SmallProblem problem;
  const auto count = problem.variable_count = 2 + random() % (max_variables - 1);
  const uint64_t stride = keep_numbers ? 1 : std::array{1, 1, 13, 200}[random() % 4];
  for (Variable variable = 0; variable <= count; ++variable) {
    problem.names.push_back(variable * stride - (variable > 0 ? random() % stride : 0));
  }
  const uint64_t max_weight = std::array<uint64_t, 3>{1, 3, count}[random() % 3];
  const uint64_t width = 2 + random() % 2;
  const uint64_t unit_count = random() % 2 * (random() % count);
  problem.clauses.resize(unit_count + 1 + random() % (count * width * width));
  for (size_t index = 0; index < problem.clauses.size(); ++index) {
    Words& clause = problem.clauses[index];
    clause.resize(index < unit_count ? 1 : width + (random() % 8 == 0 ? 2 : 0));
    for (PackedLineral& lineral : clause) {
      lineral = random() % 2;
      for (uint64_t weight = 1 + random() % max_weight; weight > 0; --weight) {
        lineral ^= uint64_t{2} << random() % count;
      }
    }
  }
  std::shuffle(problem.clauses.begin(), problem.clauses.end(), random);
  return problem;
}

std::optional<std::string> Refute(const SmallProblem& problem, ProofFormat format,
                                  std::mt19937_64& random, bool with_trees) {
  const bool is_trace = format == ProofFormat::kTrace;
  std::string bytes;
  const auto output = Output::ToString(&bytes, {.compress = is_trace});
  const auto writer = MakeProofWriter(*output, format, std::nullopt, nullptr, with_trees);
  if (!Prover(problem, is_trace, with_trees, random, *writer).Prove({})) return std::nullopt;
  output->Close().IgnoreError();
  return bytes;
}

}  // namespace xnfkit::trim
