// The records that the parts of the fuzzer hand one another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fuzz/driver/solver_under_test.h"
#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

// What stays the same from one formula to the next.
struct Setup {
  std::vector<SolverUnderTest> solvers;
  // Seconds for one process.
  double timeout = 10;
  // Paths of the programs that are needed, and of xnf-verify if it is there; the others are empty.
  std::string checker;
  std::string trimmer;
  std::string verifier;
  std::string cake_lpr;
};

// A formula, and the arguments that stand for each solver's {options}.
struct TestCase {
  Instance instance;
  std::vector<std::vector<std::string>> options;
};

// How far an answer is followed. Every model is evaluated and every proof checked at any depth.
enum class Depth {
  kCheck,
  // Also `xnf-check --model`, xnf-verify, and trimming and translating to one format of each kind.
  kTranslate,
  // The same with every format.
  kEveryFormat,
};

enum class Fault {
  kWrongVerdict,
  kWrongModel,
  kBadProof,
  kCrash,
  kHang,
  kBadOutput,
  kChecker,
  kTrimmer,
  kReader,
};

// "wrong-verdict" and so on.
std::string NameOf(Fault fault);

struct Finding {
  Fault fault = Fault::kCrash;
  // One line.
  std::string detail;
  // The index of the solver whose run showed it.
  size_t solver = 0;
};

// An error here is the fuzzer's own, such as a full disk, and never a finding.
using Judgement = absl::StatusOr<std::optional<Finding>>;

inline Judgement Clean() { return std::optional<Finding>(); }
inline Judgement Found(Fault fault, std::string detail) {
  return std::optional<Finding>({fault, std::move(detail)});
}
inline bool IsClean(const Judgement& judgement) {
  return judgement.ok() && !judgement->has_value();
}

// What was done with the answers of one solver.
struct Tally {
  uint64_t satisfiable = 0;
  uint64_t unsatisfiable = 0;
  uint64_t unknown = 0;
  // Claims of a least cost, which count as satisfiable too.
  uint64_t optima = 0;
  // Lists of models, which count as none of the above.
  uint64_t enumerations = 0;
  uint64_t models_checked = 0;
  uint64_t proofs_checked = 0;
  uint64_t proofs_translated = 0;
  // Models and trimmed proofs that xnf-verify accepted too.
  uint64_t formally_verified = 0;
  uint64_t encodings_mutated = 0;
  // Processes that ran out of time once, but not when started again.
  uint64_t slow = 0;

  Tally& operator+=(const Tally& other);
};

}  // namespace xnfkit::fuzz
