// Certificates of small random codes, true and damaged, against distances by brute force.
#include <map>

#include "common/log.h"
#include "tests/checker/check/claims.h"
#include "tests/checker/check/small_codes.h"

namespace xnfkit::testing {
namespace {

void FlipEntry(SparseRow& row, uint32_t columns, std::mt19937& random) {
  if (columns == 0) return;
  row.push_back(static_cast<uint32_t>(random() % columns));
  NormalizeVariables(row);
}

void FlipEntry(SparseMatrix& matrix, std::mt19937& random) {
  if (matrix.rows.empty()) return;
  FlipEntry(matrix.rows[random() % matrix.rows.size()], matrix.columns, random);
}

void MutateEvidence(ClaimEvidence& evidence, std::mt19937& random) {
  SparseMatrix& observables = evidence.observables;
  const std::array matrices = {&observables, &evidence.a, &evidence.b, &evidence.c};
  const size_t choice = random() % (matrices.size() + 3);
  if (choice < matrices.size()) return FlipEntry(*matrices[choice], random);
  if (choice == matrices.size()) return FlipEntry(evidence.separator, observables.columns, random);
  observables.rows[random() % observables.rows.size()].clear();
}

// Some mutants stay true. Raising the bound with a heavier witness leaves only the proof to object.
void MutateClaim(const CodeSide& side, Claim& claim, std::mt19937& random) {
  const size_t choice = random() % 5;
  if (choice == 0) {
    claim.lower = static_cast<uint32_t>(1 + random() % side.columns());
  } else if (choice == 1) {
    FlipEntry(claim.witness, side.columns(), random);
  } else if (choice == 2 && side.stabilizers && !side.stabilizers->rows.empty()) {
    claim.witness = side.stabilizers->rows[random() % side.stabilizers->rows.size()];
    claim.lower = 1;
  } else {
    claim.lower = std::min(claim.lower + 1, side.columns());
    const auto passes = [&](const SparseRow& row) {
      const auto is_set = [&](uint32_t j) { return std::ranges::binary_search(claim.witness, j); };
      return std::ranges::count_if(row, is_set) % 2 == 0;
    };
    do {
      FlipEntry(claim.witness, side.columns(), random);
    } while (!std::ranges::all_of(side.checks.rows, passes));
  }
  if (claim.evidence && random() % 2 == 0) MutateEvidence(*claim.evidence, random);
  claim.proof = claim.lower > 1 ? side.name + ".lrup" : "";
}

class DistanceMutants : public ::testing::TestWithParam<CodeKind> {
 protected:
  Code DrawCode() {
    while (true) {
      Code code = RandomCode(GetParam(), random_);
      const auto distance = DistanceByBruteForce(code, GetParam() == CodeKind::kCss ? "x" : "code");
      // Most have distance 1, which needs no proof.
      if (distance > 1U || (distance && random_() % 10 == 0)) return code;
    }
  }

  // The proofs are made for the claims as they are.
  absl::StatusOr<check::Report> Judge(const Code& code, const std::vector<Claim>& claims) {
    const check::DistanceTask task = WriteCode(code, "mutant");
    const std::vector<CodeSide> sides = SidesOf(code).value();
    for (size_t i = 0; i < sides.size(); ++i) WriteSide(task.folder, sides[i], claims[i]);
    check::Statistics statistics;
    absl::StatusOr<check::Report> report = check::CheckDistance(task, {}, statistics);
    if (!report.ok() || !report->verified()) return report;
    uint32_t least = UINT32_MAX;
    for (const check::SideBounds& side : report->sides) {
      const uint32_t distance = DistanceByBruteForce(code, side.name).value();
      EXPECT_LE(side.lower, distance);
      EXPECT_GE(side.upper, distance);
      least = std::min(least, distance);
    }
    EXPECT_EQ(report->sides.size(), sides.size());
    EXPECT_LE(report->lower_bound.value(), least);
    EXPECT_GE(report->upper_bound.value(), least);
    return report;
  }

  absl::StatusOr<check::Report> JudgeMutant(Code code, std::vector<Claim> claims) {
    if (random_() % 4 == 0) {
      const bool is_second = random_() % 2 == 0;
      FlipEntry(is_second && code.kind == CodeKind::kCss           ? code.z_checks
                : is_second && code.kind == CodeKind::kObservables ? code.observables
                                                                   : code.checks,
                random_);
    } else {
      const size_t side = random_() % claims.size();
      MutateClaim(SidesOf(code).value()[side], claims[side], random_);
    }
    return Judge(code, claims);
  }

  std::mt19937 random_{static_cast<uint32_t>(GetParam())};
};

TEST_P(DistanceMutants, NeverGiveAFalseBound) {
  constexpr size_t kMutantsPerCode = 10;
  SetVerbosity(Verbosity::kQuiet);
  std::map<check::Outcome, int> outcomes;
  for (size_t made = 0; made < CaseCount(300); made += kMutantsPerCode) {
    SCOPED_TRACE(made);
    const Code code = DrawCode();
    const std::vector<CodeSide> sides = SidesOf(code).value();
    std::vector<Claim> claims;
    for (const CodeSide& side : sides) {
      claims.push_back(
          ExactClaim(side, random_() % 2 == 0 ? QubitEncoding::kLetters : QubitEncoding::kSums));
    }
    const check::Report exact = Judge(code, claims).value();
    ASSERT_TRUE(exact.verified()) << exact.message;
    EXPECT_EQ(exact.lower_bound, exact.upper_bound);
    for (size_t i = 0; i < kMutantsPerCode; ++i) {
      if (const auto report = JudgeMutant(code, claims); report.ok()) {
        ++outcomes[report->outcome];
      } else {
        EXPECT_THAT(std::string(MessageOf(report.status())), HasSubstr("not commute"));
      }
    }
  }
  using enum check::Outcome;
  for (const check::Outcome outcome : {kVerified, kWrongClaim, kWrongStep}) {
    EXPECT_GT(outcomes[outcome], 0) << static_cast<int>(outcome);
  }
}

INSTANTIATE_TEST_SUITE_P(EachKind, DistanceMutants,
                         ::testing::Values(CodeKind::kClassical, CodeKind::kObservables,
                                           CodeKind::kCss, CodeKind::kStabilizer));

}  // namespace
}  // namespace xnfkit::testing
