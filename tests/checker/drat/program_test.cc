// xnf-check on DRAT as a process: flags, logs, limits, and the proofs of other solvers.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>

#include "common/text.h"
#include "tests/checker/drat/specimens.h"
#include "tests/support/sanitizers.h"
#include "tests/support/support.h"

namespace xnfkit::testing::drat {
namespace {

using ::testing::EndsWith;
using ::testing::HasSubstr;

constexpr const char* kVerdict = "s VERIFIED UNSAT\n";

class DratProgram : public ::testing::Test {
 protected:
  // $0 is xnf-check, $1 the formula, $2 its proof and $3 a free path.
  ProcessResult Shell(const std::string& script) {
    ProcessOptions options;
    options.arguments = {"bash", "-c", script, ToolPath("xnf-check"), formula_, proof_, spare_};
    options.time_limit = 60;
    return RunProcess(options).value();
  }

  void ExpectExit(int exit_code, const std::string& script, const std::string& message) {
    const ProcessResult result = Shell(script);
    EXPECT_EQ(result.exit_code, exit_code) << script;
    EXPECT_THAT(result.output + result.errors, HasSubstr(message)) << script;
  }

  // Its constraints of at most one give bounded variable addition something to do.
  void WritePigeons() {
    constexpr int kHoles = 7;
    constexpr int kSeats = kHoles * (kHoles + 1);
    std::string text = Concat("p cnf ", kSeats, " ", kHoles + 1 + kSeats * kHoles / 2, "\n");
    for (int seat = 1; seat <= kSeats; ++seat) {
      text += Concat(seat, seat % kHoles == 0 ? " 0\n" : " ");
    }
    for (int seat = 1; seat <= kSeats; ++seat) {
      for (int other = seat - kHoles; other > 0; other -= kHoles) {
        text += Concat(-seat, " ", -other, " 0\n");
      }
    }
    formula_ = WriteScratchFile("pigeons.cnf", text);
  }

  void ExpectProofsVerified(const std::string& solver) {
    WritePigeons();
    for (const std::string options : {"", " --no-binary"}) {
      ExpectExit(0, solver + options + R"( -q "$1" "$3"; "$0" "$1" "$3" --strict)", kVerdict);
      ExpectExit(0, R"("$0" "$1" "$3" --forward)", kVerdict);
      ExpectExit(0, solver + options + R"( -q "$1" - | "$0" "$1" -)", kVerdict);
    }
    for (const char* trivial : {"p cnf 1 2\n1 0\n0\n", "p cnf 1 2\n1 0\n-1 0\n"}) {
      formula_ = WriteScratchFile("trivial.cnf", trivial);
      ExpectExit(0, solver + R"( -q "$1" "$3"; "$0" "$1" "$3")", kVerdict);
    }
  }

  std::string formula_ =
      WriteScratchFile("four.cnf", "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
  std::string proof_ = WriteScratchFile("four.drat", "3 4 0\nd 7 0\n1 0\n0\n");
  const std::string spare_ =
      ScratchPath(::testing::UnitTest::GetInstance()->current_test_info()->name());
};

TEST_F(DratProgram, SaysWhichCheckWasDone) {
  const ProcessResult backward = Shell(R"(gzip < "$2" | "$0" "$1" - --stats-json "$3")");
  EXPECT_EQ(backward.exit_code, 0);
  EXPECT_THAT(backward.output,
              HasSubstr("c backward check of the steps that the refutation uses: 2 of 3 lemmas\n"
                        "c deletions without effect: 0 of units, 1 of clauses that are not live"));
  EXPECT_THAT(backward.output, EndsWith(kVerdict));
  for (const char* entry : {R"("format": "drat")", R"("direction": "backward")", R"("lemmas": 3)",
                            R"("checked_lemmas": 2)", R"("deletions": 1)"}) {
    EXPECT_THAT(ReadFile(spare_), HasSubstr(entry));
  }
  ExpectExit(0, R"("$0" "$1" "$2" --forward --format drat --stats-json "$3")",
             "c forward check of all steps up to the first conflict: 3 of 3 lemmas");
  EXPECT_THAT(ReadFile(spare_), HasSubstr(R"("direction": "forward")"));
}

TEST_F(DratProgram, TakesTheShortFlagOfDratTrimForTheForwardCheck) {
  ExpectExit(0, R"("$0" "$1" "$2" -f)", "c forward check of all steps");
}

TEST_F(DratProgram, WritesLratOnlyForAVerifiedProof) {
  ExpectExit(1, R"(echo 0 | "$0" "$1" - --write-lrat "$3")", "wrong step 1");
  EXPECT_FALSE(std::filesystem::exists(spare_));
  ExpectExit(0, R"("$0" -q "$1" "$2" --write-lrat "$3" && "$0" "$1" "$3" --strict)",
             "proof (lrat-binary)");
  EXPECT_EQ(Shell(R"("$0" "$1" "$2" --write-lrat -)").output, ReadFile(spare_));
}

TEST_F(DratProgram, MisusedFlagsAndFailedWritesLeaveNoVerdict) {
  ExpectExit(2, R"(echo 5 0 1 0 | "$0" "$1" - --write-lrat "$3")", "--write-lrat takes only DRAT");
  ExpectExit(2, R"("$0" "$1" --model "$2" --write-lrat "$3")", "--write-lrat needs a PROOF");
  ExpectExit(2, R"("$0" "$1" --model "$2" --forward)", "--forward needs a PROOF");
  ExpectExit(2, R"("$0" "$1" "$2" --write-lrat "$2")", "would overwrite the input");
  ExpectExit(2, R"("$0" "$1" "$2" --write-lrat /dev/full)", "No space left");
}

// Valid steps without end.
constexpr const char* kEndless = R"(seq 3 999999999 | sed 's/.*/-& 0/' | "$0" "$1" -)";

TEST_F(DratProgram, TheTimeLimitAndSignalsStopIt) {
  for (const char* direction : {"", " --forward"}) {
    ExpectExit(2, Concat(kEndless, direction, R"( --time-limit 0.1 --write-lrat "$3")"),
               "time limit reached");
    EXPECT_FALSE(std::filesystem::exists(spare_));
    // The pipe holds less than this, so xnf-check has set its handlers by the time head is done.
    ExpectExit(2,
               Concat(R"(rm -f "$3.fifo"; mkfifo "$3.fifo"; "$0" "$1" "$3.fifo")", direction,
                      R"( & exec 4> "$3.fifo"; yes 'd 3 1 2 0' | head -n 50000 >&4;)",
                      " kill -TERM $!; wait $!"),
               "s UNKNOWN");
  }
}

TEST_F(DratProgram, TheMemoryLimitStopsIt) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers cannot run under a memory limit";
  for (const char* direction : {"", " --forward"}) {
    ExpectExit(2, Concat(kEndless, direction, " --memory-limit 32"), "memory limit reached");
  }
}

TEST_F(DratProgram, DeletedLemmasDoNotStayInMemory) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers cannot run under a memory limit";
  // Kept, these 12 million literals would not fit.
  ExpectExit(0,
             R"sh(lemma="-1 $(seq -s ' ' 2 200) 0"; (yes -- "$lemma"$'\n'"d $lemma" |)sh"
             R"( head -n 120000; cat "$2") | "$0" "$1" - --memory-limit 32)",
             kVerdict);
}

TEST_F(DratProgram, VerifiesKissatsProofs) {
  if (!FindOnPath("kissat")) GTEST_SKIP() << "kissat is not on PATH";
  ExpectProofsVerified("kissat");
}

TEST_F(DratProgram, VerifiesCadicalsProofs) {
  if (!FindOnPath("cadical")) GTEST_SKIP() << "cadical is not on PATH";
  ExpectProofsVerified("cadical");
}

TEST_F(DratProgram, CakeLprAcceptsTheWrittenLrat) {
  if (!FindOnPath("cake_lpr")) GTEST_SKIP() << "cake_lpr is not on PATH";
  const char* wanted = std::getenv("XNFKIT_MUTANTS");
  const size_t count = wanted == nullptr ? 20 : std::stoul(wanted) / 200;
  for (size_t seed = 0; seed < count; ++seed) {
    Random random(seed);
    const Specimen specimen = RandomSpecimen(random);
    const std::string formula = FormulaText(specimen.formula);
    const std::string proof = ProofBytes(specimen.proof, ProofFormat::kDrat);
    std::string lrat;
    ASSERT_TRUE(Check(formula, proof, {.format = {}, .forward = seed % 2 == 1}, &lrat).verified());
    formula_ = WriteScratchFile("specimen.cnf", formula);
    proof_ = WriteScratchFile("specimen.lrat", lrat);
    const ProcessResult result = Shell(R"(CML_HEAP_SIZE=16 CML_STACK_SIZE=8 cake_lpr "$1" "$2")");
    ASSERT_EQ(result.output + result.errors, kVerdict) << formula << proof;
  }
}

}  // namespace
}  // namespace xnfkit::testing::drat
