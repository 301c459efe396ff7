// A list of models, and a proof that blocking them leaves no other.
#include <algorithm>
#include <cstdlib>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checker/check/check.h"
#include "checker/check/lists/blocking_clauses.h"
#include "checker/check/lists/model_batch.h"
#include "checker/check/problem.h"
#include "checker/check/refutation/replay.h"
#include "checker/check/untrusted.h"
#include "common/hash_map.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/model_list.h"

namespace xnfkit::check {
namespace {

// The variables that models are told apart by. They are not stored if they are all, since a header
// may claim billions.
class Projection {
 public:
  explicit Projection(const Problem& problem) {
    const auto* formula = std::get_if<Formula>(&problem);
    const auto* system = std::get_if<PolynomialSystem>(&problem);
    named_ = formula != nullptr ? formula->summary.projection : system->projection;
    size_ = formula != nullptr ? formula->summary.variable_count : system->variable_count();
    if (named_) size_ = named_->size();
  }

  size_t size() const { return size_; }
  bool is_named() const { return named_.has_value(); }
  Variable operator[](size_t index) const {
    return named_ ? (*named_)[index] : static_cast<Variable>(index + 1);
  }

  // Or 0.
  Variable last() const { return size_ == 0 ? 0 : (*this)[size_ - 1]; }

  // A bit for each of its variables. `true_variables` rise.
  std::string BitsOf(std::span<const Variable> true_variables) const {
    std::string bits((size_ + 7) / 8, '\0');
    auto next = true_variables.begin();
    for (size_t index = 0; index < size_; ++index) {
      while (next != true_variables.end() && *next < (*this)[index]) ++next;
      if (next == true_variables.end() || *next != (*this)[index]) continue;
      bits[index / 8] = static_cast<char>(bits[index / 8] | 1 << index % 8);
    }
    return bits;
  }

  // The clause that only these values falsify.
  Clause Blocking(const std::string& bits) const {
    Clause clause;
    for (size_t index = 0; index < size_; ++index) {
      clause.AddLiteral((*this)[index], (bits[index / 8] >> index % 8 & 1) != 0);
    }
    return clause;
  }

 private:
  std::optional<std::vector<Variable>> named_;
  size_t size_;
};

// The true variables of a witness: a lemma of the constant true and their sum.
std::optional<std::vector<Variable>> WitnessIn(const ProofStep& step) {
  if (step.kind != ProofStep::Kind::kAdd || !step.ids.empty()) return std::nullopt;
  Clause clause = step.clause;
  if (step.is_packed) Unpack(step.packed, clause);
  if (clause.view().CountLinerals() != 2) return std::nullopt;
  const LineralView mark = *clause.begin();
  const LineralView sum = *++clause.begin();
  if (!mark.variables.empty() || !mark.negated) return std::nullopt;
  return std::vector<Variable>(sum.variables.begin(), sum.variables.end());
}

Rejection WrongListedModel(const std::string& where, const std::string& cause) {
  return Rejection::WrongModel(Concat(where, ": ", cause));
}

class SolutionList {
 public:
  SolutionList(const Problem& problem, const std::string& name, const Options& options)
      : name_(name), projection_(problem), batch_(problem, options.assumptions) {}

  Objection Read(Input& list) {
    Objection objection;
    const absl::Status read = StreamModels(list, [&](auto literals, const Position& position) {
      objection = StopRequested() ? StoppedError() : Add(literals, position);
      // Any error ends the reading; the objection says why.
      return objection.ok() ? absl::OkStatus() : absl::CancelledError();
    });
    XNF_RETURN_IF_OBJECTION(objection);
    XNF_RETURN_IF_ERROR(read);
    return TestListed();
  }

  BlockingClauses Blocking() const {
    return {models_.size(), projection_.last(),
            [this](uint64_t index) { return projection_.Blocking(models_[index]); }};
  }

  bool awaits_witnesses() const { return awaited_count_ > 0; }

  void NoteWitness(std::span<const Variable> true_variables) {
    const auto found = indices_.find(projection_.BitsOf(true_variables));
    if (found == indices_.end() || !awaited_[found->second]) return;
    batch_.Add(true_variables);
    batched_.push_back({.index = found->second, .position = {}, .is_projected = true});
    if (batch_.size() == ModelBatch::kCapacity) TestWitnesses();
  }

  // Once the proof has been replayed.
  Objection CheckAllHold() {
    TestWitnesses();
    if (!awaits_witnesses()) return {};
    const auto index = std::ranges::find(awaited_, true) - awaited_.begin();
    return WrongListedModel(name_, Concat("model ", index + 1,
                                          " does not hold with the variables that it leaves out "
                                          "false, and the proof has no witness for it"));
  }

 private:
  struct Batched {
    size_t index;
    Position position;
    // It lists the projection and nothing else, so a witness agrees with all that it lists.
    bool is_projected;
  };

  Objection Add(std::span<const int32_t> listed, const Position& position) {
    const auto refuse = [&](const std::string& cause) {
      return WrongListedModel(Locate(name_, position), Concat("model ", models_.size() + 1, cause));
    };
    const auto variable_of = [](int32_t literal) { return static_cast<Variable>(abs(literal)); };
    std::vector<int32_t> literals(listed.begin(), listed.end());
    if (!std::ranges::is_sorted(literals, {}, variable_of)) {
      std::ranges::sort(literals, {}, variable_of);
    }
    literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
    std::vector<Variable> true_variables;
    size_t projected = 0;
    Variable previous = 0;
    for (const int32_t literal : literals) {
      const Variable variable = variable_of(literal);
      if (variable == std::exchange(previous, variable)) {
        return refuse(Concat(" is contradictory: it lists both -", variable, " and ", variable));
      }
      if (literal > 0) true_variables.push_back(variable);
      if (projected < projection_.size() && projection_[projected] == variable) ++projected;
    }
    if (projected < projection_.size()) {
      return refuse(Concat(" has no value for variable ", projection_[projected]));
    }
    std::string bits = projection_.BitsOf(true_variables);
    if (const auto same = indices_.find(bits); same != indices_.end()) {
      return refuse(Concat(" does not differ from model ", same->second + 1, " on the projection"));
    }
    const size_t index = models_.size();
    indices_.emplace(models_.emplace_back(std::move(bits)), index);
    awaited_.push_back(false);
    batch_.Add(true_variables);
    batched_.push_back({index, position, literals.size() == projection_.size()});
    return batch_.size() == ModelBatch::kCapacity ? TestListed() : Objection();
  }

  Objection TestListed() {
    const std::vector<uint64_t> failures = batch_.Evaluate();
    const std::vector<Batched> tested = std::exchange(batched_, {});
    for (size_t i = 0; i < tested.size(); ++i) {
      if (failures[i] == 0) continue;
      if (!tested[i].is_projected || !projection_.is_named()) {
        return WrongListedModel(
            Locate(name_, tested[i].position),
            Concat("model ", tested[i].index + 1, " falsifies ", batch_.Describe(failures[i])));
      }
      awaited_[tested[i].index] = true;
      ++awaited_count_;
    }
    return {};
  }

  void TestWitnesses() {
    const std::vector<uint64_t> failures = batch_.Evaluate();
    const std::vector<Batched> tested = std::exchange(batched_, {});
    for (size_t i = 0; i < tested.size(); ++i) {
      if (failures[i] != 0 || !awaited_[tested[i].index]) continue;
      awaited_[tested[i].index] = false;
      --awaited_count_;
    }
  }

  const std::string& name_;
  const Projection projection_;
  ModelBatch batch_;
  std::vector<Batched> batched_;
  // Their bits on the projection. A deque, since `indices_` points into it.
  std::deque<std::string> models_;
  FlatHashMap<std::string_view, size_t> indices_;
  // Whether a model is not yet known to extend to a full one.
  std::vector<bool> awaited_;
  size_t awaited_count_ = 0;
};

}  // namespace

absl::StatusOr<Report> CheckSolutions(Input& formula, Input& proof, Input& list, Options options,
                                      Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  const absl::StatusOr<Problem> problem = ReadCheckedProblem(formula, options, *statistics);
  if (!problem.ok()) return untrusted::NoteSwappedProof(problem.status(), proof);
  XNF_RETURN_IF_ERROR(RefuseObjective(*problem, formula.name(), "--solutions"));
  SolutionList solutions(*problem, list.name(), options);
  if (const Objection read = solutions.Read(list); !read.ok()) return ReportOnEvidence(read);

  Goals goals(options.assumptions);
  Replay replay{formula.name(), proof, goals, options, *statistics};
  Checked<Premises> premises = PremisesOf(*problem, proof, options, *statistics);
  if (!premises.ok()) return ReportOnEvidence(premises.status());
  BlockingClauses blocking = solutions.Blocking();
  const Objection attached = blocking.Attach(*premises, replay);
  if (!attached.ok()) return ReportOnEvidence(attached);
  replay.on_step = [&](const ProofStep& step) {
    if (!solutions.awaits_witnesses()) return absl::OkStatus();
    if (const auto witness = WitnessIn(step)) solutions.NoteWitness(*witness);
    return absl::OkStatus();
  };
  XNF_ASSIGN_OR_RETURN(Report report, replay.Run(*std::move(premises)));
  if (!report.verified()) return report;
  if (const Objection all = solutions.CheckAllHold(); !all.ok()) return ReportOnEvidence(all);
  report.count = blocking.count();
  return report;
}

}  // namespace xnfkit::check
