#include "tests/checker/check/extended_specimens.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "common/text.h"
#include "formats/formula_writer.h"
#include "formats/proof_writer.h"

namespace xnfkit::testing {
namespace {

// A multiplier, or a weight of the formula.
constexpr uint64_t kLargeNumber = uint64_t{1} << 56;

// Inserts, erases, swaps or replaces an item.
template <typename Item>
void MutateList(std::vector<Item>& items, Item other, Random& random) {
  const uint64_t choice = items.empty() ? 0 : random() % 5;
  if (choice == 0) {
    items.insert(items.begin() + static_cast<int>(random() % (items.size() + 1)), other);
    return;
  }
  const auto place = items.begin() + static_cast<int>(random() % items.size());
  if (choice == 1) items.erase(place);
  if (choice == 2) std::swap(*place, *Pick(items, random));
  if (choice >= 3) *place = other;
}

uint64_t NumberNear(uint64_t number, uint64_t large, Random& random) {
  const uint64_t choice = random() % 12;
  if (choice == 0) return large;
  if (choice == 1) return random() % 8;
  const uint64_t distance = 1 + choice / 8;
  return choice % 2 == 0 && number >= distance ? number - distance
                                               : std::min(number, large - distance) + distance;
}

void MutateLinerals(Words& linerals, Random& random) {
  if (!linerals.empty() && random() % 3 == 0) {
    *Pick(linerals, random) ^= 1;
  } else {
    MutateList(linerals, RandomLineral(kReferenceVariables, random() % 4 != 0, random), random);
  }
}

void MutateBound(WordBound& bound, Random& random) {
  const uint64_t choice = bound.linerals.empty() ? 0 : random() % 3;
  if (choice == 2) {
    MutateLinerals(bound.linerals, random);
    bound.weights.resize(bound.linerals.size(), 1);
    return;
  }
  Exact& number = choice == 0 ? bound.at_least : *Pick(bound.weights, random);
  number = NumberNear(static_cast<uint64_t>(number), kLargeNumber, random);
}

void MutateFormula(ExtendedSpecimen& specimen, Random& random) {
  const uint64_t choice = random() % 4;
  if (choice < 2 && specimen.objective && !specimen.objective->empty()) {
    SoftClause& soft = *Pick(*specimen.objective, random);
    if (choice == 0) MutateLinerals(soft.clause, random);
    if (choice == 1) soft.weight = NumberNear(soft.weight, kLargeNumber, random);
  } else if (choice < 3 && !specimen.bounds.empty()) {
    MutateBound(*Pick(specimen.bounds, random), random);
  } else if (!specimen.clauses.empty()) {
    MutateLinerals(*Pick(specimen.clauses, random), random);
  }
}

void MutateNumbers(RuleStep& step, Random& random) {
  if (step.numbers.empty() || random() % 8 == 0) {
    MutateList<uint64_t>(step.numbers, random() % 4, random);
  } else {
    uint64_t& number = *Pick(step.numbers, random);
    number = NumberNear(number, step.rule == 't' ? kLargeNumber : UINT64_MAX, random);
  }
}

Formula EmbedFormula(const ExtendedSpecimen& specimen, Embedding embedding) {
  Formula formula;
  formula.summary.variable_count = kMaxVariable;
  for (const Words& clause : specimen.clauses) formula.clauses.Add(Embed(clause, embedding));
  for (const WordBound& bound : specimen.bounds) {
    formula.bounds.push_back({Embed(bound.linerals, embedding),
                              {bound.weights.begin(), bound.weights.end()},
                              static_cast<Weight>(bound.at_least)});
  }
  if (!specimen.objective) return formula;
  Objective& objective = formula.objective.emplace();
  for (const SoftClause& soft : *specimen.objective) {
    objective.clauses.Add(Embed(soft.clause, embedding));
    objective.weights.push_back(soft.weight);
  }
  return formula;
}

void WriteSteps(const ExtendedSpecimen& specimen, Embedding embedding, Output& output) {
  const auto writer =
      MakeProofWriter(output, specimen.format, std::nullopt, nullptr, /*is_extended=*/true);
  for (const RuleStep& step : specimen.proof) {
    const Clause linerals = Embed(step.linerals, embedding);
    if (step.rule == 'd') {
      writer->Delete(step.ids);
    } else if (step.rule != 'a') {
      writer->AddExtended(step.id,
                          {static_cast<ExtendedRule>(step.rule), linerals, step.ids, step.numbers});
    } else if (embedding == Embedding::kAsIs) {
      writer->AddPacked(step.id, step.linerals, step.ids);
    } else {
      writer->Add(step.id, linerals, step.ids);
    }
  }
  output.Close().IgnoreError();
}

}  // namespace

void Mutate(ExtendedSpecimen& specimen, Random& random) {
  if (specimen.proof.empty()) return;
  ClauseId last_id = specimen.clauses.size();
  for (const RuleStep& step : specimen.proof) last_id = std::max(last_id, step.id);
  const ClauseId other_id = 1 + random() % (last_id + 1);
  const auto step = specimen.proof.begin() + static_cast<int>(random() % specimen.proof.size());
  const bool is_extended = step->rule != 'a' && step->rule != 'd';
  const uint64_t choice = random() % 20;
  if (choice < 3) {
    MutateFormula(specimen, random);
  } else if (choice == 3) {
    specimen.proof.erase(step);
  } else if (choice == 4 || step->rule == 'd') {
    specimen.proof.insert(step, {.rule = 'd', .ids = {other_id}});
  } else if (choice == 5 && specimen.format != ProofFormat::kTrace) {
    step->id = other_id;
    if (random() % 2 == 0) specimen.proof.insert(step, {.rule = 'd', .ids = {other_id}});
  } else if (choice == 6 && is_extended && step->rule != 't') {
    step->rule = std::string_view("kfrl")[random() % 4];
  } else if (choice < 10) {
    MutateLinerals(step->linerals, random);
  } else if (choice < 12 || !is_extended) {
    MutateList(step->ids, other_id, random);
  } else {
    MutateNumbers(*step, random);
  }
}

ExtendedFiles Write(const ExtendedSpecimen& specimen, Embedding embedding) {
  if (embedding == Embedding::kSums) embedding = Embedding::kAsIs;
  ExtendedFiles files;
  const auto formula = Output::ToString(&files.formula);
  WriteFormula(*formula, EmbedFormula(specimen, embedding));
  formula->Close().IgnoreError();
  WriteSteps(specimen, embedding,
             *Output::ToString(&files.proof, {.compress = specimen.format == ProofFormat::kTrace}));
  const std::optional<Optimum> optimum = specimen.objective ? FindOptimum(specimen) : std::nullopt;
  if (!optimum) return files;
  Words literals;
  for (Variable i = 1; i <= kReferenceVariables; ++i) {
    literals.push_back(PackedLineral{1} << i | (~optimum->model >> i & 1));
  }
  files.model = Concat("o ", optimum->cost, "\ns SATISFIABLE\nv ",
                       ToText(Embed(literals, embedding)), " 0\n");
  return files;
}

std::string TextOf(ExtendedSpecimen specimen) {
  specimen.format = ProofFormat::kLrup;
  const ExtendedFiles files = Write(specimen, Embedding::kAsIs);
  return files.formula + files.proof + files.model;
}

std::string ExpectedVerdict(const ExtendedSpecimen& specimen, bool strict) {
  const auto [complete, limit] = JudgeExtended(specimen, strict);
  if (complete && !limit) return "s VERIFIED UNSAT\n";
  const std::optional<Optimum> optimum = complete ? FindOptimum(specimen) : std::nullopt;
  if (!optimum) return "s NOT VERIFIED\n";
  if (limit == optimum->cost) return Concat("s VERIFIED OPTIMUM ", *limit, "\n");
  return Concat("s VERIFIED BOUNDS ", *limit, " ", optimum->cost, "\n");
}

bool ShowsNothingFalse(const ExtendedSpecimen& specimen) {
  const auto [complete, limit] = JudgeExtended(specimen, /*strict=*/false);
  const std::optional<Optimum> optimum = FindOptimum(specimen);
  return !complete || !optimum || (limit && *limit <= optimum->cost);
}

}  // namespace xnfkit::testing
