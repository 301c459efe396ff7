// A system is read as it is meant or refused, and never as something else.
// XNFKIT_ODD_SYSTEMS sets the number of files.
#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>

#include "formats/problem.h"
#include "tests/formats/odd_systems.h"

namespace xnfkit::testing {
namespace {

uint64_t FileCount() {
  const char* count = std::getenv("XNFKIT_ODD_SYSTEMS");
  return count != nullptr ? std::stoull(count) : 4000;
}

// What Bosphorus calls X1 or x01.
std::string PlainName(const std::string& name) {
  const bool is_indexed = name.size() > 1 && (name[0] == 'x' || name[0] == 'X') &&
                          name.find_first_not_of("0123456789", 1) == std::string::npos;
  return is_indexed ? "x" + std::to_string(std::stoi(name.substr(1))) : name;
}

// Absent if a variable is not among those meant.
std::optional<std::vector<ValueTable>> MeaningOf(const PolynomialSystem& system,
                                                 const OddSystem& meant) {
  // A reading as for Bosphorus may rename a variable, but must not join two.
  std::map<Variable, std::vector<size_t>> candidates;
  for (const Variable variable : OccurringVariables(system)) {
    for (size_t index = 0; index < meant.names.size(); ++index) {
      const std::string& name = meant.names[index];
      const bool renames = system.spelling == Spelling::kBosphorus;
      if (system.names[variable] == (renames ? PlainName(name) : name)) {
        candidates[variable].push_back(index);
      }
    }
    if (!candidates.contains(variable)) return std::nullopt;
    // Of x1 and X1, it is the one that the system depends on.
    std::vector<size_t>& indices = candidates[variable];
    std::stable_partition(indices.begin(), indices.end(), [&](size_t index) {
      return std::ranges::any_of(meant.polynomials, [&](const ValueTable& values) {
        return ((values ^ values >> (size_t{1} << index)) & ~ValuesOf(index)).any();
      });
    });
  }
  std::vector<ValueTable> tables(system.polynomials.size());
  for (size_t index = 0; index < tables.size(); ++index) {
    for (const MonomialView monomial : system.polynomials[index]) {
      ValueTable product = ~ValueTable();
      for (const Variable variable : monomial) product &= ValuesOf(candidates[variable][0]);
      tables[index] ^= product;
    }
  }
  return tables;
}

// Whether it was read. Fails the test if it was read wrongly.
bool IsRead(const OddSystem& meant, std::optional<Spelling> spelling) {
  const absl::StatusOr<Problem> problem =
      ReadProblem(*Input::FromBytes("f", meant.text), {.strict = true, .spelling = spelling});
  if (!problem.ok()) {
    EXPECT_THAT(MessageOf(problem.status()), ::testing::StartsWith("f:")) << meant.text;
    return false;
  }
  const auto* system = std::get_if<PolynomialSystem>(&*problem);
  EXPECT_TRUE(!meant.must_be_refused && system != nullptr &&
              MeaningOf(*system, meant) == meant.polynomials)
      << "meant as " << NameOf(meant.spelling) << ", read as "
      << (system != nullptr ? Describe(*system) : "a formula") << ":\n"
      << meant.text;
  return true;
}

TEST(Misreading, ACleanFileIsAlwaysRead) {
  for (uint64_t seed = 0; seed < FileCount() && !HasFailure(); ++seed) {
    const OddSystem meant = DrawOddSystem(seed, /*is_clean=*/true);
    EXPECT_TRUE(IsRead(meant, std::nullopt) && IsRead(meant, meant.spelling)) << meant.text;
  }
}

TEST(Misreading, AnOddFileIsReadAsMeantOrRefused) {
  struct Counts {
    uint64_t read = 0;
    uint64_t refused = 0;
  };
  std::map<Spelling, Counts> counts;
  for (uint64_t seed = 0; seed < FileCount() && !HasFailure(); ++seed) {
    const OddSystem meant = DrawOddSystem(seed, /*is_clean=*/false);
    ++(IsRead(meant, std::nullopt) ? counts[meant.spelling].read : counts[meant.spelling].refused);
    IsRead(meant, meant.spelling);
  }
  EXPECT_EQ(counts.size(), 6U);
  for (const auto& [spelling, count] : counts) {
    std::cout << NameOf(spelling) << ": " << count.read << " read, " << count.refused
              << " refused\n";
    EXPECT_GT(2 * count.read, count.refused) << NameOf(spelling);
    EXPECT_GT(count.refused, 0U) << NameOf(spelling);
  }
}

}  // namespace
}  // namespace xnfkit::testing
