// What the tests of threads, cubes and the cluster's driver share.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "common/text.h"
#include "formats/proof_writer.h"
#include "fuzz/generators/families.h"
#include "gmock/gmock.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using testing::ReadFile;
using testing::RunTool;
using testing::ScratchPath;
using testing::WriteScratchFile;

// Random 3-XNF, whose threshold is near 5.2 clauses for each variable.
inline std::shared_ptr<const ClauseList> Dense(Variable variables, uint64_t clauses,
                                               uint64_t seed = 1) {
  return std::make_shared<const ClauseList>(
      fuzz::Generate("dense", {{"variables", variables}, {"width", 3}, {"clauses", clauses}}, seed)
          ->clauses);
}

inline ProcessResult RunCommand(std::vector<std::string> arguments) {
  return RunProcess({.arguments = std::move(arguments), .inherited_descriptors = {}}).value();
}

class Cubes : public ::testing::Test {
 protected:
  void Prepare(Variable variables, uint64_t clauses) {
    formula_ = WriteScratchFile(name_ + ".xnf", FormulaText(*Dense(variables, clauses), variables));
  }
  // Returns all that it printed.
  static std::string Expect(int exit_code, const std::vector<std::string>& arguments) {
    const ProcessResult result = RunTool(arguments);
    EXPECT_EQ(result.exit_code, exit_code) << result.output << result.errors;
    return result.output + result.errors;
  }
  void Split(int count) {
    Expect(0, {"xnf-cubes", "split", formula_, folder_, "--cubes", Concat(count), "--solo-ticks=1",
               "--probe-ticks=1000"});
  }
  void Solve(int first, int last) {
    for (int cube = first; cube <= last; ++cube) {
      Expect(0, {"xnf-cubes", "solve", folder_, Concat(cube)});
    }
  }
  void ExpectMerged() {
    EXPECT_THAT(Expect(20, {"xnf-cubes", "merge", folder_, proof_}), HasSubstr("s UNSATISFIABLE"));
    ExpectVerified(formula_, proof_);
  }
  std::string Record(int cube) const { return Concat(folder_, "/records/", cube, ".record"); }
  std::string Piece(int cube) const { return Concat(folder_, "/pieces/", cube, ".piece"); }
  void Overwrite(const std::string& name, std::string_view content) const {
    WriteScratchFile(Concat(name_, " job/", name), content);
  }
  void FlipAByteOf(int cube) const {
    std::string bytes = ReadFile(Piece(cube));
    bytes[bytes.size() / 2] ^= 4;
    Overwrite(Concat("pieces/", cube, ".piece"), bytes);
  }
  // The second cube has a model, and the first is far too hard to finish.
  void PrepareModelBehindAHardCube() {
    const auto hard = Dense(60, 400);
    ClauseList clauses;
    for (size_t index = 0; index < hard->size(); ++index) {
      Clause clause((*hard)[index]);
      clause.AddLiteral(61, true);
      clauses.Add(clause);
    }
    formula_ = WriteScratchFile(name_ + ".xnf", FormulaText(clauses, 61));
    fs::create_directory(folder_);
    Overwrite("formula.xnf", ReadFile(formula_));
    Overwrite("manifest.xnf", "p xnf 61 2\n-61 0\n61 0\n");
  }

  const std::string name_ = ::testing::UnitTest::GetInstance()->current_test_info()->name();
  const std::string folder_ = ScratchPath(name_ + " job");
  const std::string proof_ = ScratchPath(name_ + ".trace");
  std::string formula_;
};

}  // namespace xnfkit::solver
