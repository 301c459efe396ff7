// What the tests of xnf-certify share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <vector>

#include "common/output.h"
#include "common/text.h"
#include "tests/support/support.h"

namespace xnfkit::testing {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

inline const std::string kUnsat = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
inline const std::string kSat = "p xnf 2 2\n1+2 0\n-1 0\n";
// A command that writes a refutation of kUnsat.
inline const std::string kPrintProof = R"(printf '5 1 0 1 2 0\n6 0 5 3 4 0\n')";

inline ProcessResult Certify(std::vector<std::string> arguments,
                             std::string_view standard_input = {}) {
  arguments.insert(arguments.begin(), "xnf-certify");
  return RunTool(std::move(arguments), standard_input);
}

// A program that runs `script`, with its last two arguments in $formula and $proof.
inline std::string FakeProgram(const std::string& name, const std::string& script) {
  fs::create_directories(fs::path(ScratchPath(name)).parent_path());
  std::string path =
      WriteScratchFile(name, Concat("#!/bin/bash\n[ \"$1\" = --version ] && echo fake 1 && exit\n",
                                    "formula=${*: -2:1} proof=${*: -1}\n", script, "\n"));
  fs::permissions(path, fs::perms::owner_all);
  return path;
}

inline std::string FakeSolver(const std::string& script) { return FakeProgram("solver", script); }

// Compressed as `name` says. Returns the path.
inline std::string WriteAsNamed(const std::string& name, const std::string& content) {
  std::string path = ScratchPath(name);
  fs::create_directories(fs::path(path).parent_path());
  const std::unique_ptr<Output> output = Output::Open(path).value();
  output->Write(content);
  EXPECT_TRUE(output->Close().ok());
  return path;
}

}  // namespace xnfkit::testing
