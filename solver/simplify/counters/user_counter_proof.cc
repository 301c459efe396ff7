#include <algorithm>
#include <memory>
#include <utility>

#include "formats/linerals.h"
#include "solver/simplify/counters/full_count.h"
#include "solver/simplify/counters/user_counter.h"

namespace xnfkit::solver {
namespace {

class UserCounterProof {
 public:
  UserCounterProof(Context& context, const UserCounter& counter)
      : context_(context),
        counter_(counter),
        cap_(counter.most() + 1),
        full_count_(context, cap_) {}

  // That no more than the counter allows are true.
  ProvedBound Prove(const Count& count);

 private:
  struct TrueCount {
    Tally tally;
    // By level, from 1: that it implies the user's output. 0 where that needs no hint.
    std::vector<ClauseId> implications;
  };

  TrueCount Join(const UserCounter::Node& node);
  ClauseId ProveLevel(const UserCounter::Node& node, size_t level, TallySum& sum);

  Context& context_;
  ProofLog& proof_ = context_.proof;
  const UserCounter& counter_;
  const size_t cap_;
  FullCount full_count_;
  std::vector<TrueCount> counts_;
};

// Where the level holds and the user's output does not, each rule in turn moves one more true term
// to the left child, until there is none left to move.
ClauseId UserCounterProof::ProveLevel(const UserCounter::Node& node, size_t level, TallySum& sum) {
  const UserCounter::Level& found = node.levels[level - 1];
  const TrueCount& left = counts_[node.left];
  const TrueCount& right = counts_[node.right];
  const auto implication = [](const TrueCount& child, size_t count) {
    return count == 0 ? 0 : child.implications[count - 1];
  };
  std::vector<ClauseId> hints;
  std::vector<ClauseId> downs;
  const auto move_on = [&](size_t count) {
    downs.push_back(hints.emplace_back(sum.Down(count, level - count - 1).id));
  };
  size_t count = level - std::min(level, counter_.nodes[node.right].terms);
  if (count > 0) move_on(count - 1);
  for (const UserCounter::Rule& rule : found.rules) {
    if (rule.clause != 0) {
      hints.insert(hints.end(), {implication(left, count), rule.left_copy, rule.clause,
                                 rule.right_copy, implication(right, level - count)});
    }
    if (count < level) move_on(count);
    ++count;
  }
  std::erase(hints, 0);
  Clause lemma = ClauseOf({NegationOf(sum.tally().outputs[level - 1])});
  const bool is_unit = found.kind == UserCounter::Level::Kind::kFalse;
  if (!is_unit) lemma.Add(context_.variables.ToOuter(found.output));
  const ClauseId id = proof_.AddOuter(lemma, hints);
  for (const ClauseId down : downs) proof_.Delete(down);
  return is_unit ? 0 : id;
}

UserCounterProof::TrueCount UserCounterProof::Join(const UserCounter::Node& node) {
  TrueCount& left = counts_[node.left];
  TrueCount& right = counts_[node.right];
  TallySum sum(context_, left.tally, right.tally, cap_);
  std::vector<ClauseId> implications(sum.tally().size());
  for (size_t level = 1; level <= implications.size(); ++level) {
    if (level > node.levels.size() && node.overflows()) {
      proof_.AddOuter(ClauseOf({NegationOf(sum.tally().outputs[level - 1])}),
                      {&sum.tally().orders[level - 2], 1});
    } else if (level <= node.levels.size() &&
               node.levels[level - 1].kind != UserCounter::Level::Kind::kNothing) {
      implications[level - 1] = ProveLevel(node, level, sum);
    }
  }
  full_count_.Note(sum, left.tally, right.tally);
  TrueCount joined{std::move(sum).TakeTally(), std::move(implications)};
  for (TrueCount* child : {&left, &right}) {
    child->tally.Retire(proof_);
    for (const ClauseId id : std::exchange(*child, {}).implications) {
      if (id != 0) proof_.Delete(id);
    }
  }
  return joined;
}

ProvedBound UserCounterProof::Prove(const Count& count) {
  counts_.reserve(counter_.nodes.size());
  for (const UserCounter::Node& node : counter_.nodes) {
    counts_.push_back(
        node.terms > 1
            ? Join(node)
            : TrueCount{Tally::Of(context_.variables.ToOuter(node.levels[0].output), 1), {0}});
  }
  const Tally& root = counts_.back().tally;
  const Definition within = count.DefineAtMost(context_, counter_.most());
  const ClauseId unless_full =
      full_count_.Prove(ClauseOf({within.holds(), root.outputs.back()}),
                        [&within](TreeStep& step) { step.Add(step.CiteConverse(within.id)); });
  const ClauseId unit = proof_.AddOuter(ClauseOf({within.holds()}), {&unless_full, 1});
  proof_.Delete(unless_full);
  root.Retire(proof_);
  return {within.id, unit, count.total - counter_.most()};
}

}  // namespace

CountLimit ProveUserCounter(Context& context, const UserCounter& counter) {
  auto count = std::make_shared<Count>();
  for (const UserCounter::Node& node : counter.nodes) {
    if (node.terms == 1) count->terms.push_back(node.levels[0].output);
  }
  count->weights.assign(count->terms.size(), 1);
  count->total = count->terms.size();
  CountLimit limit{.count = count, .most = counter.most(), .is_encoded = true};
  if (context.proof.is_written()) limit.premise = UserCounterProof(context, counter).Prove(*count);
  return limit;
}

}  // namespace xnfkit::solver
