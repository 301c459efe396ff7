// The count in binary, by a network of adders. Its size is linear whatever the weights are, but it
// propagates little.
#include <array>
#include <bit>
#include <deque>
#include <optional>
#include <utility>

#include "formats/linerals.h"
#include "solver/simplify/counters/counter.h"

namespace xnfkit::solver {
namespace {

constexpr int kDigits = std::bit_width(kMaxTotalWeight);

class AdderCounter final : public Counter {
 public:
  AdderCounter(Context& context, const Count& count, LoggedClauses& clauses);

  // Finding that out takes time, so it waits until the limit has halved.
  bool Suits(const CountLimit& limit, size_t budget) override {
    if (limit.most > unaffordable_ / 2) return true;
    unaffordable_ = limit.most;
    return !IsUnaryAffordable(context_, limit, budget);
  }
  void Enforce(const CountLimit& limit, LoggedClauses& clauses) override;

 private:
  struct Adder {
    Definition sum;
    Definition carry;
    // What `sum` stands for.
    Bound odd;
  };

  Adder Add(std::span<const Lineral> inputs, LoggedClauses& clauses);
  ProvedBound ProveNoExcess(const Adder& adder);

  Context& context_;
  ProofLog& proof_ = context_.proof;
  // Nothing for a digit that is always 0.
  std::array<std::optional<Lineral>, kDigits> digits_;
  ProvedBound no_excess_;
  Weight unaffordable_ = kMaxTotalWeight;
};

// A column has as many entries as its digit goes into the total, so the last has no carry.
AdderCounter::AdderCounter(Context& context, const Count& count, LoggedClauses& clauses)
    : context_(context) {
  std::vector<WeightedPart> parts;
  Bound negated_digits;
  std::deque<Lineral> carries;
  for (int digit = 0; digit < kDigits; ++digit) {
    const Weight value = Weight{1} << digit;
    std::deque<Lineral> column = std::exchange(carries, {});
    for (size_t index = 0; index < count.terms.size(); ++index) {
      if ((count.weights[index] & value) != 0)
        column.push_back(context.variables.ToOuter(count.terms[index]));
    }
    while (column.size() > 1) {
      const auto end = column.begin() + (column.size() > 2 ? 3 : 2);
      const Adder adder = Add(std::vector(column.begin(), end), clauses);
      column.erase(column.begin(), end);
      column.push_back(CopyOf(adder.sum.holds()));
      carries.push_back(CopyOf(adder.carry.holds()));
      if (proof_.is_written()) parts.push_back({ProveNoExcess(adder), value});
      proof_.Delete(adder.sum.id);
      proof_.Delete(adder.carry.id);
    }
    if (column.empty()) continue;
    negated_digits.linerals.Add(NegationOf(digits_[digit].emplace(column.front())));
    negated_digits.weights.push_back(value);
    negated_digits.at_least += value;
  }
  no_excess_ = ProveFromParts(context, count, negated_digits, parts);
}

AdderCounter::Adder AdderCounter::Add(std::span<const Lineral> inputs, LoggedClauses& clauses) {
  Adder adder{.sum = {}, .carry = {}, .odd = {{}, std::vector<Weight>(inputs.size(), 1), 2}};
  for (const Lineral& input : inputs) adder.odd.linerals.Add(input);
  adder.carry = Define(context_, adder.odd);
  adder.odd.linerals.Add(adder.carry.fails());
  adder.odd.weights.push_back(2);
  adder.odd.at_least = 3;
  adder.sum = Define(context_, adder.odd);

  const auto close_by = [](TreeStep& step, const Definition& output, bool is_true) {
    step.Add(is_true ? step.Cite(output.id) : step.CiteConverse(output.id));
    step.Close();
  };
  const uint32_t all = (1U << inputs.size()) - 1;
  // Where the `chosen` inputs have these values, the output has that.
  const auto clause_of = [&](uint32_t chosen, uint32_t values, const Definition& output,
                             bool value) {
    Clause clause;
    for (size_t index = 0; index < inputs.size(); ++index) {
      if ((chosen >> index & 1) != 0)
        clause.Add(
            {inputs[index].variables, inputs[index].negated != ((values >> index & 1) != 0)});
    }
    clause.Add(value ? output.holds() : output.fails());
    return clause;
  };
  for (uint32_t values = 0; values <= all; ++values) {
    const int ones = std::popcount(values);
    const bool carries = ones >= 2;
    Clause clause = clause_of(all, values, adder.sum, ones % 2 == 1);
    TreeStep sum_step(clause);
    sum_step.Case(carries ? adder.carry.fails() : adder.carry.holds());
    close_by(sum_step, adder.carry, !carries);
    close_by(sum_step, adder.sum, ones % 2 == 0);
    clauses.push_back({sum_step.Log(proof_), clause});
    if (ones != 1 && ones != 2) continue;
    clause = clause_of(carries ? values : all & ~values, values, adder.carry, carries);
    TreeStep carry_step(clause);
    close_by(carry_step, adder.carry, !carries);
    clauses.push_back({carry_step.Log(proof_), clause});
  }
  return adder;
}

// The inputs are at least the sum and twice the carry.
ProvedBound AdderCounter::ProveNoExcess(const Adder& adder) {
  Bound bound = adder.odd;
  bound.linerals.Add(adder.sum.fails());
  bound.weights.push_back(1);
  const Definition claim = Define(context_, bound);
  TreeStep step(ClauseOf({claim.holds()}));
  const TreeStep::Premise excess = step.CiteConverse(claim.id);
  for (const Definition& output : {adder.sum, adder.carry}) {
    step.Case(output.holds());
    step.Add(excess);
    step.Add(step.Cite(output.id));
    step.Close();
  }
  step.Add(excess);
  step.Close();
  return {claim.id, step.Log(proof_), bound.at_least};
}

// No digit is 1 where the limit has 0, while all the limit's ones above it are matched.
void AdderCounter::Enforce(const CountLimit& limit, LoggedClauses& clauses) {
  const auto add_no_excess = [this](TreeStep& step) { step.AddProved(no_excess_); };
  Clause matched;
  for (int digit = kDigits; digit-- > 0;) {
    const bool is_one = (limit.most >> digit & 1) != 0;
    const std::optional<Lineral>& output = digits_[digit];
    if (!output && is_one) return;
    if (!output) continue;
    Clause clause = matched;
    (is_one ? matched : clause).Add(NegationOf(*output));
    if (!is_one) clauses.push_back(ProveFromLimit(context_, &limit, clause, add_no_excess));
  }
}

}  // namespace

std::unique_ptr<Counter> MakeAdderCounter(Context& context, const Count& count,
                                          LoggedClauses& clauses) {
  return std::make_unique<AdderCounter>(context, count, clauses);
}

}  // namespace xnfkit::solver
