// Totalizers, with weights or without.
#include <algorithm>
#include <optional>
#include <utility>

#include "formats/linerals.h"
#include "solver/core/atom_table.h"
#include "solver/core/linerals.h"
#include "solver/simplify/counters/counter.h"
#include "solver/simplify/counters/full_count.h"
#include "solver/simplify/counters/tally.h"

namespace xnfkit::solver {
namespace {

// A clause's proof takes a term for each output of the two tallies, and the clause itself is like
// so many more.
constexpr size_t kTermsLikeAClause = 30;
// Where weights have little in common, a totalizer only lists the subsets of the terms.
constexpr size_t kMostValuesByTerm = 4;
// Looking for pairs takes a pass over the problem, which must not dwarf the counter.
constexpr size_t kMostProblemByTerm = 64;

// Joins all nodes into a balanced tree. A chain, which is the sequential counter, took twice the
// work on trails of Speck, LBlock and PRESENT.
template <typename Node, typename Join>
Node Fold(std::vector<Node> nodes, Join join) {
  while (nodes.size() > 1) {
    std::vector<Node> parents;
    for (size_t index = 0; index < nodes.size(); index += 2) {
      parents.push_back(index + 1 < nodes.size() ? join(nodes[index], nodes[index + 1])
                                                 : std::move(nodes[index]));
    }
    nodes = std::move(parents);
  }
  return nodes.empty() ? Node() : std::move(nodes[0]);
}

using Values = std::vector<Weight>;

bool IsAffordable(const Options& options, const std::vector<Values>& leaves, Weight cap,
                  size_t budget) {
  if (!options.totalizers) return false;
  const size_t most_work = budget * leaves.size();
  size_t work = 0;
  Fold(leaves, [&](const Values& left, const Values& right) {
    if (work > most_work) return Values();
    work += (left.size() + 1) * (right.size() + 1) *
            ((left.size() + right.size()) / 2 + kTermsLikeAClause);
    Values sum = work > most_work ? Values() : ValuesOfSum(left, right, cap);
    if (sum.size() > kMostValuesByTerm * leaves.size()) work = most_work + 1;
    return sum;
  });
  return work <= most_work;
}

std::vector<Values> ValuesOfTerms(const Count& count) {
  std::vector<Values> leaves;
  for (const Weight weight : count.weights) leaves.push_back({weight});
  return leaves;
}

// Two terms of which one is true cost the lighter weight in any case.
struct TermPair {
  size_t first = 0;
  size_t second = 0;
  ClauseId clause = 0;
};

// They share no term. Empty unless they account for half of `most`, since they upset the order.
std::vector<TermPair> FindTermPairs(const ProblemModel& problem, const Count& count, Weight most) {
  AtomTable atoms(problem.variable_count());
  FlatHashMap<Literal, size_t> unpaired;
  for (size_t index = 0; index < count.terms.size(); ++index) {
    if (!problem.IsFixed(count.terms[index])) unpaired[atoms.Intern(count.terms[index])] = index;
  }
  std::vector<TermPair> pairs;
  Weight certain = 0;
  problem.ForEachClause([&](ClauseId id, ClauseView clause) {
    if (!IsBinary(clause)) return;
    const auto first = unpaired.find(atoms.Intern(*clause.begin()));
    const auto second = unpaired.find(atoms.Intern(*++clause.begin()));
    if (first == unpaired.end() || second == unpaired.end() || first == second) return;
    pairs.push_back({first->second, second->second, id});
    certain += std::min(count.weights[first->second], count.weights[second->second]);
    unpaired.erase(first);
    unpaired.erase(second);
  });
  if (certain <= most / 2) pairs.clear();
  return pairs;
}

class UnaryCounter final : public Counter {
 public:
  UnaryCounter(Context& context, const Count& count) : context_(context), count_(count) {}

  // False, with nothing logged, if it would be too large.
  bool Build(const ProblemModel& problem, Weight most, size_t budget, LoggedClauses& clauses);

  bool Suits(const CountLimit& limit, size_t /*budget*/) override {
    return limit.most < certain_ + cap_;
  }
  void Enforce(const CountLimit& limit, LoggedClauses& clauses) override;

 private:
  Tally TallyOfTerm(size_t index) const {
    return Tally::Of(context_.variables.ToOuter(count_.terms[index]), count_.weights[index]);
  }
  Weight LighterOf(const TermPair& pair) const {
    return std::min(count_.weights[pair.first], count_.weights[pair.second]);
  }
  Tally Join(const Tally& left, const Tally& right, Weight cap, LoggedClauses& clauses);
  Tally JoinPair(const TermPair& pair, LoggedClauses& clauses);

  Context& context_;
  ProofLog& proof_ = context_.proof;
  const Count& count_;
  const bool has_equal_weights_ = count_.HasEqualWeights();
  // The terms that the units make true and the pairs' lighter weights, which the root leaves out.
  Weight certain_ = 0;
  Weight cap_ = 0;
  Tally root_;
  std::vector<WeightedPart> parts_;
  // The count is at least `certain_` and the root's reading.
  ProvedBound no_excess_;
};

bool UnaryCounter::Build(const ProblemModel& problem, Weight most, size_t budget,
                         LoggedClauses& clauses) {
  std::vector<bool> is_single(count_.terms.size());
  std::vector<size_t> true_terms;
  for (size_t index = 0; index < is_single.size(); ++index) {
    const std::optional<bool> value = problem.ValueOf(count_.terms[index]);
    is_single[index] = !value;
    if (value == true) certain_ += count_.weights[true_terms.emplace_back(index)];
  }
  std::vector<TermPair> pairs;
  if (context_.options.pair_terms && problem.size() <= kMostProblemByTerm * is_single.size())
    pairs = FindTermPairs(problem, count_, most - std::min(most, certain_));
  std::vector<Values> values;
  for (const TermPair& pair : pairs) {
    is_single[pair.first] = is_single[pair.second] = false;
    certain_ += LighterOf(pair);
    Values& above = values.emplace_back(
        ValuesOfSum({count_.weights[pair.first]}, {count_.weights[pair.second]}, count_.total));
    above.erase(above.begin());
    for (Weight& value : above) value -= LighterOf(pair);
  }
  for (size_t index = 0; index < is_single.size(); ++index) {
    if (is_single[index]) values.push_back({count_.weights[index]});
  }
  cap_ = most + 1 - std::min(most, certain_);
  if (!IsAffordable(context_.options, values, cap_, budget)) return false;

  for (const size_t index : true_terms) {
    const ClauseId unit = proof_.AddOuter(ClauseOf({TallyOfTerm(index).outputs.front()}), {});
    parts_.push_back({{.id = unit}, count_.weights[index]});
  }
  std::vector<Tally> leaves;
  leaves.reserve(values.size());
  for (const TermPair& pair : pairs) leaves.push_back(JoinPair(pair, clauses));
  for (size_t index = 0; index < is_single.size(); ++index) {
    if (is_single[index]) leaves.push_back(TallyOfTerm(index));
  }
  root_ = Fold(std::move(leaves), [&](const Tally& left, const Tally& right) {
    return Join(left, right, cap_, clauses);
  });
  Bound negated_outputs{
      .linerals = {}, .weights = {}, .at_least = certain_ + root_.ValueOf(root_.size())};
  root_.AddReadingTo(negated_outputs, /*negated=*/true);
  no_excess_ = ProveFromParts(context_, count_, negated_outputs, std::exchange(parts_, {}));
  return true;
}

Tally UnaryCounter::Join(const Tally& left, const Tally& right, Weight cap,
                         LoggedClauses& clauses) {
  TallySum sum(context_, left, right, cap);
  // With equal weights the outputs before a true one become true too, so a pair that passes the cap
  // adds nothing to a smaller one.
  const Weight reach = has_equal_weights_ ? cap + (count_.weights.front() - 1) : ~Weight{0};
  for (size_t first = 0; first <= left.size(); ++first) {
    for (size_t second = first == 0 ? 1 : 0; second <= right.size(); ++second) {
      if (first > 0 && second > 0 && left.ValueOf(first) + right.ValueOf(second) > reach) break;
      clauses.push_back(sum.Up(first, second));
    }
  }
  parts_.push_back({sum.ProveNoExcess()});
  left.Retire(proof_);
  right.Retire(proof_);
  return std::move(sum).TakeTally();
}

// The first output is true, and is left out.
Tally UnaryCounter::JoinPair(const TermPair& pair, LoggedClauses& clauses) {
  Tally tally = Join(TallyOfTerm(pair.first), TallyOfTerm(pair.second), count_.total, clauses);
  const Weight lighter = LighterOf(pair);
  const Clause unit = ClauseOf({tally.outputs.front()});
  TreeStep step(unit);
  step.Add(step.CiteConverse(tally.definitions.front()));
  step.Add(step.Cite(pair.clause), lighter);
  step.Close();
  parts_.push_back({{.id = step.Log(proof_)}, lighter});
  proof_.Delete(tally.definitions.front());
  proof_.Delete(tally.orders.front());
  tally.values.erase(tally.values.begin());
  tally.outputs.erase(tally.outputs.begin());
  tally.definitions.erase(tally.definitions.begin());
  tally.orders.erase(tally.orders.begin());
  for (Weight& value : tally.values) value -= lighter;
  return tally;
}

// Every output above the limit is made false, which takes the rest of a larger counter away.
void UnaryCounter::Enforce(const CountLimit& limit, LoggedClauses& clauses) {
  const bool is_possible = limit.most >= certain_;
  size_t output = 0;
  Clause clause;
  if (is_possible) {
    output = std::ranges::upper_bound(root_.values, limit.most - certain_) - root_.values.begin();
    if (output == root_.size()) return;
    clause.Add(NegationOf(root_.outputs[output]));
  }
  clauses.push_back(ProveFromLimit(context_, &limit, clause, [&](TreeStep& step) {
    step.AddProved(no_excess_);
    root_.FillBelow(output, step);
  }));
  for (; is_possible && output + 1 < root_.size(); ++output) {
    clause = limit.Unless(context_);
    clause.Add(NegationOf(root_.outputs[output + 1]));
    std::vector<ClauseId> hints = {root_.orders[output]};
    if (limit.guard) hints.push_back(clauses.back().id);
    clauses.push_back({proof_.AddOuter(clause, hints), clause});
  }
}

}  // namespace

std::unique_ptr<Counter> MakeUnaryCounter(Context& context, const ProblemModel& problem,
                                          const CountLimit& limit, size_t budget,
                                          LoggedClauses& clauses) {
  auto counter = std::make_unique<UnaryCounter>(context, *limit.count);
  if (!counter->Build(problem, limit.most, budget, clauses)) return nullptr;
  return counter;
}

bool IsUnaryAffordable(const Context& context, const CountLimit& limit, size_t budget) {
  return IsAffordable(context.options, ValuesOfTerms(*limit.count), limit.most + 1, budget);
}

bool EnforceByFalseTerms(Context& context, const CountLimit& limit, size_t budget,
                         LoggedClauses& clauses) {
  const Count& count = *limit.count;
  const Weight cap = count.total - limit.most;
  if (count.total != count.terms.size() || 2 * cap > limit.most) return false;
  if (!IsAffordable(context.options, ValuesOfTerms(count), cap, budget)) return false;
  std::vector<Tally> leaves;
  for (const Lineral& term : count.terms)
    leaves.push_back(Tally::Of(context.variables.ToOuter(NegationOf(term)), 1));
  FullCount full_count(context, cap);
  const Tally root = Fold(std::move(leaves), [&](const Tally& left, const Tally& right) {
    TallySum sum(context, left, right, cap);
    for (size_t first = 0; first <= left.size(); ++first) {
      for (size_t second = 0; second <= right.size() && first + second < sum.tally().size();
           ++second)
        clauses.push_back(sum.Down(first, second));
    }
    full_count.Note(sum, left, right);
    left.Retire(context.proof);
    right.Retire(context.proof);
    return std::move(sum).TakeTally();
  });
  Clause enough = limit.Unless(context);
  enough.Add(root.outputs.back());
  const auto add_limit = [&limit](TreeStep& step) { step.AddProved(limit.premise); };
  clauses.push_back({full_count.Prove(enough, add_limit), enough});
  root.Retire(context.proof);
  return true;
}

}  // namespace xnfkit::solver
