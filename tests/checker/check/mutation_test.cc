// The checker against the naive reference, on valid proofs and on damaged ones.
#include <gtest/gtest.h>

#include <array>
#include <iostream>
#include <map>

#include "checker/check/kernel/shortcuts/quick_algebra.h"
#include "tests/checker/check/claims.h"
#include "tests/checker/check/specimens.h"

namespace xnfkit::testing {
namespace {

constexpr std::array kFormats = {ProofFormat::kTrace, ProofFormat::kLrup, ProofFormat::kLrupBinary,
                                 ProofFormat::kLrat, ProofFormat::kLratBinary};

bool Verified(const Files& files, const check::Options& options = {}) {
  const absl::StatusOr<check::Report> report = CheckFiles(files, options);
  EXPECT_TRUE(report.ok()) << report.status();
  return report.ok() && report->verified();
}

// Absent if the stream is damaged.
std::optional<std::string> Decompress(const std::string& bytes) {
  const auto input = Input::FromBytes("", bytes);
  std::string content;
  for (std::string_view part = input->Peek(); !part.empty(); part = input->Peek()) {
    content += part;
    input->Skip(part.size());
  }
  return input->status().ok() ? std::optional(content) : std::nullopt;
}

std::string AsText(Specimen specimen) {
  const bool has_rat =
      specimen.format == ProofFormat::kLrat || specimen.format == ProofFormat::kLratBinary;
  specimen.format = has_rat ? ProofFormat::kLrat : ProofFormat::kLrup;
  const Files files = Write(specimen, Embedding::kAsIs);
  return files.formula + files.proof;
}

Specimen LongSpecimen(ProofFormat format) {
  Random random(7);
  Specimen specimen;
  while (specimen.proof.size() < 12) specimen = RandomSpecimen(format, random);
  return specimen;
}

// The first is what users get. The others send small proofs down the paths meant for large ones.
std::array<check::SparseTuning, 4> Tunings() {
  const check::SparseTuning eager = {.long_lineral = 0,
                                     .long_run = 1,
                                     .min_newly_defined = 0,
                                     .free_columns_divisor = SIZE_MAX,
                                     .all_columns_divisor = SIZE_MAX};
  std::array<check::SparseTuning, 4> tunings = {check::SparseTuning(), eager, eager, eager};
  tunings[1].unit_visits_per_hint = 1;
  tunings[2].max_value_pause = 0;
  tunings[2].few_hints = 0;
  tunings[2].max_table_rows = 8;
  tunings[2].large_batch = 0;
  tunings[2].dense_bits_per_entry = 1;
  tunings[3].large_batch = 3;
  tunings[3].max_value_pause = 0;
  tunings[3].long_lineral = 1000;
  tunings[3].max_table_blocks = 0;
  return tunings;
}

TEST(Mutation, AgreesWithTheReference) {
  constexpr size_t kMutantsPerProof = 20;
  const size_t mutant_count = CaseCount(6000);
  size_t accepted = 0;
  size_t satisfiable = 0;
  check::SparsePathCounts paths;
  for (size_t seed = 0; seed < mutant_count / kMutantsPerProof; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool is_circuit = seed % 6 == 0;
    Specimen valid = is_circuit ? RandomCircuitSpecimen(kFormats[seed / 6 % 2], random)
                                : RandomSpecimen(kFormats[seed % kFormats.size()], random);
    const auto embedding =
        is_circuit ? Embedding::kShifted : static_cast<Embedding>(random() % kEmbeddingCount);
    ASSERT_TRUE(ReferenceAccepts(valid, true));
    ASSERT_TRUE(Verified(Write(valid, embedding), {.strict = true, .format = std::nullopt}));
    if (valid.format != ProofFormat::kTrace && random() % 4 == 0) {
      ShuffleIds(valid, random);
      ASSERT_TRUE(ReferenceAccepts(valid, false));
      ASSERT_TRUE(Verified(Write(valid, embedding), {.format = valid.format})) << AsText(valid);
    }

    for (size_t i = 0; i < kMutantsPerProof; ++i) {
      Specimen mutant = valid;
      for (size_t changes = 1 + i % 3 / 2; changes > 0; --changes) Mutate(mutant, random);
      const bool strict = i % 2 == 1;
      check::SparseTuning tuning = Tunings()[i / 2 % Tunings().size()];
      tuning.counts = &paths;
      const bool verified =
          Verified(Write(mutant, embedding),
                   {.strict = strict, .format = valid.format, .explain = true, .tuning = tuning});
      ASSERT_EQ(verified, ReferenceAccepts(mutant, strict)) << AsText(mutant) << strict;
      ASSERT_FALSE(verified && Satisfiable(mutant.formula)) << AsText(mutant);
      accepted += verified;
      satisfiable += Satisfiable(mutant.formula);
    }
  }
  std::cout << accepted << " mutants accepted; " << satisfiable << " had a satisfiable formula\n";
  EXPECT_GT(accepted, mutant_count / 10);
  EXPECT_LT(accepted, mutant_count / 2);
  EXPECT_GT(satisfiable, mutant_count / 50);
  EXPECT_GT(paths.held_by_values, mutant_count / 50);
  EXPECT_GT(paths.left_by_values, mutant_count / 50);
  EXPECT_GT(paths.cached_clauses, mutant_count / 50);
  EXPECT_GT(paths.tables_not_tried, mutant_count / 50);
  EXPECT_GT(paths.tables_abandoned, mutant_count / 50);
  EXPECT_GT(paths.tables_tried - paths.tables_abandoned, mutant_count / 50);
  EXPECT_GT(paths.reordered_runs, mutant_count / 50);
  EXPECT_GT(paths.compactions, mutant_count / 50);
  EXPECT_GT(paths.sparse_rounds, mutant_count / 50);
  EXPECT_GT(paths.dense_batches, mutant_count / 50);
}

check::Effect EffectOf(const Words& hint, Points& points) {
  const Points excluded = points & Falsifying(hint);
  if (excluded.none()) return check::Effect::kSatisfied;
  if (excluded == points) return check::Effect::kFalsified;
  if (2 * excluded.count() < points.count()) return check::Effect::kOpen;
  points ^= excluded;
  return check::Effect::kUnit;
}

Words RandomWords(size_t count, Random& random) {
  Words words(count);
  for (PackedLineral& word : words) {
    word = random() % 2 == 0 ? random() % 512 : (2U << random() % 8 | random() % 2);
  }
  return words;
}

// Compares each hint's effect, not only the verdict. A step that begins without hints gets no
// table.
TEST(SparseSteps, AgreeWithTheReference) {
  using check::QuickAlgebra;
  Random random(1);
  for (int round = 0; round < 400; ++round) {
    const Embedding embedding = round % 2 == 0 ? Embedding::kSums : Embedding::kSpread;
    QuickAlgebra algebra(Tunings()[round / 2 % Tunings().size()]);
    check::SparseAlgebra plain;
    Points fitting_units = ~Points();
    for (int step = 0; step < 5; ++step) {
      const Words lemma = RandomWords(random() % 4, random);
      QuickAlgebra::Stored stored = algebra.Store(Embed(lemma, embedding));
      Points points = fitting_units & Falsifying(lemma);
      ASSERT_EQ(algebra.Begin(stored, {}), points.none()) << round;
      ASSERT_EQ(plain.Begin(stored.clause), points.none()) << round;
      for (int i = 0; i < 12 && points.any(); ++i) {
        const Words hint = RandomWords(1 + random() % 4, random);
        QuickAlgebra::Stored stored_hint = algebra.Store(Embed(hint, embedding));
        const check::Effect effect = EffectOf(hint, points);
        ASSERT_EQ(algebra.Propagate(std::array{&stored_hint}, 0), effect) << round;
        ASSERT_EQ(plain.Propagate(stored_hint.clause), effect) << round;
      }
      const Points excluded = Falsifying(lemma);
      if (2 * excluded.count() == excluded.size()) fitting_units &= ~excluded;
      plain.KeepIfUnit(stored.clause);
      algebra.KeepIfUnit(stored);
      algebra.AssumePendingUnits();
    }
  }
}

// Values may miss an effect. What they claim must hold, and a unit may only narrow the points.
TEST(ValueSteps, ClaimOnlyWhatTheReferenceShows) {
  Random random(2);
  const auto short_words = [&random](size_t count) {
    Words words(count);
    for (PackedLineral& word : words) {
      word = random() % 2;
      for (size_t terms = random() % 3 == 0 ? random() % 6 : 1; terms > 0; --terms)
        word ^= 2U << random() % 8;
    }
    return words;
  };
  std::map<check::Effect, int> counts;
  for (int round = 0; round < 4000; ++round) {
    const Embedding embedding = round % 4 == 0 ? Embedding::kPartlySpread : Embedding::kShifted;
    check::ValuePropagation values;
    Points fitting_units = ~Points();
    for (int step = 0; step < 6; ++step) {
      const Words lemma = short_words(random() % 4);
      Points points = fitting_units & Falsifying(lemma);
      bool ended = values.Begin(Embed(lemma, embedding), random() % 16);
      ASSERT_TRUE(!ended || points.none()) << round;
      for (int i = 0; i < 12 && !ended; ++i) {
        const Words hint = short_words(1 + random() % 3);
        const check::Effect effect = values.Propagate(Embed(hint, embedding));
        ++counts[effect];
        if (effect == check::Effect::kOpen) continue;
        Points narrowed = points;
        const check::Effect expected = EffectOf(hint, narrowed);
        ASSERT_NE(expected, check::Effect::kOpen) << round;
        ASSERT_TRUE(effect != check::Effect::kSatisfied || expected == effect) << round;
        points &= ~Falsifying(hint);
        ended = effect == check::Effect::kFalsified;
        ASSERT_TRUE(!ended || points.none()) << round;
      }
      const Words unit = short_words(1);
      fitting_units &= ~Falsifying(unit);
      values.KeepUnit(*Embed(unit, embedding).begin());
    }
  }
  EXPECT_EQ(counts.size(), 4);
  for (const auto& [effect, count] : counts) EXPECT_GT(count, 5000);
}

TEST(ValueSteps, FollowKeptUnitsAndForgetTheStep) {
  const auto clause = [](const Words& words) { return Embed(words, Embedding::kShifted); };
  check::ValuePropagation values;
  values.KeepUnit(*clause({0b11110}).begin());
  values.KeepUnit(*clause({0b110001}).begin());
  // With 1, 2 and 3 false, the first unit makes 4 true and the second 5.
  ASSERT_FALSE(values.Begin(clause({0b10, 0b100, 0b1000}), 16));
  EXPECT_EQ(values.Propagate(clause({0b100001, 0b1000000})), check::Effect::kUnit);
  EXPECT_EQ(values.Propagate(clause({0b1000001})), check::Effect::kFalsified);
  ASSERT_FALSE(values.Begin(clause({0b10, 0b100}), 16));
  EXPECT_EQ(values.Propagate(clause({0b100001, 0b1000000})), check::Effect::kOpen);
  ASSERT_FALSE(values.Begin(clause({0b10, 0b100, 0b1000}), 1));
  EXPECT_EQ(values.Propagate(clause({0b100001, 0b1000000})), check::Effect::kOpen);
}

TEST(Mutation, NoPrefixIsAccepted) {
  for (const ProofFormat format : kFormats) {
    Files files = Write(LongSpecimen(format), Embedding::kAsIs);
    std::vector<std::string> proofs = {files.proof};
    if (format == ProofFormat::kTrace) proofs.push_back(Decompress(files.proof).value_or(""));
    for (const std::string& proof : proofs) {
      ASSERT_TRUE(Verified({files.formula, proof}));
      const size_t complete = proof.size() - (proof.ends_with(" 0\n") ? 1 : 0);
      for (size_t length = 0; length < complete; ++length) {
        files.proof = proof.substr(0, length);
        EXPECT_FALSE(Verified(files)) << NameOf(format) << " " << length;
        EXPECT_FALSE(Verified(files, {.format = format})) << NameOf(format) << " " << length;
      }
    }
  }
}

TEST(Mutation, NoTraceWithAlteredContentIsAccepted) {
  const Files intact = Write(LongSpecimen(ProofFormat::kTrace), Embedding::kAsIs);
  const std::optional<std::string> content = Decompress(intact.proof);
  ASSERT_TRUE(content.has_value());
  for (size_t place = 0; place < intact.proof.size(); ++place) {
    for (const int flipped : {1, 2, 4, 8, 16, 32, 64, 128, 255}) {
      Files damaged = intact;
      damaged.proof[place] = static_cast<char>(damaged.proof[place] ^ flipped);
      EXPECT_EQ(Verified(damaged), Decompress(damaged.proof) == content) << place << " " << flipped;
    }
  }
}

}  // namespace
}  // namespace xnfkit::testing
