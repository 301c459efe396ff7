// What the end-to-end tests share.
#pragma once

#include <gmock/gmock.h>

#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "common/text.h"
#include "tests/support/support.h"

namespace xnfkit::testing {

using Command = std::vector<std::string>;

inline constexpr std::string_view kUnsatisfiable = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
inline constexpr std::string_view kRefutation = "5 1 0 1 2 0\n1 2 0\n6 0 5 3 4 0\n";

// A command with the exit code that its program has for errors.
struct Use {
  Command command;
  int error_code;
};

// Each tool at work on `formula`, which succeeds if that is kUnsatisfiable.
inline std::vector<Use> UsesOf(const std::string& formula) {
  const std::string proof = WriteScratchFile("refutation.lrup", kRefutation);
  return {{{"xnf-solve", formula}, 1},
          {{"xnf-check", formula, proof}, 2},
          {{"xnf-trim", formula, proof, ScratchPath("trimmed.lrup")}, 2},
          {{"xnf-certify", formula}, 1}};
}

// The "s" line, or nothing.
inline std::string VerdictOf(const ProcessResult& result) {
  const std::string text = "\n" + result.output;
  const size_t start = text.find("\ns ");
  if (start == std::string::npos) return "";
  return text.substr(start + 1, text.find('\n', start + 1) - start - 1);
}

inline void ExpectError(const Use& use, const ProcessResult& result, std::string_view cause) {
  SCOPED_TRACE(::testing::PrintToString(use.command));
  EXPECT_EQ(result.exit_code, use.error_code);
  EXPECT_THAT(result.errors, ::testing::HasSubstr(std::string(cause)));
  EXPECT_EQ(VerdictOf(result), "");
}

// Runs a shell script in which "$@" is the command.
inline ProcessResult RunInShell(const std::string& script, const Command& command) {
  ProcessOptions options;
  options.arguments = {"sh", "-c", script, "sh", ToolPath(command[0])};
  options.arguments.insert(options.arguments.end(), command.begin() + 1, command.end());
  options.time_limit = 120;
  return RunProcess(options).value();
}

// One pigeon more than there are holes, as a CNF.
inline std::string Pigeons(int holes) {
  std::string clauses;
  int count = 0;
  for (int pigeon = 0; pigeon <= holes; ++pigeon, ++count) {
    for (int hole = 1; hole <= holes; ++hole) clauses += Concat(pigeon * holes + hole, " ");
    clauses += "0\n";
    for (int hole = 1; hole <= holes; ++hole) {
      for (int other = 0; other < pigeon; ++other, ++count) {
        clauses += Concat(-(pigeon * holes + hole), " ", -(other * holes + hole), " 0\n");
      }
    }
  }
  return Concat("p cnf ", (holes + 1) * holes, " ", count, "\n", clauses);
}

// Random 3-SAT that no solver finishes.
inline std::string HardFormula() {
  constexpr int kVariables = 1500;
  constexpr int kClauses = 5 * kVariables;
  std::mt19937 random(1);
  std::string text = Concat("p cnf ", kVariables, " ", kClauses, "\n");
  for (int literal = 1; literal <= 3 * kClauses; ++literal) {
    text += random() % 2 == 0 ? "-" : "";
    text += Concat(1 + random() % kVariables, literal % 3 == 0 ? " 0\n" : " ");
  }
  return text;
}

}  // namespace xnfkit::testing
