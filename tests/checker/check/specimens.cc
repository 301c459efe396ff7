#include "tests/checker/check/specimens.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "formats/formula_writer.h"
#include "formats/proof_writer.h"

namespace xnfkit::testing {
namespace {

// Leaves room for the clauses that an embedding adds.
constexpr ClauseId kFirstLemma = 1001;
constexpr Variable kPaddingCount = 150;
constexpr Variable kFirstPadding = 500;

bool IsClausal(ProofFormat format) {
  return format == ProofFormat::kLrat || format == ProofFormat::kLratBinary;
}

// Splits on random linerals until propagation finds a conflict.
class Prover {
 public:
  Prover(Specimen& specimen, Variable variables, bool plain, Random& random)
      : specimen_(specimen),
        state_(specimen),
        variables_(variables),
        plain_(plain),
        random_(random) {}

  ClauseId Derive(const Words& lemma) {
    std::vector<int64_t> helpers;
    std::vector<int64_t> hints;
    for (Points points; (points = FindHints(state_, lemma, hints)).any(); hints.clear()) {
      const PackedLineral split = RandomLineral(variables_, plain_, random_);
      if (2 * (points & Falsifying({split})).count() != points.count()) continue;
      Words branch = lemma;
      branch.push_back(split);
      helpers.push_back(static_cast<int64_t>(Derive(branch)));
    }
    const ClauseId id = Add(lemma, hints);
    if (!helpers.empty() && !lemma.empty()) {
      specimen_.proof.push_back({0, {}, helpers});
      for (const int64_t helper : helpers) state_.clauses.erase(helper);
    }
    return id;
  }

  // Adds `lemma` if it is RAT on its first literal.
  void TryRat(const Words& lemma) {
    std::vector<int64_t> hints;
    const Points shared = FindHints(state_, lemma, hints);
    for (auto [id, clause] : state_.clauses) {
      if (shared.none() || std::erase(clause, lemma[0] ^ 1) == 0) continue;
      hints.push_back(-static_cast<int64_t>(id));
      if (FindHints(state_, clause, hints, shared).any()) return;
    }
    Add(lemma, hints);
  }

  bool Implies(const Words& lemma) const {
    Points points = state_.fitting_units & Falsifying(lemma);
    for (const auto& [id, clause] : state_.clauses) points &= ~Falsifying(clause);
    return points.none();
  }

 private:
  ClauseId Add(const Words& lemma, const std::vector<int64_t>& hints) {
    specimen_.proof.push_back({next_id_, lemma, hints});
    state_.Add(next_id_, lemma);
    return next_id_++;
  }

  Specimen& specimen_;
  ReferenceState state_;
  Variable variables_;
  bool plain_;
  Random& random_;
  ClauseId next_id_ = kFirstLemma;
};

void MutateClause(Words& clause, bool plain, Random& random) {
  PackedLineral* lineral = Pick(clause, random);
  const uint64_t choice = lineral == nullptr ? 0 : random() % 5;
  if (choice == 0) {
    clause.push_back(RandomLineral(kReferenceVariables, plain, random));
  } else if (choice == 1) {
    *lineral = RandomLineral(kReferenceVariables, plain, random);
  } else if (choice == 2) {
    clause.erase(clause.begin() + (lineral - clause.data()));
  } else {
    *lineral ^= 1;
  }
}

int64_t RandomId(const Specimen& specimen, Random& random) {
  return static_cast<int64_t>(random() % 2 == 0 ? 1 + random() % specimen.formula.size()
                                                : kFirstLemma + random() % specimen.proof.size());
}

void MutateIds(std::vector<int64_t>& ids, int64_t other_id, Random& random) {
  int64_t* id = Pick(ids, random);
  const uint64_t choice = id == nullptr ? 0 : random() % 5;
  const auto place = ids.begin() + (id == nullptr ? 0 : id - ids.data());
  if (choice == 0) ids.insert(place, other_id);
  if (choice == 1) ids.erase(place);
  if (choice == 2) std::swap(*id, *Pick(ids, random));
  if (choice == 3) *id = *id < 0 ? -other_id : other_id;
  if (choice == 4) ids.insert(place, int64_t{*Pick(ids, random)});
}

Lineral EmbedLineral(PackedLineral word, Embedding embedding, bool padded) {
  Lineral lineral{{}, word % 2 == 1};
  for (Variable variable = 1; variable <= kReferenceVariables; ++variable) {
    if ((word >> variable & 1) == 0) continue;
    if (embedding == Embedding::kSums) {
      for (Variable i = 0; i < 20; ++i) lineral.variables.push_back(16 * variable + i);
    } else if (embedding == Embedding::kShifted) {
      lineral.variables.push_back(kMaxPackedVariable + variable);
    } else {
      const bool spread =
          embedding == Embedding::kSpread ||
          (embedding == Embedding::kPartlySpread && variable == kReferenceVariables);
      lineral.variables.push_back(spread ? variable * 250'000'000 : variable);
    }
  }
  Random padding(word);
  for (int i = 0; padded && word > 1 && i < 9; ++i) {
    lineral.variables.push_back(kFirstPadding + padding() % kPaddingCount);
  }
  NormalizeVariables(lineral.variables);
  return lineral;
}

void WriteClausalProof(const Specimen& specimen, Embedding embedding, Output& output) {
  const auto writer = MakeClausalProofWriter(output, specimen.format);
  for (const PlainStep& step : specimen.proof) {
    std::vector<int32_t> literals;
    for (const LineralView literal : Embed(step.clause, embedding)) {
      literals.push_back(static_cast<int32_t>(literal.variables[0]) * (literal.negated ? -1 : 1));
    }
    if (step.id != 0) writer->Add(step.id, literals, step.ids);
    for (const int64_t id : step.id == 0 ? step.ids : std::vector<int64_t>())
      writer->Delete(id, {});
  }
  writer->Flush();
  output.Close().IgnoreError();
}

void WriteParityProof(const Specimen& specimen, Embedding embedding, bool padded, Output& output) {
  const auto writer = MakeProofWriter(output, specimen.format, std::nullopt);
  for (const PlainStep& step : specimen.proof) {
    const std::vector<ClauseId> ids(step.ids.begin(), step.ids.end());
    if (step.id == 0) {
      writer->Delete(ids);
    } else if (embedding == Embedding::kAsIs) {
      writer->AddPacked(step.id, step.clause, ids);
    } else {
      writer->Add(step.id, Embed(step.clause, embedding, padded), ids);
    }
  }
  output.Close().IgnoreError();
}

}  // namespace

Points FindHints(const ReferenceState& state, const Words& assumed_false,
                 std::vector<int64_t>& hints, Points points) {
  points &= state.fitting_units & Falsifying(assumed_false);
  for (Points before; points != before;) {
    before = points;
    for (const auto& [id, clause] : state.clauses) {
      const Points excluded = points & Falsifying(clause);
      if (excluded.none() || 2 * excluded.count() < points.count()) continue;
      hints.push_back(static_cast<int64_t>(id));
      points ^= excluded;
    }
  }
  return points;
}

PackedLineral RandomLineral(Variable variables, bool plain, Random& random) {
  if (plain) return PackedLineral{2} << random() % variables | random() % 2;
  return random() % (PackedLineral{2} << variables);
}

std::vector<Words> RandomClauses(Variable variables, bool plain, Random& random) {
  std::vector<Words> clauses(1 + random() % (size_t{3} * variables));
  for (Words& clause : clauses) {
    clause.resize(random() % 12 == 0 ? 1 : 2 + random() % 2);
    for (PackedLineral& lineral : clause) lineral = RandomLineral(variables, plain, random);
  }
  return clauses;
}

void ProveGoals(Specimen& specimen, const std::vector<Words>& goals, Variable variables,
                Random& random) {
  const bool plain = IsClausal(specimen.format);
  Prover prover(specimen, variables, plain, random);
  for (int i = 0; plain && i < 6; ++i) {
    Words lemma(1 + random() % 2);
    for (PackedLineral& lineral : lemma) lineral = RandomLineral(variables, plain, random);
    prover.TryRat(lemma);
  }
  for (const Words& goal : goals) {
    if (prover.Implies(goal)) prover.Derive(goal);
  }
}

Specimen RandomSpecimen(ProofFormat format, Random& random) {
  Specimen specimen{format, {}, {}};
  const auto variables = static_cast<Variable>(3 + random() % 5);
  const bool plain_proof = IsClausal(format) || random() % 8 == 0;
  const bool plain_formula = plain_proof || random() % 4 == 0;
  const size_t width = 2 + random() % 2;
  while (Satisfiable(specimen.formula)) {
    Words& clause = specimen.formula.emplace_back(random() % 12 == 0 ? 1 : width);
    for (PackedLineral& lineral : clause) lineral = RandomLineral(variables, plain_formula, random);
  }
  // One variable more than the formula has, for definitions and needless splits.
  Prover prover(specimen, variables + 1, plain_proof, random);
  for (int i = 0; IsClausal(format) && i < 6; ++i) {
    const PackedLineral fresh = PackedLineral{2} << variables | random() % 2;
    prover.TryRat({i % 3 == 2 ? RandomLineral(variables, true, random) : fresh,
                   RandomLineral(variables, true, random)});
  }
  prover.Derive({});
  return specimen;
}

Specimen RandomCircuitSpecimen(ProofFormat format, Random& random) {
  Specimen specimen{format, {}, {}};
  const auto literal = [&random] { return RandomLineral(kReferenceVariables, true, random); };
  for (size_t count = 1 + random() % 4; count > 0; --count) {
    PackedLineral sum = 0;
    for (size_t terms = 2 + random() % 4; terms > 0; --terms) sum ^= literal();
    specimen.formula.push_back({sum});
  }
  while (Satisfiable(specimen.formula))
    specimen.formula.push_back({literal(), literal(), literal()});
  Prover(specimen, kReferenceVariables, true, random).Derive({});
  return specimen;
}

void ShuffleIds(Specimen& specimen, Random& random) {
  std::map<ClauseId, ClauseId> renamed;
  std::set<ClauseId> live;
  for (ClauseId id = 1; id <= specimen.formula.size(); ++id) live.insert(renamed[id] = id);
  for (PlainStep& step : specimen.proof) {
    for (int64_t& id : step.ids) {
      id = static_cast<int64_t>(renamed.at(std::abs(id))) * (id < 0 ? -1 : 1);
      if (step.id == 0) live.erase(id);
    }
    if (step.id == 0) continue;
    ClauseId id = kFirstLemma + random() % 8;
    while (!live.insert(id).second) ++id;
    step.id = renamed[step.id] = id;
  }
}

void Mutate(Specimen& specimen, Random& random) {
  if (specimen.proof.empty()) return;
  const bool plain = IsClausal(specimen.format);
  const auto step = specimen.proof.begin() + static_cast<int>(random() % specimen.proof.size());
  const uint64_t choice = random() % 14;
  if (choice == 12 && random() % 2 == 0) {
    Pick(specimen.formula, random)->clear();
  } else if (choice == 13 && step->id != 0 && specimen.format != ProofFormat::kTrace) {
    step->id = static_cast<ClauseId>(RandomId(specimen, random));
    if (random() % 2 == 0) specimen.proof.insert(step, {0, {}, {static_cast<int64_t>(step->id)}});
  } else if (choice < 2) {
    MutateClause(*Pick(specimen.formula, random), plain, random);
  } else if (choice < 5 && step->id != 0) {
    MutateClause(step->clause, plain, random);
  } else if (choice == 5) {
    specimen.proof.erase(step);
  } else if (choice == 6) {
    specimen.proof.insert(step, {0, {}, {RandomId(specimen, random)}});
  } else if (choice == 7 && step->id > kFirstLemma && specimen.format != ProofFormat::kTrace) {
    --step->id;
  } else {
    MutateIds(step->ids, RandomId(specimen, random), random);
  }
}

Clause Embed(const Words& words, Embedding embedding, bool padded) {
  Clause clause;
  for (const PackedLineral word : words) clause.Add(EmbedLineral(word, embedding, padded));
  return clause;
}

Files Write(const Specimen& specimen, Embedding embedding) {
  const bool clausal = IsClausal(specimen.format);
  const bool trace = specimen.format == ProofFormat::kTrace;
  if (clausal && embedding == Embedding::kSums) embedding = Embedding::kAsIs;
  const bool padded = trace && embedding == Embedding::kSums;
  ClauseList clauses;
  for (const Words& clause : specimen.formula) clauses.Add(Embed(clause, embedding, padded));
  // The last padding variable is 0, and each of the others equals the next.
  for (Variable i = 0; padded && i < kPaddingCount; ++i) {
    Lineral unit{{kFirstPadding + i}, true};
    if (i + 1 < kPaddingCount) unit.variables.push_back(kFirstPadding + i + 1);
    Clause clause;
    clause.Add(unit);
    clauses.Add(clause);
  }

  Files files;
  const auto formula = Output::ToString(&files.formula);
  WriteFormula(*formula, kMaxVariable, clauses);
  formula->Close().IgnoreError();
  const auto proof = Output::ToString(&files.proof, {.compress = trace});
  if (clausal) {
    WriteClausalProof(specimen, embedding, *proof);
  } else {
    WriteParityProof(specimen, embedding, padded, *proof);
  }
  return files;
}

absl::StatusOr<check::Report> CheckFiles(const Files& files, const check::Options& options) {
  return check::CheckProof(*Input::FromBytes("formula", files.formula),
                           *Input::FromBytes("proof", files.proof), options);
}

}  // namespace xnfkit::testing
