#include "formats/formula.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "common/text.h"
#include "formats/dimacs_header.h"
#include "formats/foreign_files.h"
#include "formats/formula_scanner.h"
#include "formats/weight_reader.h"

namespace xnfkit {
namespace {

class FormulaParser {
 public:
  FormulaParser(Input& input, const FormulaOptions& options)
      : scanner_(input, options.strict), options_(options), weights_(scanner_, header_) {}

  absl::StatusOr<Formula> Parse(const ClauseVisitor& visit) {
    if (!ReadDimacsHeader(scanner_, options_, header_)) return scanner_.status();
    if (header_.dialect != Dialect::kClauses) options_.wdsat = nullptr;
    if (header_.has_objective()) formula_.objective.emplace();
    for (int byte = 0; (byte = scanner_.SkipComments()) != Scanner::kEnd && byte != '%';) {
      const Position start = scanner_.position();
      const size_t last_id = formula_.clauses.size();
      if (!ReadLine(byte, start) || !CheckLineEnd(start) || !CheckVariableCount(start)) {
        return scanner_.status();
      }
      ++lines_;
      if (visit && formula_.clauses.size() > last_id) XNF_RETURN_IF_ERROR(visit(clause_, start));
    }
    if (!ReadTrailer() || !CheckAgainstHeader()) return scanner_.status();
    scanner_.WarnOfComments();
    Summarize();
    return std::move(formula_);
  }

 private:
  // A clause, an x line or a k line, which starts with `byte`.
  bool ReadLine(int byte, const Position& start) {
    const bool is_xor = byte == 'x' || byte == 'X';
    if (is_xor) {
      scanner_.Advance();
    } else if (byte > '9' && scanner_.SkipWord("k")) {
      return weights_.ReadBound(start, formula_.bounds.emplace_back());
    } else if (byte > '9' && !formula_.objective && scanner_.PeekWord() == "h") {
      return scanner_.Fail(start, "'h' marks a hard clause only in WCNF without a header");
    }
    std::optional<Weight> soft_weight;
    if (formula_.objective && !weights_.ReadClauseWeight(soft_weight)) return false;
    clause_.clear();
    if (!(is_xor ? ReadXorLine(start) : ReadClause(start))) return false;
    if (soft_weight) {
      formula_.objective->clauses.Add(clause_);
      formula_.objective->weights.push_back(*soft_weight);
      return true;
    }
    formula_.clauses.Add(clause_);
    formula_.summary.fingerprint.Add(clause_);
    if (WdsatTerms* terms = options_.wdsat; terms != nullptr && (xor_lines_ > 0 || terms->found)) {
      terms->products.EndPolynomial();
      terms->positions.push_back(start);
    }
    return true;
  }

  bool ReadClause(const Position& clause_start) {
    while (true) {
      Position start;
      SignedNumber literal;
      if (!scanner_.ReadPlainLiterals(clause_) ||
          !scanner_.ReadLiteral(clause_start, literal, start))
        return false;
      if (literal.magnitude == 0) return scanner_.EndWord();
      if (!scanner_.FinishLineral(literal, start, clause_)) return false;
      scanner_.SkipBlanks();
    }
  }

  bool ReadXorLine(const Position& clause_start) {
    ++xor_lines_;
    parity_.variables.clear();
    parity_.negated = false;
    while (true) {
      Position start;
      SignedNumber literal;
      if (const int byte = scanner_.SkipComments(); byte == 'T' || byte == '.') {
        if (!ReadWdsatTerm(clause_start)) return false;
        continue;
      }
      if (!scanner_.ReadLiteral(clause_start, literal, start) || !scanner_.EndWord()) return false;
      if (literal.magnitude == 0) break;
      if (!scanner_.AddToSum(literal, start, parity_)) return false;
    }
    NormalizeVariables(parity_.variables);
    clause_.Add(parity_);
    return true;
  }

  // "T", or ".d" and d variables.
  bool ReadWdsatTerm(const Position& clause_start) {
    Position start = scanner_.position();
    if (options_.wdsat == nullptr) return scanner_.FailForeign(start, kLooksLikePolynomials);
    options_.wdsat->found = true;
    if (scanner_.Peek() == 'T') {
      parity_.negated = !parity_.negated;
      return scanner_.SkipWord("t") || scanner_.FailExpected("a literal, T or a product");
    }
    scanner_.Advance();
    SignedNumber degree;
    if (!scanner_.ReadWholeNumber("a degree after '.'", degree)) return false;
    if (degree.negative || degree.magnitude == 0)
      return scanner_.Fail(start, "a degree starts at 1");
    Lineral factors;
    for (SignedNumber factor; factors.variables.size() < degree.magnitude;) {
      if (!scanner_.ReadLiteral(clause_start, factor, start) || !scanner_.EndWord()) return false;
      if (factor.negative || factor.magnitude == 0) {
        return scanner_.Fail(
            start, Concat("expected a variable: the product has degree ", degree.magnitude));
      }
      if (!scanner_.AddToSum(factor, start, factors)) return false;
    }
    std::vector<Variable>& variables = factors.variables;
    std::ranges::sort(variables);
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    options_.wdsat->products.AddMonomial(variables);
    return true;
  }

  // SATLIB's files end with the lines "%" and "0".
  bool ReadTrailer() {
    if (scanner_.Peek() == '%') {
      scanner_.Advance();
      if (scanner_.SkipComments() == '0') scanner_.SkipWord("0");
      if (scanner_.SkipComments() != Scanner::kEnd)
        return scanner_.FailExpected("nothing after the end mark '%'");
    }
    return scanner_.EndedCleanly();
  }

  // After a lost 0 the next line's weight would pass for a literal, with no count to show it.
  bool CheckLineEnd(const Position& line_start) {
    return header_.dialect != Dialect::kHeaderlessWcnf ||
           scanner_.position().line == line_start.line ||
           scanner_.Fail(line_start, "without a header, each line of WCNF needs its closing 0");
  }

  bool CheckVariableCount(const Position& clause_start) {
    if (scanner_.max_variable() <= header_.variables || warned_of_variable_ ||
        header_.dialect == Dialect::kHeaderlessWcnf) {
      return true;
    }
    warned_of_variable_ = true;
    return scanner_.WarnOrRefuse(clause_start,
                                 Concat("variable ", scanner_.max_variable(),
                                        " is above the header's count of ", header_.variables));
  }

  bool CheckAgainstHeader() {
    if (header_.dialect == Dialect::kHeaderlessWcnf) {
      // Neither a CNF that lost its header nor a polynomial system can have such a line.
      return formula_.clauses.size() > 0 ||
             scanner_.Fail(header_.start, "WCNF without a header needs a line 'h LITERALS 0'");
    }
    const bool is_count_right = header_.clauses <= lines_ && header_.clauses >= lines_ - xor_lines_;
    return (is_count_right ||
            scanner_.WarnOrRefuse(header_.start, Concat("the header declares ", header_.clauses,
                                                        " clauses, but the file has ", lines_))) &&
           scanner_.projection().CheckRange(static_cast<Variable>(header_.variables));
  }

  void Summarize() {
    FormulaSummary& summary = formula_.summary;
    summary.max_variable = scanner_.max_variable();
    summary.variable_count =
        std::max(static_cast<Variable>(header_.variables), summary.max_variable);
    summary.plain_cnf =
        header_.dialect == Dialect::kClauses && xor_lines_ == 0 && !scanner_.saw_sum();
    summary.has_weights = !formula_.bounds.empty() || formula_.objective;
    summary.projection = scanner_.projection().Variables(summary.variable_count);
    summary.projection_is_show = scanner_.projection().saw_show();
    if (summary.has_weights) summary.fingerprint = FormulaFingerprint::Of(formula_);
  }

  FormulaScanner scanner_;
  FormulaOptions options_;
  DimacsHeader header_;
  WeightReader weights_;
  Formula formula_;
  // Hard and soft clauses, x lines and k lines.
  uint64_t lines_ = 0;
  uint64_t xor_lines_ = 0;
  bool warned_of_variable_ = false;
  Clause clause_;
  Lineral parity_;
};

void MixInto(uint64_t& hash, uint64_t word) {
  hash = std::rotl((hash ^ word) * 0x9e3779b97f4a7c15, 31);
}

void MixInto(uint64_t& hash, ClauseView clause) {
  MixInto(hash, clause.words().size() + 1);
  for (const uint32_t word : clause.words()) MixInto(hash, word);
}

}  // namespace

FormulaFingerprint FormulaFingerprint::Of(const Formula& formula) {
  // No clause starts with either word.
  constexpr uint64_t kBoundMark = UINT64_MAX;
  constexpr uint64_t kObjectiveMark = UINT64_MAX - 1;
  FormulaFingerprint result;
  for (const Bound& bound : formula.bounds) {
    MixInto(result.hash, kBoundMark);
    MixInto(result.hash, bound.at_least);
    MixInto(result.hash, bound.linerals);
    for (const Weight weight : bound.weights) MixInto(result.hash, weight);
  }
  if (const std::optional<Objective>& objective = formula.objective) {
    MixInto(result.hash, kObjectiveMark);
    MixInto(result.hash, objective->weights.size());
    for (size_t i = 0; i < objective->weights.size(); ++i) {
      MixInto(result.hash, objective->weights[i]);
      MixInto(result.hash, objective->clauses[i]);
    }
  }
  for (size_t i = 0; i < formula.clauses.size(); ++i) result.Add(formula.clauses[i]);
  return result;
}

void FormulaFingerprint::Add(ClauseView clause) {
  ++clause_count;
  MixInto(hash, clause);
}

absl::StatusOr<Formula> ReadFormula(Input& input, const FormulaOptions& options,
                                    const ClauseVisitor& visit) {
  return FormulaParser(input, options).Parse(visit);
}

absl::StatusOr<Formula> ReadFormulaFile(const std::string& path, const FormulaOptions& options) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  return ReadFormula(*input, options);
}

}  // namespace xnfkit
