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
#include <type_traits>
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
  // Admits a container of integers, but no braced list.
  template <typename Range>
  using IfLiterals = std::enable_if_t<std::is_integral_v<typename Range::value_type> &&
                                      (sizeof(typename Range::value_type) > 1)>;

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
  // One for each lineral of a list, or none if each weighs 1. They add up to at most 2^63-1.
  using Weights = std::vector<uint64_t>;

  enum class Result { kUnknown = 0, kSatisfiable = 10, kUnsatisfiable = 20 };

  // "xnfkit" and the version.
  static const char* Signature();

  Solver();
  ~Solver();
  // A solver that was moved from can only be assigned to or destroyed.
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;

  // Before the first Solve: a search option of xnf-solve, without its dashes, such as "seed".
  // Switches take "true" and "false". With "extended", certificates hold bounds as they are and may
  // have extended steps. Weights, `only_if`, Minimize, and KNF and WCNF files imply that.
  void SetOption(const std::string& name, const std::string& value);
  // For each later call of Solve. The other threads join a call that one does not answer soon, and
  // what they learn ends with that call.
  void SetThreads(size_t count);
  // Variables to branch on before all others, in this order.
  void SetBranchingOrder(const std::vector<int32_t>& variables);
  // The search tries these literals before their negations. It is a hint, and no promise.
  void Prefer(const std::vector<int32_t>& literals);

  // At least one of the linerals must hold. {1, -2} is x1 ∨ ¬x2, and {{1, 2}, 3} is (x1⊕x2) ∨ x3.
  void AddClause(const Linerals& clause);
  // At least one of the literals must hold. Beware: for a vector v, AddClause({v}) is AddXor(v).
  template <typename Range, typename = IfLiterals<Range>>
  void AddClause(const Range& literals) {
    AddClause(Each(literals));
  }
  // Clauses of literals, each closed by 0. Adds all or none.
  void AddClauses(const int32_t* literals, size_t count);
  // An odd number of the literals must hold; an even number if `odd` is false.
  void AddXor(const std::vector<int32_t>& literals, bool odd = true);
  // At most `bound` of the linerals may hold. The variables that this takes are the solver's own.
  void AddAtMost(const Linerals& linerals, size_t bound);
  template <typename Range, typename = IfLiterals<Range>>
  void AddAtMost(const Range& literals, size_t bound) {
    AddAtMost(Each(literals), bound);
  }
  // Likewise, at least `bound` must hold.
  void AddAtLeast(const Linerals& linerals, size_t bound);
  template <typename Range, typename = IfLiterals<Range>>
  void AddAtLeast(const Range& literals, size_t bound) {
    AddAtLeast(Each(literals), bound);
  }
  // The weights of the true linerals add up to at most, or at least, `bound`. With `only_if` that
  // is asked only where this lineral is true, so a call can assume the bound.
  void AddSumAtMost(const Linerals& linerals, uint64_t bound, const Weights& weights,
                    const std::optional<Lineral>& only_if = std::nullopt);
  void AddSumAtLeast(const Linerals& linerals, uint64_t bound, const Weights& weights,
                     const std::optional<Lineral>& only_if = std::nullopt);
  template <typename Range, typename = IfLiterals<Range>>
  void AddSumAtMost(const Range& literals, uint64_t bound, const Weights& weights,
                    const std::optional<Lineral>& only_if = std::nullopt) {
    AddSumAtMost(Each(literals), bound, weights, only_if);
  }
  template <typename Range, typename = IfLiterals<Range>>
  void AddSumAtLeast(const Range& literals, uint64_t bound, const Weights& weights,
                     const std::optional<Lineral>& only_if = std::nullopt) {
    AddSumAtLeast(Each(literals), bound, weights, only_if);
  }
  // Adds all of an XNF, CNF, CNF-XOR, KNF or WCNF file or of a polynomial system, or nothing.
  // Returns its number of variables. `spelling` is as for xnf-solve. A name means one variable in
  // all systems. Only Minimize heeds soft clauses.
  int32_t AddFile(const std::string& path);
  int32_t AddFile(const std::string& path, const std::string& spelling);
  // The same for the text of a system.
  int32_t AddPolynomials(const std::string& text, const std::string& spelling = "auto");

  // The largest variable that a clause, an assumption or a file's header has named.
  int32_t VariableCount() const;
  // Those of the polynomial systems, from variable 1 on. Empty for a variable without a name.
  std::vector<std::string> VariableNames() const;

  // The assumptions hold for this call only. kUnknown means a limit or an interruption.
  Result Solve(const Linerals& assumptions = {});
  template <typename Range, typename = IfLiterals<Range>>
  Result Solve(const Range& literals) {
    return Solve(Each(literals));
  }

  struct Minimum {
    bool IsOptimal() const { return upper == lower; }

    // kSatisfiable if a model was found, even if a limit or an interruption then ended the call.
    Result result = Result::kUnknown;
    // No model of the clauses and the assumptions costs less.
    uint64_t lower = 0;
    // The cost of the best model, which Value then shows.
    std::optional<uint64_t> upper;
  };
  // As Solve, but looks for a model of least cost: the weights of the true linerals, and of the
  // files' soft clauses that are false. It adds no constraint, so any call may follow.
  Minimum Minimize(const Linerals& linerals = {}, const Weights& weights = {},
                   const Linerals& assumptions = {});
  template <typename Range, typename = IfLiterals<Range>>
  Minimum Minimize(const Range& literals, const Weights& weights = {},
                   const Linerals& assumptions = {}) {
    return Minimize(Each(literals), weights, assumptions);
  }

  // After kSatisfiable, until the next clause or call. Variables that were never mentioned are
  // false.
  bool Value(const Lineral& lineral) const;
  // Likewise: the variables that are true, sorted.
  std::vector<int32_t> TrueVariables() const;
  // After kUnsatisfiable, likewise: the rising indices of assumptions that cannot all hold. If
  // there are none, the clauses alone are unsatisfiable.
  const std::vector<size_t>& FailedAssumptions() const;

  struct ListOptions {
    // The variables on which the models differ. By default those of the files' "c ind" and
    // "c p show" lines, or else 1 to VariableCount().
    std::optional<std::vector<int32_t>> projection;
    Linerals assumptions;
    // All three or none. Once the list has ended, `xnf-check FORMULA TRACE --solutions LIST`
    // verifies that it is complete; until then the files do not exist.
    std::string formula_path;
    std::string trace_path;
    std::string list_path;
  };

  // Goes through the models of the clauses that the solver had when List was called. It obeys that
  // solver's limits, Interrupt, and stop and progress callbacks, and leaves it unchanged.
  class Listing {
   public:
    ~Listing();
    Listing(Listing&& other) noexcept;
    Listing& operator=(Listing&& other) noexcept;

    // kSatisfiable with a further model, and kUnsatisfiable if there is none. After kUnknown the
    // next call goes on.
    Result Next();
    // After kSatisfiable.
    bool Value(const Lineral& lineral) const;
    // Sorted.
    const std::vector<int32_t>& Projection() const;

   private:
    friend class Solver;
    class __attribute__((visibility("hidden"))) Impl;
    __attribute__((visibility("hidden"))) explicit Listing(std::unique_ptr<Impl> impl);
    std::unique_ptr<Impl> impl_;
  };
  Listing List() const { return List(ListOptions()); }
  Listing List(const ListOptions& options) const;

  // For each later call of Solve, Minimize or Next; std::nullopt is no limit.
  void SetConflictLimit(std::optional<uint64_t> conflicts);
  void SetTimeLimit(std::optional<double> seconds);
  // Ends the running call of Solve, or else the next one. Safe on any thread and in a signal
  // handler.
  void Interrupt() noexcept;

  // Solve runs these on its own thread. They must not throw, or call anything but Interrupt.
  // `should_stop` is asked about once a millisecond.
  void SetStopCallback(std::function<bool()> should_stop);
  // `report` is told how a call is getting on, about ten times a second; so never by a short call.
  struct Progress {
    // Of this call.
    double seconds = 0;
    uint64_t conflicts = 0;
    // Only where the search can estimate its end. A model may come sooner.
    std::optional<double> share_done;
    std::optional<double> seconds_left;
  };
  void SetProgressCallback(std::function<void(const Progress& progress)> report);
  // `learned` gets the clauses that the solver finds to be implied, up to a number of linerals that
  // is 2 at first.
  void SetLearnCallback(std::function<void(const Linerals& clause)> learned);
  void SetLearnLimit(size_t linerals);
  // Minimize tells `found` the cost of each better model, also if another thread has found it. This
  // callback may call Value, TrueVariables and VariableCount too.
  void SetModelCallback(std::function<void(uint64_t cost)> found);

  // After kUnsatisfiable: writes the clauses so far, then each failed assumption as a unit clause,
  // and a trace that refutes them, for xnf-check and xnf-trim. Without RecordProof it has to solve
  // them again, and throws if a limit or an interruption ends that.
  void WriteCertificate(const std::string& formula_path, const std::string& trace_path);
  // The same after Minimize has found a model. The formula is WCNF, with every assumption as a hard
  // clause, and `xnf-check FORMULA TRACE --model MODEL` verifies both bounds.
  void WriteMinimumCertificate(const std::string& formula_path, const std::string& trace_path,
                               const std::string& model_path);
  // Before the first Solve: keeps the steps of all calls in a temporary folder.
  void RecordProof();

  // Before the first Solve, after which no more clauses can be added. When Solve finds the clauses
  // alone unsatisfiable, `trace_path` holds their refutation, for xnf-check and xnf-trim; no other
  // answer is certified. `formula_path`, if given, receives the clauses that the trace refers to.
  // Unlike RecordProof it needs no room for a copy, and can write to a pipe.
  void AttachProof(const std::string& trace_path, const std::string& formula_path = "");

  // "conflicts", "decisions" and "propagations", over all calls.
  std::map<std::string, uint64_t> Statistics() const;

 private:
  template <typename Range>
  static Linerals Each(const Range& literals) {
    Linerals linerals;
    for (const auto literal : literals) {
      const auto narrow = static_cast<int32_t>(literal);
      if (static_cast<decltype(+literal)>(narrow) != +literal || (narrow > 0) != (literal > 0))
        throw Error(std::to_string(literal) + " is not a literal");
      linerals.emplace_back(narrow);
    }
    return linerals;
  }

  class __attribute__((visibility("hidden"))) Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xnfkit

#pragma GCC visibility pop
