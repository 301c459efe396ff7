#include "checker/trim/encode.h"

#include <bit>
#include <cassert>
#include <vector>

#include "checker/trim/gate_encoding.h"
#include "checker/trim/projection.h"
#include "common/hash_map.h"
#include "common/stop.h"
#include "formats/formula_writer.h"

namespace xnfkit::trim {
namespace {

// Runs twice: without an output to count for the header, and then to write.
class Encoder {
 public:
  Encoder(Encoding encoding, size_t cut, Output* output)
      : encoding_(encoding), cut_(cut), output_(output) {}

  absl::Status Run(const Formula& formula) {
    variable_count_ = formula.summary.variable_count;
    for (size_t index = 0; index < formula.clauses.size(); ++index) {
      EncodeClause(formula.clauses[index]);
      if (StopRequested()) return StoppedError();
      if (variable_count_ > kMaxVariable) return OutOfVariablesError();
      if (output_ != nullptr) XNF_RETURN_IF_ERROR(output_->status());
    }
    return absl::OkStatus();
  }

  Variable variable_count() const { return static_cast<Variable>(variable_count_); }
  uint64_t clause_count() const { return clause_count_; }

 private:
  void EncodeClause(ClauseView clause) {
    std::vector<LineralView> linerals;
    for (const LineralView lineral : clause) {
      if (!lineral.variables.empty()) {
        linerals.push_back(lineral);
      } else if (lineral.negated) {
        return;
      }
    }
    if (encoding_ == Encoding::kTwoXnf) {
      EncodeInPairs(linerals);
    } else if (linerals.size() == 1 && linerals[0].variables.size() > 1) {
      EncodeXor(linerals[0]);
    } else {
      Clause encoded;
      for (const LineralView lineral : linerals) {
        encoded.AddLiteral(NameOf(lineral.variables), lineral.negated);
      }
      Emit(encoded);
    }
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
    if (output_ != nullptr) WriteClause(*output_, clause);
  }

  Variable NewVariable() { return static_cast<Variable>(++variable_count_); }

  Encoding encoding_;
  size_t cut_;
  Output* output_;
  uint64_t variable_count_ = 0;
  uint64_t clause_count_ = 0;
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
  assert(!formula.summary.has_weights);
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
