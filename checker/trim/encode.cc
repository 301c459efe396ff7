#include "checker/trim/encode.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <optional>
#include <vector>

#include "checker/trim/gate_encoding.h"
#include "checker/trim/projection.h"
#include "common/hash_map.h"
#include "common/stop.h"
#include "formats/encoding.h"
#include "formats/formula_writer.h"
#include "formats/linerals.h"

namespace xnfkit::trim {
namespace {

// The sum of a full adder is then one piece.
constexpr uint64_t kDefaultWcnfCut = 4;

// Under a header it runs twice: without an output to count, and then to write.
class Encoder {
 public:
  Encoder(Encoding encoding, size_t cut, Output* output)
      : encoding_(encoding), cut_(cut), output_(output) {}

  absl::Status Run(const Formula& formula) {
    variable_count_ = formula.summary.variable_count;
    marks_hard_ = formula.objective.has_value();
    for (size_t index = 0; index < formula.clauses.size(); ++index) {
      EncodeClause(formula.clauses[index]);
      XNF_RETURN_IF_ERROR(CheckCanGoOn());
    }
    return formula.objective ? EncodeObjective(*formula.objective) : absl::OkStatus();
  }

  Variable variable_count() const { return static_cast<Variable>(variable_count_); }
  uint64_t clause_count() const { return clause_count_; }

 private:
  absl::Status CheckCanGoOn() const {
    if (StopRequested()) return StoppedError();
    if (variable_count_ > kMaxVariable) return OutOfVariablesError();
    return output_ != nullptr ? output_->status() : absl::OkStatus();
  }

  // Without the false ones. Nothing if one is true.
  static std::optional<std::vector<LineralView>> OpenLinerals(ClauseView clause) {
    std::vector<LineralView> linerals;
    for (const LineralView lineral : clause) {
      if (!lineral.variables.empty()) {
        linerals.push_back(lineral);
      } else if (lineral.negated) {
        return std::nullopt;
      }
    }
    return linerals;
  }

  void EncodeClause(ClauseView clause) {
    const auto linerals = OpenLinerals(clause);
    if (!linerals) return;
    if (encoding_ == Encoding::kTwoXnf) {
      EncodeInPairs(*linerals);
    } else if (linerals->size() == 1 && linerals->front().variables.size() > 1) {
      EncodeXor(linerals->front());
    } else {
      Emit(NamesOf(*linerals));
    }
  }

  absl::Status EncodeObjective(const Objective& objective) {
    assert(encoding_ == Encoding::kCnf && output_ != nullptr);
    for (size_t index = 0; index < objective.clauses.size(); ++index) {
      const auto linerals = OpenLinerals(objective.clauses[index]);
      if (!linerals || objective.weights[index] == 0) continue;
      Clause soft = NamesOf(*linerals);
      if (soft.empty()) {
        // Not every solver reads an empty soft clause.
        const Lineral never = {{NewVariable()}, false};
        Emit(ClauseOf({NegationOf(never)}));
        soft.Add(never);
      }
      WriteDecimal(*output_, objective.weights[index], ' ');
      WriteWcnfLiterals(soft);
      XNF_RETURN_IF_ERROR(CheckCanGoOn());
    }
    // With no header, only an h line shows that this is WCNF, and only clauses show the variables.
    if (clause_count_ == 0 || largest_written_ < variable_count_) {
      const Lineral last = {{std::max<Variable>(variable_count(), 1)}, false};
      EmitPair(last, NegationOf(last));
    }
    return output_->status();
  }

  Clause NamesOf(const std::vector<LineralView>& linerals) {
    Clause names;
    for (const LineralView lineral : linerals) {
      names.AddLiteral(NameOf(lineral.variables), lineral.negated);
    }
    return names;
  }

  // y = f ∨ g is (y ∨ ¬g) ∧ (¬(y ⊕ f) ∨ g).
  void EncodeInPairs(const std::vector<LineralView>& linerals) {
    if (linerals.empty()) return Emit({});
    Lineral front = {{linerals[0].variables.begin(), linerals[0].variables.end()},
                     linerals[0].negated};
    for (size_t index = 1; index + 1 < linerals.size(); ++index) {
      const LineralView next = linerals[index];
      const Lineral name = {{NewVariable()}, false};
      EmitPair(name, {next.variables, !next.negated});
      front.variables.push_back(name.variables[0]);
      front.negated = !front.negated;
      EmitPair(front, next);
      front = name;
    }
    if (linerals.size() > 1) return EmitPair(front, linerals.back());
    Clause unit;
    unit.Add(front);
    Emit(unit);
  }

  Variable NameOf(std::span<const Variable> variables) {
    if (variables.size() == 1) return variables[0];
    std::vector<Variable> members(variables.begin(), variables.end());
    const auto [entry, is_new] = names_.try_emplace(members);
    if (is_new) {
      entry->second = NewVariable();
      members.push_back(entry->second);
      EncodeXor({members, true});
    }
    return entry->second;
  }

  void EncodeXor(LineralView lineral) {
    if (encoding_ == Encoding::kCnfXor) {
      ++clause_count_;
      if (output_ != nullptr) WriteXorLine(*output_, lineral);
      return;
    }
    std::vector<Variable> piece;
    for (size_t index = 0; index < lineral.variables.size() && !StopRequested(); ++index) {
      if (piece.size() + 1 == cut_ && index + 1 < lineral.variables.size()) {
        const Variable link = NewVariable();
        piece.push_back(link);
        ForbidParity(piece, true);
        piece = {link};
      }
      piece.push_back(lineral.variables[index]);
    }
    ForbidParity(piece, lineral.negated);
  }

  void ForbidParity(const std::vector<Variable>& variables, bool odd) {
    Clause clause;
    for (uint32_t values = 0; values >> variables.size() == 0; ++values) {
      if ((std::popcount(values) % 2 == 1) != odd) continue;
      clause.clear();
      for (size_t index = 0; index < variables.size(); ++index) {
        clause.AddLiteral(variables[index], (values >> index & 1) != 0);
      }
      Emit(clause);
    }
  }

  void EmitPair(LineralView first, LineralView second) {
    Clause pair;
    pair.Add(first);
    pair.Add(second);
    Emit(pair);
  }

  void Emit(ClauseView clause) {
    ++clause_count_;
    if (output_ == nullptr) return;
    if (!marks_hard_) return WriteClause(*output_, clause);
    output_->Write("h ");
    WriteWcnfLiterals(clause);
  }

  void WriteWcnfLiterals(ClauseView clause) {
    for (const LineralView literal : clause) {
      largest_written_ = std::max(largest_written_, literal.variables[0]);
    }
    WriteClause(*output_, clause);
  }

  Variable NewVariable() { return static_cast<Variable>(++variable_count_); }

  Encoding encoding_;
  size_t cut_;
  Output* output_;
  uint64_t variable_count_ = 0;
  uint64_t clause_count_ = 0;
  bool marks_hard_ = false;
  Variable largest_written_ = 0;
  FlatHashMap<std::vector<Variable>, Variable> names_;
};

absl::Status WriteXnf(const Formula& formula, Output& output) {
  if (formula.summary.has_weights) {
    WriteProjection(formula.summary, output);
    WriteFormula(output, formula);
    return output.status();
  }
  WriteHeader(output, FormulaHeader::kXnf, formula.summary.variable_count, formula.clauses.size());
  WriteProjection(formula.summary, output);
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    if (StopRequested()) return StoppedError();
    WriteClause(output, formula.clauses[index]);
  }
  return output.status();
}

}  // namespace

absl::Status Encode(const Formula& formula, Encoding encoding, uint64_t cut, Output& output) {
  if (encoding == Encoding::kXnf) return WriteXnf(formula, output);
  assert(formula.bounds.empty());
  if (formula.objective) {
    WriteProjection(formula.summary, output);
    return Encoder(encoding, cut == 0 ? kDefaultWcnfCut : cut, &output).Run(formula);
  }
  if (encoding == Encoding::kCnf && cut == 0) return WriteGateEncoding(formula, output);
  assert(encoding != Encoding::kCnf || (cut >= kMinCut && cut <= kMaxCut));
  Encoder counter(encoding, cut, nullptr);
  XNF_RETURN_IF_ERROR(counter.Run(formula));
  WriteHeader(output, encoding == Encoding::kTwoXnf ? FormulaHeader::kXnf : FormulaHeader::kCnf,
              counter.variable_count(), counter.clause_count());
  WriteProjection(formula.summary, output);
  return Encoder(encoding, cut, &output).Run(formula);
}

}  // namespace xnfkit::trim
