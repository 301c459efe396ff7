#include "fuzz/generators/draw.h"

#include <algorithm>

#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/families.h"
#include "fuzz/generators/transforms.h"

namespace xnfkit::fuzz {
namespace {

// Deciding this many variables costs less than starting a process.
constexpr size_t kCheapBruteForce = 14;

class Sampler {
 public:
  Sampler(uint64_t size, Random& random) : random_(random), size_(random.Between(0, size)) {}

  // `smallest` at size 0 and `largest` at kMaxSize.
  uint64_t Scaled(uint64_t smallest, uint64_t largest) const {
    return (smallest * (kMaxSize - size_) + largest * size_) / kMaxSize;
  }
  uint64_t Between(uint64_t low, uint64_t high) { return random_.Between(low, high); }
  uint64_t OneIn(uint64_t count) { return random_.OneIn(count) ? 1 : 0; }

 private:
  Random& random_;
  uint64_t size_;
};

// For 2 to 5 linerals a clause, formulas with `largest` variables are about equally hard.
Arguments RandomArguments(Sampler& sampler, const std::vector<uint64_t>& largest) {
  const uint64_t width = sampler.Between(2, sampler.OneIn(2) != 0 ? 3 : 5);
  return {{"variables", sampler.Scaled(3, largest[width - 2])},
          {"width", width},
          {"planted", sampler.OneIn(6)}};
}

Arguments GraphArguments(Sampler& sampler, uint64_t max_degree, uint64_t largest_edge_count) {
  const uint64_t degree = sampler.Between(2, max_degree);
  const uint64_t vertices =
      std::max(degree + 1, 2 * sampler.Scaled(3, largest_edge_count) / degree) + sampler.OneIn(2);
  return {{"vertices", vertices + vertices * degree % 2}, {"degree", degree}};
}

Arguments ErrorArguments(Sampler& sampler, uint64_t largest) {
  const uint64_t errors = sampler.Scaled(2, largest);
  return {{"variables", errors},
          {"checks", sampler.Between((errors + 2) / 3, errors - 1)},
          {"degree", sampler.Between(2, 4)},
          {"observables", sampler.Between(0, 3)},
          {"errors", sampler.Between(0, 2 + errors / 5)},
          {"chains", sampler.OneIn(3)}};
}

// Equal weights on dense checks, for information sets. A large scale makes adders slow.
Arguments DenseCodeArguments(Sampler& sampler) {
  const uint64_t errors = sampler.Scaled(22, 40);
  const uint64_t checks = sampler.Between(2 * errors / 5, 3 * errors / 4);
  return {{"variables", errors},
          {"checks", checks},
          {"degree", checks / 2},
          {"observables", sampler.Between(0, 3)},
          {"errors", sampler.Between(checks / 6, checks / 3)},
          {"even", sampler.OneIn(2)},
          {"chains", sampler.OneIn(6)},
          {"scale", sampler.OneIn(3) != 0 ? sampler.Between(2, 7) : 1},
          {"minimize", sampler.OneIn(2)}};
}

struct Source {
  std::string family;
  uint64_t weight;
  // Braced lists are evaluated in order, so they may draw several times.
  Arguments (*draw)(Sampler&);
};

const std::vector<Source>& Sources() {
  static const std::vector<Source> sources = {
      {"mixed", 12,
       [](Sampler& sampler) {
         return Arguments{{"variables", sampler.Scaled(1, 40)}};
       }},
      {"dense", 8,
       [](Sampler& sampler) {
         return RandomArguments(sampler, {22, 17, 14, 12});
       }},
      {"sparse", 8,
       [](Sampler& sampler) {
         Arguments arguments = RandomArguments(sampler, {34, 22, 17, 14});
         arguments["terms"] = sampler.Between(2, 3);
         return arguments;
       }},
      {"restricted", 3,
       [](Sampler& sampler) {
         return RandomArguments(sampler, {34, 28, 24, 20});
       }},
      {"cnf", 5,
       [](Sampler& sampler) {
         return RandomArguments(sampler, {200, 80, 36, 22});
       }},
      {"cnf-xor", 4,
       [](Sampler& sampler) {
         Arguments arguments = RandomArguments(sampler, {80, 56, 32, 22});
         arguments["terms"] = sampler.Between(2, 7);
         return arguments;
       }},
      {"easy-cnf", 1,
       [](Sampler& sampler) {
         return Arguments{{"variables", sampler.Scaled(1, 300)}};
       }},
      {"pebbling", 1,
       [](Sampler& sampler) {
         return Arguments{{"height", sampler.Scaled(0, 12)},
                          {"lift", sampler.Between(1, 4)},
                          {"planted", sampler.OneIn(4)}};
       }},
      {"tseitin", 3,
       [](Sampler& sampler) {
         Arguments arguments = GraphArguments(sampler, sampler.Scaled(4, 7), 36);
         arguments.insert({{"keep-xors", sampler.OneIn(5)}, {"planted", sampler.OneIn(3)}});
         return arguments;
       }},
      {"matching", 2, [](Sampler& sampler) { return GraphArguments(sampler, 6, 50); }},
      {"pigeonhole", 1,
       [](Sampler& sampler) {
         return Arguments{{"holes", sampler.Scaled(2, 6)}, {"planted", sampler.OneIn(3)}};
       }},
      {"tables", 8,
       [](Sampler& sampler) {
         return Arguments{{"inputs", sampler.Scaled(2, 14)},
                          {"gates", sampler.Scaled(2, 60)},
                          {"width", sampler.Between(2, 5)},
                          {"planted", sampler.OneIn(3)}};
       }},
      {"miter", 1,
       [](Sampler& sampler) {
         return Arguments{{"bits", sampler.Scaled(2, 4)},
                          {"keep-xors", sampler.OneIn(2)},
                          {"wrong-bit", sampler.OneIn(3)}};
       }},
      {"quadratic", 3,
       [](Sampler& sampler) {
         const uint64_t unknowns = sampler.Scaled(2, 13);
         return Arguments{{"variables", unknowns},
                          {"equations", sampler.Between(unknowns, 2 * unknowns)},
                          {"wrong-bit", sampler.OneIn(2)}};
       }},
      {"bivium", 1,
       [](Sampler& sampler) {
         return Arguments{{"known", sampler.Scaled(170, 90)},
                          {"steps", sampler.Scaled(10, 130)},
                          {"wrong-bit", sampler.OneIn(2)}};
       }},
      {"simon", 1,
       [](Sampler& sampler) {
         return Arguments{{"rounds", sampler.Scaled(3, 7)},
                          {"known", sampler.Between(44, 56)},
                          {"pairs", sampler.Between(1, 2)},
                          {"wrong-bit", sampler.OneIn(2)}};
       }},
      {"ascon", 1,
       [](Sampler& sampler) {
         return Arguments{{"rounds", sampler.Scaled(100, 230) / 100},
                          {"known", sampler.Between(100, 124)},
                          {"words", sampler.Between(1, 5)},
                          {"wrong-bit", sampler.OneIn(2)}};
       }},
  };
  return sources;
}

// Those for solvers that know of bounds.
const std::vector<Source>& BoundSources() {
  static const std::vector<Source> sources = {
      {"knf", 3,
       [](Sampler& sampler) {
         return Arguments{{"variables", sampler.Scaled(1, 22)},
                          {"bounds", sampler.Between(1, sampler.OneIn(2) != 0 ? 2 : 6)}};
       }},
      {"wcnf", 3,
       [](Sampler& sampler) {
         const uint64_t variables = sampler.Scaled(1, 20);
         return Arguments{{"variables", variables},
                          {"soft", sampler.Between(0, 4 * variables)},
                          {"bounds", sampler.OneIn(3) != 0 ? sampler.Between(1, 2) : 0}};
       }},
      {"distance", 4,
       [](Sampler& sampler) {
         Arguments arguments = ErrorArguments(sampler, 40);
         arguments.insert({{"heaviest", sampler.OneIn(3) != 0 ? sampler.Between(2, 20) : 1},
                           {"minimize", sampler.OneIn(2)}});
         return arguments;
       }},
      {"distance", 5, DenseCodeArguments},
      {"counter", 3,
       [](Sampler& sampler) {
         Arguments arguments = ErrorArguments(sampler, 36);
         arguments.insert({{"totalizer", sampler.OneIn(2)},
                           {"both-ways", sampler.OneIn(2)},
                           {"shuffled", sampler.OneIn(2)}});
         return arguments;
       }},
  };
  return sources;
}

// Without `wanted` families, it draws from `usual`.
const Source& DrawSource(const std::vector<std::string>& wanted, const std::vector<Source>& usual,
                         Random& random) {
  std::vector<const Source*> lots;
  for (const std::vector<Source>* group : {&Sources(), &BoundSources()}) {
    for (const Source& source : *group) {
      if (wanted.empty() ? group == &usual : std::ranges::count(wanted, source.family) > 0) {
        lots.insert(lots.end(), source.weight, &source);
      }
    }
  }
  return *random.Pick(lots);
}

// Near misses, which tell sound reasoning from reasoning that is right only on the whole family.
void Perturb(Instance& instance, Random& random) {
  EditableClauses clauses = Editable(instance.clauses);
  for (uint64_t left = random.Between(1, 3); left > 0 && !clauses.empty(); --left) {
    std::swap(clauses[random.Below(clauses.size())], clauses.back());
    if (random.Coin() || clauses.back().empty()) {
      clauses.pop_back();
    } else if (random.OneIn(3)) {
      clauses.push_back({RandomSparseLineral(1, instance.variable_count, random)});
    } else {
      clauses.back().front() = !clauses.back().front();
    }
  }
  instance.clauses = Packed(clauses);
  instance.answer = Verdict::kUnknown;
}

void AddFalseClause(Instance& instance, Random& random) {
  instance.clauses.Add(ClauseOf(std::vector<Lineral>(random.Below(3), Constant(false))));
  instance.answer = Verdict::kUnsatisfiable;
}

// Within two of the end of a word or vector, since a row may also hold a sign.
Variable BoundaryAbove(Variable variable_count, Random& random) {
  auto boundary = random.Pick<Variable>({32, 64, 64, 64, 64, 128, 128, 192, 256, 512});
  while (boundary - 2 < variable_count) boundary += 64;
  return boundary - 2 + static_cast<Variable>(random.Below(4));
}

void Bend(DrawnInstance& drawn, bool for_clausal_solvers, Random& random) {
  Instance& instance = drawn.instance;
  const auto sometimes = [&](uint64_t rarity, const char* change) {
    const bool now = random.OneIn(rarity);
    if (now) drawn.origin += std::string(", ") + change;
    return now;
  };
  const bool structured = instance.answer != Verdict::kUnknown;
  if (sometimes(structured ? 2 : 8, "perturbed")) Perturb(instance, random);
  if (sometimes(150, "with a false clause")) AddFalseClause(instance, random);
  // The changes below keep the answer, so it is carried over to formulas too large to decide.
  if (instance.answer == Verdict::kUnknown) {
    instance.answer = SolveByBruteForce(instance, kCheapBruteForce).verdict;
  }
  if (!for_clausal_solvers && sometimes(6, "padded"))
    Pad(instance, BoundaryAbove(instance.variable_count, random), random);
  if (sometimes(8, "variables changed")) {
    const Variable most = std::min<Variable>(instance.variable_count, for_clausal_solvers ? 3 : 30);
    ChangeVariables(instance, random.Between(1, most), random);
  }
  if (sometimes(8, "bases changed")) ChangeClauseBases(instance, random);
  if (sometimes(6, "with redundancy")) AddRedundancy(instance, random);
  if (sometimes(3, "renamed")) {
    const Variable count = instance.variable_count;
    Rename(instance, random.OneIn(3) ? BoundaryAbove(count, random) : count, random);
  }
  if (sometimes(3, "shuffled")) Shuffle(instance, random);
  if (random.OneIn(4)) instance.x_lines = !instance.x_lines;
}

bool DrawsSystem(const DrawSettings& settings, Random& random) {
  constexpr uint64_t kRunsPerSystem = 8;
  if (settings.families.empty()) return settings.with_systems && random.OneIn(kRunsPerSystem);
  return random.Below(settings.families.size()) <
         static_cast<uint64_t>(std::ranges::count(settings.families, kSystemFamily));
}

DrawnInstance DrawAnyInstance(const DrawSettings& settings, Random& random) {
  // A stream of its own leaves the formulas of a seed as they are.
  Random own(Random(random).Next());
  if (DrawsSystem(settings, own)) {
    random.Next();
    const auto most =
        static_cast<Variable>(std::min(settings.max_variables, 3 + settings.size / 5));
    Instance instance = InstanceOf(DrawSystem(most, own));
    const std::string origin = "polynomials for " + std::string(NameOf(instance.system->spelling));
    return {std::move(instance), kSystemFamily, origin};
  }
  constexpr uint64_t kRunsPerBound = 4;
  const bool has_bound = settings.with_weights && own.OneIn(kRunsPerBound);
  const Source& source =
      DrawSource(settings.families, has_bound ? BoundSources() : Sources(), random);
  const bool is_dense =
      source.family == "dense" || source.family == "restricted" || source.family == "quadratic";
  Sampler sampler(settings.for_clausal_solvers && is_dense ? settings.size / 2 : settings.size,
                  random);
  const Arguments arguments = source.draw(sampler);
  const uint64_t seed = random.Below(1'000'000'000);
  // Sources only draw arguments that their families accept.
  DrawnInstance drawn = {Generate(source.family, arguments, seed).value(), source.family,
                         Recipe(*FindFamily(source.family).value(), arguments, seed)};
  Bend(drawn, settings.for_clausal_solvers, random);
  return drawn;
}

}  // namespace

bool HasWeights(const std::string& family) {
  return family == "knf" || family == "wcnf" || family == "distance";
}

absl::StatusOr<DrawnInstance> DrawInstance(const DrawSettings& settings, Random& random) {
  constexpr int kMaxAttempts = 5000;
  for (int attempt = 0; attempt < kMaxAttempts; ++attempt) {
    DrawnInstance drawn = DrawAnyInstance(settings, random);
    if (drawn.instance.variable_count <= settings.max_variables) return drawn;
  }
  return absl::InvalidArgumentError("these families have hardly any formula with so few variables");
}

}  // namespace xnfkit::fuzz
