#include "checker/check/untrusted/drat/record_stack.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <optional>
#include <random>
#include <string>

namespace xnfkit::testing::drat {
namespace {

// Pushes and pops in turns, across many chunks.
void ExpectLastInFirstOut() {
  check::drat::RecordStack stack(/*chunk_bytes=*/100);
  std::vector<std::vector<uint32_t>> expected;
  std::vector<uint32_t> record;
  std::mt19937 random(1);
  for (int round = 0; round < 2000 || !expected.empty(); ++round) {
    if (round < 2000 && (expected.empty() || random() % 3 != 0)) {
      record.resize(random() % 40);
      const unsigned shift = random() % 32;
      for (uint32_t& number : record) number = static_cast<uint32_t>(random()) >> shift;
      stack.Push(record);
      expected.push_back(record);
    } else {
      ASSERT_TRUE(stack.Pop(record).ok());
      ASSERT_EQ(record, expected.back()) << round;
      expected.pop_back();
    }
    ASSERT_EQ(stack.empty(), expected.empty());
  }
}

TEST(RecordStack, GivesRecordsBackFromItsFile) { ExpectLastInFirstOut(); }

TEST(RecordStack, KeepsThemInMemoryWithoutATemporaryFolder) {
  const char* chosen = std::getenv("TMPDIR");
  const std::optional<std::string> before =
      chosen == nullptr ? std::nullopt : std::optional<std::string>(chosen);
  setenv("TMPDIR", "/dev/null/none", 1);
  ExpectLastInFirstOut();
  before ? setenv("TMPDIR", before->c_str(), 1) : unsetenv("TMPDIR");
}

}  // namespace
}  // namespace xnfkit::testing::drat
