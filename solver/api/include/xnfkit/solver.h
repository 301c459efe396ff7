// An incremental solver for XNF: conjunctions of disjunctions of parity equations.
// Needs C++17. Solvers are independent of one another; each serves one thread at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)

namespace xnfkit {

// A misuse, or a file that cannot be read or written. The message is fit for a user. After this
// exception the solver is still usable; after std::bad_alloc it can only be destroyed.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Solver {
 public:
  // True when an odd number of its literals are, so false when it has none. A literal is a
  // variable from 1 to 2^31-1, or the negative of one.
  struct Lineral {
    // NOLINTBEGIN(google-explicit-constructor)
    Lineral() = default;
    Lineral(int32_t literal) : literals{literal} {}
    Lineral(std::initializer_list<int32_t> terms) : literals(terms) {}
    Lineral(std::vector<int32_t> terms) : literals(std::move(terms)) {}
    // NOLINTEND(google-explicit-constructor)

    std::vector<int32_t> literals;
  };
  using Linerals = std::vector<Lineral>;

  enum class Result { kUnknown = 0, kSatisfiable = 10, kUnsatisfiable = 20 };

  // "xnfkit" and the version.
  static const char* Signature();

  Solver();
  ~Solver();
  // A solver that was moved from can only be assigned to or destroyed.
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;

  // Before the first Solve: a search option of xnf-solve, without its dashes, such as "seed".
  // Switches take "true" and "false".
  void SetOption(const std::string& name, const std::string& value);

  // At least one of the linerals must hold. {1, -2} is x1 ∨ ¬x2, and {{1, 2}, 3} is (x1⊕x2) ∨ x3.
  void AddClause(const Linerals& clause);
  // Adds all clauses of an XNF, CNF or CNF-XOR file, or none. Returns its number of variables.
  int32_t AddFile(const std::string& path);

  // The assumptions hold for this call only. kUnknown means a limit or an interruption.
  Result Solve(const Linerals& assumptions = {});
  // After kSatisfiable, until the next clause or call. Variables that were never mentioned are
  // false.
  bool Value(const Lineral& lineral) const;
  // After kUnsatisfiable, likewise: the rising indices of assumptions that cannot all hold. If
  // there are none, the clauses alone are unsatisfiable.
  const std::vector<size_t>& FailedAssumptions() const;

  // For each later call of Solve; std::nullopt is no limit.
  void SetConflictLimit(std::optional<uint64_t> conflicts);
  void SetTimeLimit(std::optional<double> seconds);
  // Ends the running call of Solve, or else the next one. Safe on any thread and in a signal
  // handler.
  void Interrupt() noexcept;

  // Solve runs these on its own thread. They must not throw, or call anything but Interrupt.
  // `should_stop` is asked about once a millisecond.
  void SetStopCallback(std::function<bool()> should_stop);
  // `learned` gets, in batches, the units and short clauses that the search finds to be implied.
  void SetLearnCallback(std::function<void(const Linerals& clause)> learned);

  // Before the first Solve, after which no more clauses can be added. When Solve finds the clauses
  // alone unsatisfiable, `trace_path` holds their refutation, for xnf-check and xnf-trim; no other
  // answer is certified. `formula_path`, if given, receives the clauses that the trace refers to.
  void AttachProof(const std::string& trace_path, const std::string& formula_path = "");

  // "conflicts", "decisions" and "propagations", over all calls.
  std::map<std::string, uint64_t> Statistics() const;

 private:
  class __attribute__((visibility("hidden"))) Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xnfkit

#pragma GCC visibility pop
