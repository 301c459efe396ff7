#include "formats/formula.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "common/log.h"
#include "common/text.h"
#include "formats/foreign_files.h"
#include "formats/projection.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

constexpr std::string_view kHeader =
    "the header 'p cnf VARIABLES CLAUSES' or 'p xnf VARIABLES CLAUSES'";

class FormulaParser {
 public:
  FormulaParser(Input& input, const FormulaOptions& options)
      : scanner_(input),
        options_(options),
        projection_(scanner_, std::bind_front(&FormulaParser::WarnOrRefuse, this)) {}

  absl::StatusOr<FormulaSummary> Parse(const ClauseVisitor& visit) {
    if (!ReadHeader() || !SkipRepeatedHeaders()) return scanner_.status();
    for (int byte = SkipToToken(); byte != Scanner::kEnd && byte != '%'; byte = SkipToToken()) {
      const Position start = scanner_.position();
      clause_.clear();
      const bool read = byte == 'x' || byte == 'X' ? ReadXorLine(start) : ReadClause(start);
      if (!read || !CheckVariableCount(start)) return scanner_.status();
      summary_.fingerprint.Add(clause_);
      if (WdsatTerms* terms = options_.wdsat;
          terms != nullptr && (xor_lines_ > 0 || terms->found)) {
        terms->products.EndPolynomial();
        terms->positions.push_back(start);
      }
      XNF_RETURN_IF_ERROR(visit(clause_, start));
    }
    if (!ReadTrailer() || !CheckClauseCount() ||
        !projection_.CheckRange(static_cast<Variable>(declared_.variables))) {
      return scanner_.status();
    }
    WarnOfComments();
    return Summarize();
  }

 private:
  struct Counts {
    uint64_t variables = 0;
    uint64_t clauses = 0;
    bool operator==(const Counts&) const = default;
  };

  int SkipToToken() {
    int byte = scanner_.SkipSpace();
    while (TextScanner::IsComment(byte)) {
      if (!redundant_clause_ && AtRedundantClause()) redundant_clause_ = scanner_.position();
      byte = projection_.ReadComment() ? scanner_.SkipSpace() : Scanner::kEnd;
    }
    return byte;
  }

  // "c red", and a literal or 0.
  bool AtRedundantClause() {
    constexpr size_t kSample = 64;
    const std::string_view line = scanner_.Ahead(kSample).substr(0, kSample);
    const size_t word = line.find_first_not_of(" \t", 1);
    if (word == std::string_view::npos || !line.substr(word).starts_with("red")) return false;
    const size_t number = line.find_first_not_of(" \t+-", word + 3);
    return number != std::string_view::npos && TextScanner::IsDigit(line[number]);
  }

  // Both are comments by the format, so not even `strict` refuses them.
  void WarnOfComments() {
    if (redundant_clause_) {
      LogWarning("{}: warning: 'c red' is a comment here, but a clause to CryptoMiniSat",
                 scanner_.Locate(*redundant_clause_));
    }
    if (const std::optional<Position>& place = scanner_.false_end()) {
      LogWarning(
          "{}: warning: the byte 0xFF is part of a comment here, but CryptoMiniSat stops reading "
          "at it",
          scanner_.Locate(*place));
    }
  }

  bool ReadHeader() {
    const int byte = SkipToToken();
    header_ = scanner_.position();
    if (byte == Scanner::kEnd)
      return scanner_.Fail(header_, Concat("the file ends before ", kHeader));
    if (scanner_.SkipWord("p")) return ReadRestOfHeader(header_, declared_);
    const auto kind = GuessFromStart(scanner_.Ahead(kForeignStartLength));
    return kind ? FailForeign(header_, *kind) : scanner_.FailExpected(kHeader);
  }

  // Some generators print the header again after their own comments.
  bool SkipRepeatedHeaders() {
    for (bool is_first = true; SkipToToken() != Scanner::kEnd; is_first = false) {
      const Position start = scanner_.position();
      if (!scanner_.SkipWord("p")) return true;
      Counts again;
      if (!ReadRestOfHeader(start, again)) return false;
      if (again != declared_) {
        return scanner_.Fail(
            start, Concat("a second header, which differs from that on line ", header_.line));
      }
      if (is_first && !WarnOrRefuse(start, "the header is repeated")) return false;
    }
    return scanner_.status().ok();
  }

  bool ReadRestOfHeader(const Position& start, Counts& counts) {
    if (options_.wdsat != nullptr) options_.wdsat->header = start;
    if (options_.wdsat != nullptr && scanner_.SkipWord("anf")) {
      options_.wdsat->found = true;
    } else if (!scanner_.SkipWord("cnf") && !scanner_.SkipWord("xnf")) {
      const auto kind = GuessFromHeader(scanner_.PeekWord());
      return kind ? FailForeign(start, *kind) : scanner_.FailExpected("'cnf' or 'xnf' after 'p'");
    }
    if (!ReadCount("the number of variables", kMaxVariable, counts.variables) ||
        !ReadCount("the number of clauses", UINT64_MAX, counts.clauses)) {
      return false;
    }
    return scanner_.AtLineEnd() || scanner_.FailExpected("the end of the header line");
  }

  bool ReadCount(std::string_view what, uint64_t limit, uint64_t& count) {
    if (scanner_.SkipBlanks() == '-') return scanner_.FailExpected(what);
    const Position start = scanner_.position();
    SignedNumber number;
    if (!scanner_.ReadWholeNumber(what, number)) return false;
    count = number.magnitude;
    return count <= limit || scanner_.FailLimit(start, what, limit);
  }

  bool ReadClause(const Position& clause_start) {
    while (true) {
      Position start;
      SignedNumber literal;
      if (!scanner_.ReadPlainLiterals(clause_) || !ReadLiteral(clause_start, literal, start))
        return false;
      if (literal.magnitude == 0) return scanner_.EndWord();
      if (!scanner_.FinishLineral(literal, start, clause_)) return false;
      scanner_.SkipBlanks();
    }
  }

  bool ReadXorLine(const Position& clause_start) {
    scanner_.Advance();
    ++xor_lines_;
    parity_.variables.clear();
    parity_.negated = false;
    while (true) {
      Position start;
      SignedNumber literal;
      if (const int byte = SkipToToken(); byte == 'T' || byte == '.') {
        if (!ReadWdsatTerm(clause_start)) return false;
        continue;
      }
      if (!ReadLiteral(clause_start, literal, start) || !scanner_.EndWord()) return false;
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
    if (options_.wdsat == nullptr) return FailForeign(start, kLooksLikePolynomials);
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
      if (!ReadLiteral(clause_start, factor, start) || !scanner_.EndWord()) return false;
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

  bool ReadLiteral(const Position& clause_start, SignedNumber& literal, Position& start) {
    const int byte = SkipToToken();
    start = scanner_.position();
    if (TextScanner::IsDigit(byte) || byte == '-') return scanner_.ReadNumber("a literal", literal);
    if (byte == Scanner::kEnd || byte == '%') {
      return scanner_.FailCutOff(Concat("the formula is cut off: the clause that starts on line ",
                                        clause_start.line, " has no closing 0"));
    }
    const std::string word = scanner_.PeekWord();
    if (const auto kind = GuessFromClause(word)) return FailForeign(start, *kind);
    if (word == "p") return scanner_.Fail(start, "a second header; are two files joined?");
    if (byte == '+')
      return scanner_.Fail(start, "'+' must stand between two literals, with no space");
    return scanner_.FailExpected("a literal or the closing 0");
  }

  bool FailForeign(const Position& place, std::string_view kind) {
    return scanner_.Fail(place,
                         Concat("this looks like ", kind, ", not an XNF, CNF or CNF-XOR formula"));
  }

  // SATLIB's files end with the lines "%" and "0".
  bool ReadTrailer() {
    if (scanner_.Peek() == '%') {
      scanner_.Advance();
      if (SkipToToken() == '0') scanner_.SkipWord("0");
      if (SkipToToken() != Scanner::kEnd)
        return scanner_.FailExpected("nothing after the end mark '%'");
    }
    return scanner_.EndedCleanly();
  }

  bool CheckVariableCount(const Position& clause_start) {
    if (scanner_.max_variable() <= declared_.variables || warned_of_variable_) return true;
    warned_of_variable_ = true;
    return WarnOrRefuse(clause_start,
                        Concat("variable ", scanner_.max_variable(),
                               " is above the header's count of ", declared_.variables));
  }

  bool CheckClauseCount() {
    const uint64_t count = summary_.fingerprint.clause_count;
    if (declared_.clauses <= count && declared_.clauses >= count - xor_lines_) return true;
    return WarnOrRefuse(header_, Concat("the header declares ", declared_.clauses,
                                        " clauses, but the file has ", count));
  }

  // A fault that real files have: a warning, or under `strict` an error.
  bool WarnOrRefuse(const Position& place, std::string_view cause) {
    if (options_.strict) return scanner_.Fail(place, cause);
    LogWarning("{}: warning: {}", scanner_.Locate(place), cause);
    return true;
  }

  FormulaSummary Summarize() {
    summary_.max_variable = scanner_.max_variable();
    summary_.variable_count =
        std::max(static_cast<Variable>(declared_.variables), summary_.max_variable);
    summary_.plain_cnf = xor_lines_ == 0 && !scanner_.saw_sum();
    summary_.projection = projection_.Variables(summary_.variable_count);
    summary_.projection_is_show = projection_.saw_show();
    return std::move(summary_);
  }

  TextScanner scanner_;
  FormulaOptions options_;
  ProjectionReader projection_;
  FormulaSummary summary_;
  Position header_;
  Counts declared_;
  uint64_t xor_lines_ = 0;
  bool warned_of_variable_ = false;
  std::optional<Position> redundant_clause_;
  Clause clause_;
  Lineral parity_;
};

}  // namespace

void FormulaFingerprint::Add(ClauseView clause) {
  const auto mix = [this](uint64_t word) {
    hash = std::rotl((hash ^ word) * 0x9e3779b97f4a7c15, 31);
  };
  ++clause_count;
  mix(clause.words().size() + 1);
  for (const uint32_t word : clause.words()) mix(word);
}

absl::StatusOr<FormulaSummary> StreamFormula(Input& input, const FormulaOptions& options,
                                             const ClauseVisitor& visit) {
  return FormulaParser(input, options).Parse(visit);
}

absl::StatusOr<Formula> ReadFormula(Input& input, const FormulaOptions& options) {
  Formula formula;
  const auto keep = [&](ClauseView clause, const Position& /*start*/) {
    formula.clauses.Add(clause);
    return absl::OkStatus();
  };
  XNF_ASSIGN_OR_RETURN(formula.summary, StreamFormula(input, options, keep));
  return formula;
}

absl::StatusOr<Formula> ReadFormulaFile(const std::string& path, const FormulaOptions& options) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  return ReadFormula(*input, options);
}

}  // namespace xnfkit
