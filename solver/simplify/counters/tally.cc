#include "solver/simplify/counters/tally.h"

#include <algorithm>
#include <cassert>

#include "formats/linerals.h"

namespace xnfkit::solver {

void Tally::AddReadingTo(Bound& bound, bool negated) const {
  for (size_t index = 0; index < size(); ++index) {
    bound.linerals.Add({outputs[index].variables, outputs[index].negated != negated});
    bound.weights.push_back(values[index] - ValueOf(index));
  }
}

void Tally::FillBelow(size_t output, TreeStep& step) const {
  for (size_t index = 0; index < output; ++index) step.Add(step.Cite(orders[index]), values[index]);
}

void Tally::ClearAbove(size_t output, TreeStep& step) const {
  for (size_t index = output; index + 1 < size(); ++index)
    step.Add(step.Cite(orders[index]), size() - index - 1);
}

void Tally::Retire(ProofLog& proof) const {
  for (const ClauseId id : definitions) proof.Delete(id);
  for (const ClauseId id : orders) proof.Delete(id);
}

std::vector<Weight> ValuesOfSum(const std::vector<Weight>& left, const std::vector<Weight>& right,
                                Weight cap) {
  std::vector<Weight> values = right;
  for (const Weight first : left) {
    values.push_back(first);
    for (const Weight second : right) values.push_back(first + second);
  }
  for (Weight& value : values) value = std::min(value, cap);
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

TallySum::TallySum(Context& context, const Tally& left, const Tally& right, Weight cap)
    : context_(context), left_(left), right_(right) {
  sum_.values = ValuesOfSum(left.values, right.values, cap);
  Bound inputs;
  left.AddReadingTo(inputs, false);
  right.AddReadingTo(inputs, false);
  for (const Weight value : sum_.values) {
    inputs.at_least = value;
    const Definition output = Define(context, inputs);
    if (!sum_.outputs.empty()) {
      TreeStep step(ClauseOf({output.fails(), sum_.outputs.back()}));
      step.Add(step.Cite(output.id));
      step.Add(step.CiteConverse(sum_.definitions.back()));
      step.Close();
      sum_.orders.push_back(step.Log(proof_));
    }
    sum_.outputs.push_back(CopyOf(output.holds()));
    sum_.definitions.push_back(output.id);
  }
}

LoggedClause TallySum::Up(size_t left, size_t right) {
  const Weight value = std::min(left_.ValueOf(left) + right_.ValueOf(right), sum_.values.back());
  const size_t output = std::ranges::lower_bound(sum_.values, value) - sum_.values.begin();
  assert(sum_.values[output] == value);
  Clause clause;
  if (left > 0) clause.Add(NegationOf(left_.outputs[left - 1]));
  if (right > 0) clause.Add(NegationOf(right_.outputs[right - 1]));
  clause.Add(sum_.outputs[output]);
  if (!proof_.is_written()) return {proof_.TakeIds(), clause};
  TreeStep step(clause);
  step.Add(step.CiteConverse(sum_.definitions[output]));
  if (left > 0) left_.FillBelow(left - 1, step);
  if (right > 0) right_.FillBelow(right - 1, step);
  step.Close();
  return {step.Log(proof_), clause};
}

LoggedClause TallySum::Down(size_t left, size_t right) {
  const size_t output = left + right;
  assert(sum_.values[output] == output + 1);
  Clause clause;
  if (left < left_.size()) clause.Add(left_.outputs[left]);
  if (right < right_.size()) clause.Add(right_.outputs[right]);
  clause.Add(NegationOf(sum_.outputs[output]));
  if (!proof_.is_written()) return {proof_.TakeIds(), clause};
  TreeStep step(clause);
  step.Add(step.Cite(sum_.definitions[output]));
  left_.ClearAbove(left, step);
  right_.ClearAbove(right, step);
  step.Close();
  return {step.Log(proof_), clause};
}

// That one side's reading, less the other's, is not negative.
Bound TallySum::Difference(bool favours_sum) const {
  Bound bound;
  left_.AddReadingTo(bound, favours_sum);
  right_.AddReadingTo(bound, favours_sum);
  sum_.AddReadingTo(bound, !favours_sum);
  bound.at_least = favours_sum ? left_.values.back() + right_.values.back() : sum_.values.back();
  return bound;
}

// By the last output that is true.
ProvedBound TallySum::ProveNoExcess() {
  if (!proof_.is_written()) return {};
  const Bound bound = Difference(false);
  const Definition claim = Define(context_, bound);
  TreeStep step(ClauseOf({claim.holds()}));
  const TreeStep::Premise excess = step.CiteConverse(claim.id);
  for (size_t output = sum_.size(); output-- > 0;) {
    step.Case(sum_.outputs[output]);
    step.Add(excess);
    step.Add(step.Cite(sum_.definitions[output]));
    step.Close();
  }
  step.Add(excess);
  step.Close();
  return {claim.id, step.Log(proof_), bound.at_least};
}

// By the first output that is false.
TallySum::NoLoss TallySum::ProveNoLoss() {
  if (!proof_.is_written()) return {};
  NoLoss proved{.claim = Define(context_, Difference(true)), .lemma = 0, .at_cap = std::nullopt};
  Clause lemma = ClauseOf({proved.claim.holds()});
  if (sum_.size() < left_.size() + right_.size())
    lemma.Add(proved.at_cap.emplace(sum_.outputs.back()));
  TreeStep step(lemma);
  const TreeStep::Premise loss = step.CiteConverse(proved.claim.id);
  for (size_t output = 0; output < sum_.size(); ++output) {
    if (!proved.at_cap || output + 1 < sum_.size()) step.Case(NegationOf(sum_.outputs[output]));
    step.Add(loss);
    step.Add(step.CiteConverse(sum_.definitions[output]));
    step.Close();
  }
  if (!proved.at_cap) {
    step.Add(loss);
    step.Close();
  }
  proved.lemma = step.Log(proof_);
  return proved;
}

}  // namespace xnfkit::solver
