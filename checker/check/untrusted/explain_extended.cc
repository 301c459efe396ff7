// Words for the rejection of an extended step.
#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "checker/check/extended/extended_rules.h"
#include "checker/check/untrusted.h"
#include "common/text.h"
#include "formats/linerals.h"

namespace xnfkit::check::untrusted {
namespace {

constexpr size_t kMaxExplainedPremises = 200;
constexpr size_t kMaxListedTerms = 40;

const char* NameOfRule(ExtendedRule rule) {
  switch (rule) {
    case ExtendedRule::kInput:
      return "an input";
    case ExtendedRule::kDefinition:
      return "a definition";
    case ExtendedRule::kRelaxation:
      return "a relaxation";
    case ExtendedRule::kLimit:
      return "a limit";
    case ExtendedRule::kTree:
      return "a tree";
  }
  return "an extended step";
}

// Walks through a tree once more, up to a node. The readings and the nodes before it are right.
class TreeExplainer {
 public:
  TreeExplainer(Kernel& kernel, const ExtendedRules& extended, const ProofStep& step)
      : kernel_(kernel), extended_(extended), step_(step), numbers_(step.numbers) {
    for (const LineralView lineral : step.clause) table_.push_back(lineral);
  }

  std::vector<std::string> Explain(size_t node) {
    size_t next = 1;
    for (size_t i = 0; i < step_.ids.size(); ++i) {
      readings_.push_back(next);
      next += numbers_[next] < 2 ? 1 : numbers_[next] - 1;
    }
    FollowCases(next, node);
    if (numbers_[node] % 2 == 0) ExplainSum(node);
    return std::move(lines_);
  }

 private:
  struct Term {
    Lineral lineral;
    Wide weight;
  };
  struct Inequality {
    std::string name;
    std::vector<Term> terms = {};
    Wide at_least = 1;
  };

  LineralView LineralAt(uint64_t literal) const {
    return literal % 2 == 0 ? table_[literal / 2] : NegationOf(table_[literal / 2]);
  }

  std::optional<bool> ValueOf(const Lineral& lineral) const {
    const auto found = values_.find(lineral.variables);
    if (found == values_.end()) return std::nullopt;
    return found->second != lineral.negated;
  }

  void FollowCases(size_t next, size_t node) {
    std::vector<uint64_t> trail;
    std::vector<size_t> levels;
    for (; next < node; next += numbers_[next] % 2 != 0 ? 1 : 1 + numbers_[next]) {
      if (numbers_[next] % 2 != 0) {
        levels.push_back(trail.size());
        trail.push_back(numbers_[next] / 2);
      } else {
        trail.resize(levels.back() + 1);
        trail.back() ^= 1;
        levels.pop_back();
      }
    }
    Clause lemma;
    Clause cases;
    Clause closed;
    for (size_t i = 0; i < numbers_[0]; ++i) lemma.Add(table_[i]);
    for (size_t i = 0; i < trail.size(); ++i) {
      (std::ranges::binary_search(levels, i) ? cases : closed).Add(LineralAt(trail[i]));
    }
    for (const LineralView lineral : lemma) values_[CopyOf(lineral).variables] = lineral.negated;
    for (const uint64_t literal : trail) {
      values_[CopyOf(LineralAt(literal)).variables] = !LineralAt(literal).negated;
    }
    lines_.push_back("the step adds " + Quote(lemma));
    if (!cases.empty()) lines_.push_back("true on the open levels: " + Quote(cases));
    if (!closed.empty()) lines_.push_back("true since a level was closed: " + Quote(closed));
  }

  Inequality OfBound(const LiveBound& live, bool negated) const {
    Inequality side = {live.defined == 0 ? "a bound"
                                         : Concat("side ", int{negated}, " of ", live.defined)};
    Wide total = 0;
    for (const LineralView lineral : live.bound.linerals) {
      const Weight weight = live.bound.weights[side.terms.size()];
      side.terms.push_back({CopyOf(negated ? NegationOf(lineral) : lineral), weight});
      total += weight;
    }
    side.at_least =
        negated ? std::max<Wide>(total - live.bound.at_least + 1, 0) : live.bound.at_least;
    if (live.defined != 0) side.terms.push_back({{{live.defined}, !negated}, side.at_least});
    return side;
  }

  Inequality OfParity(LineralView unit, std::span<const uint64_t> literals) const {
    Inequality parity;
    Clause written;
    Clause true_ones;
    bool odd = !unit.negated;
    for (const uint64_t literal : literals) {
      const Lineral lineral = CopyOf(LineralAt(literal));
      written.Add(lineral);
      odd ^= lineral.negated;
      if (!ValueOf(lineral)) parity.terms.push_back({lineral, 1});
      if (ValueOf(lineral) == true) true_ones.Add(lineral);
    }
    parity.name = Concat("an ", odd ? "odd" : "even", " number of ", Quote(written), ", of which ",
                         true_ones.empty() ? "none is" : Quote(true_ones) + " are", " true");
    return parity;
  }

  Inequality PremiseAt(size_t index) const {
    const uint64_t reading = numbers_[readings_[index]];
    if (const LiveBound* live = extended_.FindBound(step_.ids[index])) {
      return OfBound(*live, reading == 1);
    }
    const Clause clause = kernel_.Find(step_.ids[index]).value_or(Clause());
    if (reading >= 2) {
      return OfParity(*clause.begin(), numbers_.subspan(readings_[index] + 1, reading - 2));
    }
    Inequality inequality = {"the clause " + Quote(clause)};
    for (const LineralView lineral : clause) inequality.terms.push_back({CopyOf(lineral), 1});
    return inequality;
  }

  // With the values put in, as in "2*1 -3 >= 2".
  std::string RestOf(const Inequality& inequality) const {
    std::string text;
    Wide at_least = inequality.at_least;
    size_t count = 0;
    for (const auto& [lineral, weight] : inequality.terms) {
      if (ValueOf(lineral) == true) at_least -= weight;
      if (ValueOf(lineral) || ++count > kMaxListedTerms) continue;
      text += Concat(weight == 1 ? "" : DigitsOf(weight) + "*", ToText(lineral), " ");
    }
    if (count > kMaxListedTerms) text += Concat("... (", count, " terms) ");
    return Concat(count == 0 ? "0 " : text, ">= ", at_least < 0 ? "-" : "",
                  DigitsOf(std::max(at_least, -at_least)));
  }

  void ExplainSum(size_t node) {
    const size_t count = std::min<uint64_t>(numbers_[node], numbers_.size() - node - 1) / 2;
    for (size_t i = 0; i < std::min(count, kMaxExplainedPremises); ++i) {
      const uint64_t index = numbers_[node + 1 + 2 * i];
      if (index >= step_.ids.size()) continue;
      const Inequality premise = PremiseAt(index);
      lines_.push_back(Concat(numbers_[node + 2 + 2 * i], " times premise ", index, " (id ",
                              step_.ids[index], "), ", premise.name, ": ", RestOf(premise)));
    }
    if (count > kMaxExplainedPremises) {
      lines_.push_back(Concat("and ", count - kMaxExplainedPremises, " more premises"));
    }
  }

  Kernel& kernel_;
  const ExtendedRules& extended_;
  const ProofStep& step_;
  const std::span<const uint64_t> numbers_;
  std::vector<LineralView> table_;
  // Where each starts in the numbers.
  std::vector<size_t> readings_;
  // Of the sums of these variables.
  std::map<std::vector<Variable>, bool> values_ = {{{}, false}};
  std::vector<std::string> lines_;
};

}  // namespace

Rejection RejectExtendedStep(const std::string& proof_name, Kernel& kernel,
                             const ExtendedRules& extended, const ProofStep& step, const Flaw& flaw,
                             bool explain) {
  Rejection rejection =
      Rejection::WrongStep(Concat(Locate(proof_name, step.position), ": wrong step ", step.id, " (",
                                  NameOfRule(step.rule), "): ", flaw.cause));
  if (explain && flaw.node) {
    rejection.details = TreeExplainer(kernel, extended, step).Explain(*flaw.node);
  }
  return rejection;
}

}  // namespace xnfkit::check::untrusted
