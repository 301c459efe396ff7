#include <algorithm>
#include <bit>
#include <utility>

#include "formats/linerals.h"
#include "solver/simplify/counters/user_adders.h"

namespace xnfkit::solver {
namespace {

using Adder = UserAdders::Adder;

// All their values are tried.
constexpr size_t kMostOutputs = 16;
// Each takes a pass over the clauses.
constexpr size_t kTreesToTry = 4;
// So that no sum of weights overflows.
constexpr int kMostDigits = 30;
// A smaller tree is more likely a piece of some other arithmetic.
constexpr size_t kFewestAdders = 4;

class AdderFinder {
 public:
  AdderFinder(const ProblemModel& problem, const ShortClauses& clauses, Interruption& interruption)
      : problem_(problem), clauses_(clauses), interruption_(interruption) {}

  std::optional<UserAdders> Find();

 private:
  void ListAdders(LineralView parity);
  bool FindCarry(Adder& adder) const;
  std::optional<UserAdders> Grow(size_t first);
  bool ListVetoes(UserAdders& tree) const;

  const ProblemModel& problem_;
  const ShortClauses& clauses_;
  Interruption& interruption_;
  std::vector<Adder> adders_;
  // The first adder that reads a literal, and that gives it.
  FlatHashMap<Literal, size_t> readers_;
  FlatHashMap<Literal, size_t> givers_;
  std::vector<bool> is_taken_;
};

// Looks for a literal that each pair of inputs implies by a clause. A clause that forbids the pair
// implies kFalseLiteral.
bool AdderFinder::FindCarry(Adder& adder) const {
  const auto for_each_head = [this](Literal left, Literal right, auto visit) {
    clauses_.ForEachConsequence(left, [&](Literal first, Literal second, ClauseId id) {
      if (first == Not(right) || second == Not(right))
        visit(OtherOf(first, second, Not(right)), id);
    });
  };
  const std::vector<Literal>& inputs = adder.inputs;
  bool is_found = false;
  for_each_head(inputs[0], inputs[1], [&](Literal head, ClauseId id) {
    // The parity's own clauses give the sum.
    if (is_found || AtomOf(head) == AtomOf(adder.sum) || AtomOf(head) == AtomOf(inputs.back()))
      return;
    adder.carry = head;
    adder.carry_clauses = {id};
    for (size_t index = 0; index < 2 && inputs.size() == 3; ++index) {
      for_each_head(inputs[index], inputs[2], [&](Literal other_head, ClauseId other) {
        if (other_head == head && adder.carry_clauses.size() == index + 1)
          adder.carry_clauses.push_back(other);
      });
    }
    is_found = adder.carry_clauses.size() == (inputs.size() == 3 ? 3 : 1);
  });
  return is_found;
}

// Any variable may be the sum, and the inputs may have any signs.
void AdderFinder::ListAdders(LineralView parity) {
  const size_t size = parity.variables.size();
  for (size_t output = 0; output < size && (size == 3 || size == 4); ++output) {
    for (uint32_t signs = 0; signs < 1U << (size - 1) && !interruption_.After(0); ++signs) {
      Adder adder;
      for (size_t index = 0; index < size; ++index) {
        if (index == output) continue;
        const bool negated = (signs >> adder.inputs.size() & 1) != 0;
        adder.inputs.push_back(LiteralOf(Atom{parity.variables[index]}, negated));
      }
      adder.sum = LiteralOf(Atom{parity.variables[output]},
                            (std::popcount(signs) % 2 == 1) == parity.negated);
      if (!FindCarry(adder)) continue;
      for (const Literal input : adder.inputs) readers_.try_emplace(input, adders_.size());
      givers_.try_emplace(adder.sum, adders_.size());
      givers_.try_emplace(adder.carry, adders_.size());
      adders_.push_back(std::move(adder));
    }
  }
}

// The adders that are connected to the first. Nothing unless they form a tree whose weights agree.
std::optional<UserAdders> AdderFinder::Grow(size_t first) {
  FlatHashMap<size_t, int> digits = {{first, 0}};
  std::vector<size_t> members = {first};
  std::vector<std::pair<int, Literal>> terms;
  std::vector<std::pair<int, Literal>> outputs;
  FlatHashSet<Atom> atoms;
  bool is_tree = true;
  const auto reach = [&](size_t index, int digit) {
    const auto [known, is_new] = digits.try_emplace(index, digit);
    is_tree = is_tree && known->second == digit && (!is_new || !is_taken_[index]);
    if (is_new && !is_taken_[index]) members.push_back(index);
  };
  for (size_t next = 0; next < members.size(); ++next) {
    const size_t index = members[next];
    const Adder& adder = adders_[index];
    const int digit = digits[index];
    for (const Literal input : adder.inputs) {
      is_tree = is_tree && atoms.insert(AtomOf(input)).second && readers_[input] == index;
      if (const auto giver = givers_.find(input); giver != givers_.end()) {
        reach(giver->second, digit - (adders_[giver->second].carry == input ? 1 : 0));
      } else {
        terms.emplace_back(digit, input);
      }
    }
    for (const auto& [output, own] : {std::pair(adder.sum, digit), {adder.carry, digit + 1}}) {
      if (output == kFalseLiteral) continue;
      is_tree = is_tree && givers_[output] == index;
      if (const auto reader = readers_.find(output); reader != readers_.end()) {
        reach(reader->second, own);
      } else {
        is_tree = is_tree && atoms.insert(AtomOf(output)).second;
        outputs.emplace_back(own, output);
      }
    }
  }
  for (const size_t index : members) is_taken_[index] = true;
  if (!is_tree || members.size() < kFewestAdders || terms.empty() || outputs.empty() ||
      outputs.size() > kMostOutputs) {
    return std::nullopt;
  }
  const auto by_digit = [](const auto& entry) { return entry.second; };
  const int lowest = std::ranges::min_element(digits, {}, by_digit)->second;
  if (std::ranges::max_element(digits, {}, by_digit)->second - lowest > kMostDigits)
    return std::nullopt;
  const auto count_of = [lowest](std::vector<std::pair<int, Literal>> literals) {
    std::ranges::sort(literals, std::greater());
    Count count;
    for (const auto& [digit, literal] : literals) {
      count.terms.push_back(LineralOfVariable(literal));
      count.total += count.weights.emplace_back(Weight{1} << (digit - lowest));
    }
    return count;
  };
  UserAdders tree{
      .adders = {}, .terms = count_of(terms), .outputs = count_of(outputs), .vetoes = {}};
  for (const size_t index : members)
    tree.adders.emplace_back(adders_[index]).weight = Weight{1} << (digits[index] - lowest);
  return tree;
}

// False unless they take half off what the outputs can read, which tells a tree from its mirror
// image.
bool AdderFinder::ListVetoes(UserAdders& tree) const {
  const std::vector<Lineral>& outputs = tree.outputs.terms;
  for (size_t index = 0; index < outputs.size(); ++index) {
    if (const std::optional<bool> value = problem_.ValueOf(outputs[index]))
      tree.vetoes.push_back({1U << index, *value ? 0 : 1U << index});
  }
  problem_.ForEachClause([&](ClauseId id, ClauseView clause) {
    interruption_.After(ShortClauses::kVisit);
    UserAdders::Veto veto{.source = id};
    for (const LineralView lineral : clause) {
      const auto output = std::ranges::find_if(
          outputs, [lineral](const Lineral& one) { return SameVariables(one, lineral); });
      if (output == outputs.end() && problem_.ValueOf(lineral) == false) continue;
      const uint32_t bit = 1U << (output - outputs.begin());
      if (output == outputs.end() || (veto.outputs & bit) != 0) return;
      veto.outputs |= bit;
      veto.falsifying |= output->negated != lineral.negated ? bit : 0;
    }
    tree.vetoes.push_back(veto);
  });
  const uint32_t all = (1U << outputs.size()) - 1;
  for (uint32_t values = 0; values <= all; ++values) {
    if (interruption_.After(tree.vetoes.size() + outputs.size())) return false;
    if (std::ranges::any_of(tree.vetoes,
                            [&](const auto& veto) { return veto.IsBrokenBy(all, values); }))
      continue;
    Weight reading = 0;
    for (size_t index = 0; index < outputs.size(); ++index)
      reading += tree.outputs.weights[index] * (values >> index & 1);
    tree.most = std::max(tree.most, reading);
  }
  return 2 * tree.most < std::min(tree.outputs.total, tree.terms.total);
}

std::optional<UserAdders> AdderFinder::Find() {
  problem_.ForEachStatedUnit([this](LineralView unit) { ListAdders(unit); });
  is_taken_.resize(adders_.size());
  std::vector<UserAdders> trees;
  for (size_t index = 0; index < adders_.size(); ++index) {
    if (is_taken_[index]) continue;
    if (std::optional<UserAdders> tree = Grow(index)) trees.push_back(*std::move(tree));
  }
  std::ranges::stable_sort(trees, std::greater(),
                           [](const UserAdders& tree) { return tree.adders.size(); });
  for (UserAdders& tree : std::span(trees).first(std::min(trees.size(), kTreesToTry))) {
    if (ListVetoes(tree)) return std::move(tree);
  }
  return std::nullopt;
}

}  // namespace

std::optional<UserAdders> FindUserAdders(const ProblemModel& problem, const ShortClauses& clauses,
                                         Interruption& interruption) {
  return AdderFinder(problem, clauses, interruption).Find();
}

}  // namespace xnfkit::solver
