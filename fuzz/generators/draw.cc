#include "fuzz/generators/draw.h"

#include <algorithm>

#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/families.h"
#include "fuzz/generators/transforms.h"

namespace xnfkit::fuzz {
namespace {

// Deciding this many variables costs less than starting a process.
constexpr size_t kCheapBruteForce = 14;

class Dice {
 public:
  Dice(uint64_t size, Random& random) : random_(random), size_(random.Between(0, size)) {}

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
Arguments RandomArguments(Dice& dice, const std::vector<uint64_t>& largest) {
  const uint64_t width = dice.Between(2, dice.OneIn(2) != 0 ? 3 : 5);
  return {{"variables", dice.Scaled(3, largest[width - 2])},
          {"width", width},
          {"planted", dice.OneIn(6)}};
}

Arguments GraphArguments(Dice& dice, uint64_t max_degree, uint64_t largest_edge_count) {
  const uint64_t degree = dice.Between(2, max_degree);
  const uint64_t vertices =
      std::max(degree + 1, 2 * dice.Scaled(3, largest_edge_count) / degree) + dice.OneIn(2);
  return {{"vertices", vertices + vertices * degree % 2}, {"degree", degree}};
}

struct Source {
  std::string family;
  uint64_t weight;
  // Braced lists are evaluated in order, so they may draw several times.
  Arguments (*draw)(Dice&);
};

const std::vector<Source>& Sources() {
  static const std::vector<Source> sources = {
      {"mixed", 12,
       [](Dice& dice) {
         return Arguments{{"variables", dice.Scaled(1, 40)}};
       }},
      {"dense", 8,
       [](Dice& dice) {
         return RandomArguments(dice, {22, 17, 14, 12});
       }},
      {"sparse", 8,
       [](Dice& dice) {
         Arguments arguments = RandomArguments(dice, {34, 22, 17, 14});
         arguments["terms"] = dice.Between(2, 3);
         return arguments;
       }},
      {"restricted", 3,
       [](Dice& dice) {
         return RandomArguments(dice, {34, 28, 24, 20});
       }},
      {"cnf", 5,
       [](Dice& dice) {
         return RandomArguments(dice, {200, 80, 36, 22});
       }},
      {"cnf-xor", 4,
       [](Dice& dice) {
         Arguments arguments = RandomArguments(dice, {80, 56, 32, 22});
         arguments["terms"] = dice.Between(2, 7);
         return arguments;
       }},
      {"easy-cnf", 1,
       [](Dice& dice) {
         return Arguments{{"variables", dice.Scaled(1, 300)}};
       }},
      {"pebbling", 1,
       [](Dice& dice) {
         return Arguments{{"height", dice.Scaled(0, 12)},
                          {"lift", dice.Between(1, 4)},
                          {"planted", dice.OneIn(4)}};
       }},
      {"tseitin", 3,
       [](Dice& dice) {
         Arguments arguments = GraphArguments(dice, dice.Scaled(4, 7), 36);
         arguments.insert({{"keep-xors", dice.OneIn(5)}, {"planted", dice.OneIn(3)}});
         return arguments;
       }},
      {"matching", 2, [](Dice& dice) { return GraphArguments(dice, 6, 50); }},
      {"pigeonhole", 1,
       [](Dice& dice) {
         return Arguments{{"holes", dice.Scaled(2, 6)}, {"planted", dice.OneIn(3)}};
       }},
      {"miter", 1,
       [](Dice& dice) {
         return Arguments{{"bits", dice.Scaled(2, 4)},
                          {"keep-xors", dice.OneIn(2)},
                          {"wrong-bit", dice.OneIn(3)}};
       }},
      {"quadratic", 3,
       [](Dice& dice) {
         const uint64_t unknowns = dice.Scaled(2, 13);
         return Arguments{{"variables", unknowns},
                          {"equations", dice.Between(unknowns, 2 * unknowns)},
                          {"wrong-bit", dice.OneIn(2)}};
       }},
      {"bivium", 1,
       [](Dice& dice) {
         return Arguments{{"known", dice.Scaled(170, 90)},
                          {"steps", dice.Scaled(10, 130)},
                          {"wrong-bit", dice.OneIn(2)}};
       }},
      {"simon", 1,
       [](Dice& dice) {
         return Arguments{{"rounds", dice.Scaled(3, 7)},
                          {"known", dice.Between(44, 56)},
                          {"pairs", dice.Between(1, 2)},
                          {"wrong-bit", dice.OneIn(2)}};
       }},
      {"ascon", 1,
       [](Dice& dice) {
         return Arguments{{"rounds", dice.Scaled(100, 230) / 100},
                          {"known", dice.Between(100, 124)},
                          {"words", dice.Between(1, 5)},
                          {"wrong-bit", dice.OneIn(2)}};
       }},
  };
  return sources;
}

const Source& DrawSource(const std::vector<std::string>& wanted, Random& random) {
  std::vector<const Source*> lots;
  for (const Source& source : Sources()) {
    if (wanted.empty() || std::ranges::find(wanted, source.family) != wanted.end()) {
      lots.insert(lots.end(), source.weight, &source);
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
    instance.answer = BruteForce(instance.clauses, kCheapBruteForce);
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

DrawnInstance DrawAnyInstance(const DrawSettings& settings, Random& random) {
  const Source& source = DrawSource(settings.families, random);
  const bool is_dense =
      source.family == "dense" || source.family == "restricted" || source.family == "quadratic";
  Dice dice(settings.for_clausal_solvers && is_dense ? settings.size / 2 : settings.size, random);
  const Arguments arguments = source.draw(dice);
  const uint64_t seed = random.Below(1'000'000'000);
  // Sources only draw arguments that their families accept.
  DrawnInstance drawn = {Generate(source.family, arguments, seed).value(), source.family,
                         Recipe(*FindFamily(source.family).value(), arguments, seed)};
  Bend(drawn, settings.for_clausal_solvers, random);
  return drawn;
}

}  // namespace

absl::StatusOr<DrawnInstance> DrawInstance(const DrawSettings& settings, Random& random) {
  constexpr int kMaxAttempts = 5000;
  for (int attempt = 0; attempt < kMaxAttempts; ++attempt) {
    DrawnInstance drawn = DrawAnyInstance(settings, random);
    if (drawn.instance.variable_count <= settings.max_variables) return drawn;
  }
  return absl::InvalidArgumentError("these families have hardly any formula with so few variables");
}

}  // namespace xnfkit::fuzz
