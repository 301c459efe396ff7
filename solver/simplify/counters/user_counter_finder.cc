// Every term starts as a node of its own, and two nodes are joined where the clauses add up their
// outputs. Either sign of a variable may be the one that is counted.
#include <algorithm>
#include <utility>

#include "formats/linerals.h"
#include "solver/simplify/counters/user_counter.h"

namespace xnfkit::solver {
namespace {

using LevelKind = UserCounter::Level::Kind;

constexpr uint32_t kNoNode = UINT32_MAX;
// Of partners and of outputs, since a term may also be in many clauses that count nothing.
constexpr size_t kChoicesToTry = 8;

class CounterFinder {
 public:
  CounterFinder(const ProblemModel& problem, const ShortClauses& clauses,
                Interruption& interruption)
      : problem_(problem),
        clauses_(clauses),
        interruption_(interruption),
        labels_(2 * size_t{problem.variable_count()} + 2) {}

  std::optional<UserCounter> Find();

 private:
  // The literal is true if `level` terms of the node are.
  struct Label {
    uint32_t node = kNoNode;
    uint32_t level = 0;
    // For a copy of a term, the clause that makes it one.
    ClauseId copy = 0;
  };
  struct Place {
    std::vector<Literal> outputs;
    // A term that is in no parity.
    bool is_doubtful = false;
    bool has_parent = false;
  };
  // A clause from the outputs of two nodes, at levels that may be 0, to a literal.
  struct Link {
    std::pair<uint32_t, uint32_t> levels;
    Literal head;
    UserCounter::Rule rule;
  };

  void AddTerms();
  void AddTerm(Literal term, bool is_doubtful);
  bool IsCopy(Literal head, Literal term) const;
  bool IsFalse(Literal literal) const;
  std::vector<uint32_t> PartnersOf(uint32_t node);
  std::vector<Link> LinksOf(uint32_t left, uint32_t right);
  UserCounter::Level LevelOf(uint32_t left, uint32_t right, uint32_t level,
                             const std::vector<Link>& links, Literal& head) const;
  bool Join(uint32_t left, uint32_t right);
  UserCounter Extract(uint32_t root);

  const ProblemModel& problem_;
  const ShortClauses& clauses_;
  Interruption& interruption_;
  std::vector<Label> labels_;
  std::vector<UserCounter::Node> nodes_;
  std::vector<Place> places_;
};

bool CounterFinder::IsFalse(Literal literal) const {
  const Variable variable = AtomOf(literal);
  return literal == kFalseLiteral ||
         problem_.ValueOf({{&variable, 1}, IsNegated(literal)}) == false;
}

// Nothing else makes `head` true, or it makes the term true in turn.
bool CounterFinder::IsCopy(Literal head, Literal term) const {
  bool has_converse = false;
  clauses_.ForEachConsequence(head, [&](Literal first, Literal second, ClauseId /*id*/) {
    has_converse = has_converse || (first == term && second == kFalseLiteral);
  });
  return has_converse || clauses_.CountWith(head) == 1;
}

void CounterFinder::AddTerm(Literal term, bool is_doubtful) {
  const auto node = static_cast<uint32_t>(nodes_.size());
  const Lineral output = LineralOfVariable(term);
  nodes_.push_back({.levels = {{.kind = LevelKind::kOutput, .output = output}}});
  places_.push_back({.outputs = {term}, .is_doubtful = is_doubtful});
  labels_[term] = {.node = node, .level = 1};
}

// A term is in a parity, or no short clause implies it.
void CounterFinder::AddTerms() {
  std::vector<bool> is_in_parity(size_t{problem_.variable_count()} + 1);
  problem_.ForEachStatedUnit([&](LineralView unit) {
    if (unit.variables.size() < 3) return;
    for (const Variable variable : unit.variables) is_in_parity[variable] = true;
  });
  for (Atom atom{1}; atom < is_in_parity.size(); ++atom) {
    for (const Literal term : {LiteralOf(atom), LiteralOf(atom, true)}) {
      if (clauses_.CountWith(Not(term)) == 0) continue;
      if (is_in_parity[atom] || clauses_.CountWith(term) == 0) AddTerm(term, !is_in_parity[atom]);
    }
  }
  for (uint32_t node = 0; node < nodes_.size() && !interruption_.After(0); ++node) {
    const Literal term = places_[node].outputs.front();
    clauses_.ForEachConsequence(term, [&](Literal head, Literal other, ClauseId id) {
      if (other != kFalseLiteral || labels_[head].node != kNoNode || !IsCopy(head, term)) return;
      labels_[head] = {.node = node, .level = 1, .copy = id};
      places_[node].outputs.push_back(head);
    });
  }
}

// Clauses that run both ways also tie a node to the count of its child's false terms.
std::vector<uint32_t> CounterFinder::PartnersOf(uint32_t node) {
  const auto is_below = [this](Literal literal, uint32_t parent) {
    const uint32_t child = labels_[literal].node;
    return nodes_[parent].terms > 1 &&
           (child == nodes_[parent].left || child == nodes_[parent].right);
  };
  std::vector<uint32_t> partners;
  for (const Literal output : places_[node].outputs) {
    clauses_.ForEachConsequence(output, [&](Literal first, Literal second, ClauseId /*id*/) {
      for (const Literal literal : {first, second}) {
        const uint32_t other = labels_[Not(literal)].node;
        if (other != kNoNode && other != node && !places_[other].has_parent &&
            !is_below(literal, node) && !is_below(Not(output), other) &&
            partners.size() < kChoicesToTry && std::ranges::count(partners, other) == 0) {
          partners.push_back(other);
        }
      }
    });
  }
  return partners;
}

// Sorted by their levels.
std::vector<CounterFinder::Link> CounterFinder::LinksOf(uint32_t left, uint32_t right) {
  std::vector<Link> links;
  for (const Literal output : places_[left].outputs) {
    const Label own = labels_[output];
    clauses_.ForEachConsequence(output, [&](Literal first, Literal second, ClauseId id) {
      if (labels_[Not(second)].node == right) std::swap(first, second);
      if (const Label other = labels_[Not(first)]; other.node == right) {
        links.push_back({{own.level, other.level}, second, {own.copy, id, other.copy}});
      } else if (second == kFalseLiteral) {
        links.push_back({{own.level, 0}, first, {own.copy, id, 0}});
      }
    });
  }
  for (const Literal output : places_[right].outputs) {
    const Label own = labels_[output];
    clauses_.ForEachConsequence(output, [&](Literal head, Literal other, ClauseId id) {
      if (other == kFalseLiteral) links.push_back({{0, own.level}, head, {0, id, own.copy}});
    });
  }
  for (Link& link : links) {
    if (IsFalse(link.head)) link.head = kFalseLiteral;
  }
  std::erase_if(links, [this](const Link& link) { return labels_[link.head].node != kNoNode; });
  std::ranges::stable_sort(links, {}, &Link::levels);
  return links;
}

// Every way to reach the level must be impossible, or have a clause to the same head.
UserCounter::Level CounterFinder::LevelOf(uint32_t left, uint32_t right, uint32_t level,
                                          const std::vector<Link>& links, Literal& head) const {
  const auto overflows = [this](uint32_t node, uint32_t count) {
    return nodes_[node].overflows() && count >= nodes_[node].levels.size();
  };
  // The links of each way that needs one.
  std::vector<std::optional<std::span<const Link>>> ways;
  std::vector<Literal> heads = {kFalseLiteral};
  const size_t most = std::min<size_t>(level, nodes_[left].terms);
  for (uint32_t count = level - std::min<size_t>(level, nodes_[right].terms); count <= most;
       ++count) {
    std::optional<std::span<const Link>>& way = ways.emplace_back();
    interruption_.After(ShortClauses::kVisit);
    if (overflows(left, count) || overflows(right, level - count)) continue;
    const std::pair levels(count, level - count);
    way.emplace(std::ranges::lower_bound(links, levels, {}, &Link::levels),
                std::ranges::upper_bound(links, levels, {}, &Link::levels));
    if (way->empty()) return {};
    if (heads.size() > 1) continue;
    for (const Link& link : *way) {
      if (link.head != kFalseLiteral && heads.size() <= kChoicesToTry) heads.push_back(link.head);
    }
  }
  for (const Literal candidate : heads) {
    std::vector<UserCounter::Rule> rules;
    for (const std::optional<std::span<const Link>>& way : ways) {
      const std::span<const Link> choices = way.value_or(std::span<const Link>());
      const auto link = std::ranges::find_if(choices, [candidate](const Link& choice) {
        return choice.head == candidate || choice.head == kFalseLiteral;
      });
      interruption_.After(choices.size());
      if (way && link == choices.end()) break;
      rules.push_back(way ? link->rule : UserCounter::Rule());
    }
    if (rules.size() < ways.size()) continue;
    head = candidate;
    if (head == kFalseLiteral) return {LevelKind::kFalse, {}, rules};
    return {LevelKind::kOutput, LineralOfVariable(head), rules};
  }
  return {};
}

// One level alone also comes of an AND gate, and is enough only where it ends a counter. An output
// that nothing reads looks like a term, but does not imply the first level.
bool CounterFinder::Join(uint32_t left, uint32_t right) {
  const std::vector<Link> links = LinksOf(left, right);
  UserCounter::Node sum{nodes_[left].terms + nodes_[right].terms, left, right};
  std::vector<std::pair<Literal, uint32_t>> outputs;
  const size_t top = std::min(sum.terms, nodes_[left].levels.size() + nodes_[right].levels.size());
  for (uint32_t level = 1; level <= top && (level == 1 || !sum.overflows()); ++level) {
    Literal head = kFalseLiteral;
    sum.levels.push_back(LevelOf(left, right, level, links, head));
    if (interruption_.After(ShortClauses::kVisit)) return false;
    if (head != kFalseLiteral) outputs.emplace_back(head, level);
  }
  while (!sum.levels.empty() && sum.levels.back().kind == LevelKind::kNothing)
    sum.levels.pop_back();
  const bool overflows = !sum.levels.empty() && sum.overflows();
  if (outputs.size() + (overflows ? 1 : 0) < 2 && !(overflows && sum.terms > 2)) return false;
  if ((places_[left].is_doubtful || places_[right].is_doubtful) &&
      sum.levels.front().kind == LevelKind::kNothing) {
    return false;
  }
  Place place;
  for (const auto& [output, level] : outputs) {
    if (labels_[output].node != kNoNode) continue;
    labels_[output] = {.node = static_cast<uint32_t>(nodes_.size()), .level = level};
    place.outputs.push_back(output);
  }
  places_[left].has_parent = places_[right].has_parent = true;
  nodes_.push_back(std::move(sum));
  places_.push_back(std::move(place));
  return true;
}

UserCounter CounterFinder::Extract(uint32_t root) {
  std::vector<bool> is_below(root + 1);
  is_below[root] = true;
  for (uint32_t node = root + 1; node-- > 0;) {
    if (is_below[node] && nodes_[node].terms > 1)
      is_below[nodes_[node].left] = is_below[nodes_[node].right] = true;
  }
  UserCounter counter;
  std::vector<size_t> renumbered(root + 1);
  for (uint32_t node = 0; node <= root; ++node) {
    if (!is_below[node]) continue;
    renumbered[node] = counter.nodes.size();
    UserCounter::Node& copy = counter.nodes.emplace_back(std::move(nodes_[node]));
    copy.left = renumbered[copy.left];
    copy.right = renumbered[copy.right];
  }
  return counter;
}

std::optional<UserCounter> CounterFinder::Find() {
  AddTerms();
  std::optional<uint32_t> best;
  for (uint32_t node = 0; node < nodes_.size(); ++node) {
    if (interruption_.After(0)) return std::nullopt;
    if (nodes_[node].overflows() && (!best || nodes_[node].terms > nodes_[*best].terms))
      best = node;
    if (places_[node].has_parent) continue;
    for (const uint32_t partner : PartnersOf(node)) {
      if (Join(node, partner)) break;
    }
  }
  if (!best) return std::nullopt;
  UserCounter counter = Extract(*best);
  // A variable's two signs would cancel in the count.
  FlatHashSet<Variable> counted;
  for (const UserCounter::Node& node : counter.nodes) {
    if (node.terms == 1 && !counted.insert(node.levels[0].output.variables[0]).second)
      return std::nullopt;
  }
  return counter;
}

}  // namespace

std::optional<UserCounter> FindUserCounter(const ProblemModel& problem, const ShortClauses& clauses,
                                           Interruption& interruption) {
  return CounterFinder(problem, clauses, interruption).Find();
}

}  // namespace xnfkit::solver
