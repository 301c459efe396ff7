// Files that are read by the rules, but perhaps not as their authors expect.
#include <gmock/gmock.h>

#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

TEST(Warnings, CommentsThatCryptoMiniSatReadsOtherwise) {
  const std::string model = WriteScratchFile("model", "s SATISFIABLE\nv 1 0\n");
  const auto errors_of = [&](const std::string& comments) {
    const std::string formula = WriteScratchFile("f.cnf", "p cnf 1 1\n1 0\n" + comments);
    const ProcessResult result = RunTool({"xnf-check", formula, "--model", model, "--strict"});
    EXPECT_EQ(result.exit_code, 0);
    return result.errors;
  };
  EXPECT_THAT(errors_of("c red -1 0\n"), HasSubstr("f.cnf:3:1: warning: 'c red'"));
  EXPECT_THAT(errors_of("c\nc\tred\t0"), HasSubstr("f.cnf:4:1: warning: 'c red'"));
  EXPECT_THAT(errors_of("c a\xff\n"), HasSubstr("f.cnf:3:4: warning: the byte 0xFF"));
  EXPECT_THAT(errors_of("c pi\xff\n"), HasSubstr("f.cnf:3:5: warning: the byte 0xFF"));
  EXPECT_EQ(errors_of("c red and green\nc reduced 1 0\nc\xfe\nc red\n"), "");
}

TEST(Warnings, VariablesThatOnlyMultiplyTheSolutions) {
  const auto list = [](const char* system) {
    return RunTool({"xnf-solve", "--solutions", "4", "-"}, system);
  };
  const ProcessResult result = list("x1 + 1\nx2 + x1\n");
  EXPECT_THAT(result.output, HasSubstr("2 solutions"));
  EXPECT_THAT(result.errors, AllOf(HasSubstr("1 of the 3 variables never occur (the first is x0)"),
                                   HasSubstr("c p show")));
  EXPECT_THAT(list("[k100 + x100 + 1, k100*x100 + k101, x101 + 1]").errors,
              HasSubstr("100 of the 104 variables"));
  EXPECT_EQ(list("c p show x1 x2 END\nx1 + 1\nx2 + x1\n").errors, "");
  EXPECT_EQ(list("x0 + x1\n").errors, "");
}

}  // namespace
}  // namespace xnfkit::testing
