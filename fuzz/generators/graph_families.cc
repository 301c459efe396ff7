// Counting and parity principles on graphs. Their clauses are shuffled.
#include <algorithm>
#include <numeric>

#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

using Vertex = uint32_t;
using Neighbours = std::vector<std::vector<Vertex>>;

// Each vertex of a ring is joined to its nearest ones, and for an odd degree to the opposite one.
Neighbours Circulant(Vertex vertices, Vertex degree) {
  Neighbours graph(vertices);
  for (Vertex vertex = 0; vertex < vertices; ++vertex) {
    for (Vertex step = 1; step <= degree / 2; ++step) {
      graph[vertex].push_back((vertex + step) % vertices);
      graph[vertex].push_back((vertex + vertices - step) % vertices);
    }
    if (degree % 2 == 1) graph[vertex].push_back((vertex + vertices / 2) % vertices);
  }
  return graph;
}

// Turns random edges a-b and c-d into a-c and b-d, unless that makes a loop or a double edge.
void SwitchEdges(Neighbours& graph, Random& random) {
  const auto a = static_cast<Vertex>(random.Below(graph.size()));
  const Vertex b = random.Pick(graph[a]);
  const auto c = static_cast<Vertex>(random.Below(graph.size()));
  const Vertex d = random.Pick(graph[c]);
  const auto can_join = [&](Vertex from, Vertex to) {
    return from != to && std::ranges::find(graph[from], to) == graph[from].end();
  };
  if (!can_join(a, c) || !can_join(b, d)) return;
  *std::ranges::find(graph[a], b) = c;
  *std::ranges::find(graph[b], a) = d;
  *std::ranges::find(graph[c], d) = a;
  *std::ranges::find(graph[d], c) = b;
}

// A random simple regular graph whose edges are variables.
struct Graph {
  Variable edge_count = 0;
  // For each vertex, rising.
  std::vector<std::vector<Variable>> edges_at;
};

absl::StatusOr<Graph> RandomRegularGraph(const Arguments& arguments, Random& random) {
  const uint64_t vertices = arguments.at("vertices");
  const uint64_t degree = arguments.at("degree");
  if (degree >= vertices || vertices * degree % 2 == 1) {
    return absl::InvalidArgumentError(
        "a regular graph needs more --vertices than its --degree, and one of the two even");
  }
  Neighbours neighbours = Circulant(static_cast<Vertex>(vertices), static_cast<Vertex>(degree));
  constexpr uint64_t kSwitchesPerEdgeEnd = 8;
  for (uint64_t left = kSwitchesPerEdgeEnd * vertices * degree; left > 0; --left) {
    SwitchEdges(neighbours, random);
  }
  Graph graph;
  graph.edges_at.resize(vertices);
  for (Vertex vertex = 0; vertex < vertices; ++vertex) {
    for (const Vertex neighbour : neighbours[vertex]) {
      if (neighbour < vertex) continue;
      graph.edges_at[vertex].push_back(++graph.edge_count);
      graph.edges_at[neighbour].push_back(graph.edge_count);
    }
  }
  return graph;
}

Instance Shuffled(Instance instance, Random& random) {
  ShuffleClauses(instance.clauses, random);
  return instance;
}

Verdict AnswerOf(bool planted) { return planted ? Verdict::kSatisfiable : Verdict::kUnsatisfiable; }

absl::StatusOr<Instance> Tseitin(const Arguments& arguments, Random& random) {
  const uint64_t degree = arguments.at("degree");
  const bool as_xors = IsOn(arguments, "keep-xors");
  XNF_RETURN_IF_ERROR(CheckSize(arguments.at("vertices") << (as_xors ? 0 : degree - 1), degree));
  XNF_ASSIGN_OR_RETURN(const Graph graph, RandomRegularGraph(arguments, random));
  Instance instance = {graph.edge_count, {}, AnswerOf(IsOn(arguments, "planted")), as_xors};
  // The charges that an assignment gives have an even sum; one wrong charge makes it odd.
  const Assignment hidden = RandomAssignment(graph.edge_count, random);
  bool wrong_charge = !IsOn(arguments, "planted");
  for (const std::vector<Variable>& edges : graph.edges_at) {
    Lineral parity = {edges, false};
    parity.negated = Holds(parity, hidden) == wrong_charge;
    wrong_charge = false;
    if (as_xors) {
      instance.clauses.Add(ClauseOf({parity}));
    } else {
      AddXorAsClauses(parity, instance.clauses);
    }
  }
  return Shuffled(std::move(instance), random);
}

absl::StatusOr<Instance> Matching(const Arguments& arguments, Random& random) {
  const uint64_t vertices = arguments.at("vertices");
  XNF_RETURN_IF_ERROR(CheckSize(vertices * arguments.at("degree"), arguments.at("degree")));
  XNF_ASSIGN_OR_RETURN(const Graph graph, RandomRegularGraph(arguments, random));
  Instance instance = {
      graph.edge_count, {}, vertices % 2 == 1 ? Verdict::kUnsatisfiable : Verdict::kUnknown};
  for (const std::vector<Variable>& edges : graph.edges_at) AddExactlyOne(edges, instance.clauses);
  return Shuffled(std::move(instance), random);
}

absl::StatusOr<Instance> Pigeonhole(const Arguments& arguments, Random& random) {
  const auto holes = static_cast<Variable>(arguments.at("holes"));
  const Variable pigeons = IsOn(arguments, "planted") ? holes : holes + 1;
  Instance instance = {pigeons * holes, {}, AnswerOf(IsOn(arguments, "planted"))};
  const auto add_line = [&](Variable first, Variable stride, Variable count) {
    std::vector<Variable> line(count);
    for (Variable index = 0; index < count; ++index) line[index] = first + index * stride;
    AddExactlyOne(line, instance.clauses);
  };
  for (Variable pigeon = 0; pigeon < pigeons; ++pigeon) add_line(pigeon * holes + 1, 1, holes);
  for (Variable hole = 0; hole < holes; ++hole) add_line(hole + 1, holes, pigeons);
  return Shuffled(std::move(instance), random);
}

absl::StatusOr<Instance> Pebbling(const Arguments& arguments, Random& random) {
  const auto height = static_cast<Variable>(arguments.at("height"));
  const auto lift = static_cast<Variable>(arguments.at("lift"));
  // Layer 0 is the sink, and layer `height` holds the sources.
  const auto pebbled = [&](Variable layer, Variable place) {
    Lineral sum = {std::vector<Variable>(lift), false};
    std::iota(sum.variables.begin(), sum.variables.end(),
              (layer * (layer + 1) / 2 + place) * lift + 1);
    return sum;
  };
  const bool planted = IsOn(arguments, "planted");
  Instance instance = {(height + 1) * (height + 2) / 2 * lift, {}, AnswerOf(planted)};
  for (Variable layer = 0; layer < height; ++layer) {
    for (Variable place = 0; place <= layer; ++place) {
      instance.clauses.Add(ClauseOf(
          {!pebbled(layer + 1, place), !pebbled(layer + 1, place + 1), pebbled(layer, place)}));
    }
  }
  for (Variable place = 0; place <= height; ++place) {
    instance.clauses.Add(ClauseOf({pebbled(height, place)}));
  }
  if (!planted) instance.clauses.Add(ClauseOf({!pebbled(0, 0)}));
  return Shuffled(std::move(instance), random);
}

Parameter Vertices(uint64_t count) {
  return {"vertices", count, 2, 10'000'000, "Number of vertices"};
}

}  // namespace

std::vector<Family> GraphFamilies() {
  return {
      {"pebbling",
       "Pebbling of a pyramid, each variable replaced by an XOR; unsatisfiable",
       {{"height", 20, 0, 2000, "Layers above the sources"},
        {"lift", 2, 1, 64, "Variables in an XOR"},
        {"planted", 0, 0, 1, "Leave out the clause of the sink, which makes it satisfiable"}},
       Pebbling},
      {"tseitin",
       "Parities with an odd total on a random regular graph, in CNF; unsatisfiable",
       {Vertices(20),
        {"degree", 3, 1, 24, "Edges at a vertex"},
        {"keep-xors", 0, 0, 1, "Write each parity as an x line"},
        {"planted", 0, 0, 1, "Plant a solution"}},
       Tseitin},
      {"matching",
       "Perfect matching of a random regular graph, in CNF; unsatisfiable for an odd order",
       {Vertices(21), {"degree", 4, 1, 100, "Edges at a vertex"}},
       Matching},
      {"pigeonhole",
       "Bijective pigeonhole principle, in CNF; unsatisfiable",
       {{"holes", 6, 1, 500, "Number of holes"},
        {"planted", 0, 0, 1, "As many pigeons as holes, which makes it satisfiable"}},
       Pigeonhole},
  };
}

}  // namespace xnfkit::fuzz
