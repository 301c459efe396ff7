#include "formats/formula.h"

#include <sys/stat.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "absl/strings/numbers.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/text_scanner.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

constexpr std::string_view kHeader =
    "the header 'p cnf VARIABLES CLAUSES' or 'p xnf VARIABLES CLAUSES'";

// What a file is, judging by the word after "p".
std::optional<std::string_view> ForeignHeader(std::string_view word) {
  if (word == "wcnf") return "WCNF (weighted MaxSAT)";
  if (word == "anf") return "ANF (polynomials)";
  if (word == "inccnf") return "incremental CNF";
  if (word == "knf" || word == "cnf+") return "CNF with cardinality constraints";
  if (word == "gcnf") return "group CNF";
  if (word == "dnf") return "DNF";
  if (word == "edge" || word == "col") return "a DIMACS graph";
  return std::nullopt;
}

// What a file is, judging by the text that stands where the header should.
std::optional<std::string_view> ForeignStart(std::string_view text) {
  constexpr size_t kTarMagicOffset = 257;
  if (text.starts_with(kTraceMagic)) return "a trace (are the arguments swapped?)";
  if (text.size() > kTarMagicOffset && text.substr(kTarMagicOffset).starts_with("ustar")) {
    return "a tar archive";
  }
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  if (has({"\0", 1})) return "a binary file";
  if (line.starts_with("h ")) return "WCNF (weighted MaxSAT)";
  if (line.starts_with("s ") || line.starts_with("v ")) return "a solver's output";
  if (line.starts_with("* #variable")) return "OPB (pseudo-Boolean constraints)";
  if (line.starts_with("aag ") || line.starts_with("aig ")) return "an AIGER circuit";
  if (line.starts_with("(set-")) return "SMT-LIB";
  if (line.starts_with('<')) return "HTML or XML";
  if (line.starts_with("version https://git-lfs")) return "a Git LFS pointer";
  if (has("*") || has("x(") || has(" + ") || has("+x") || line.starts_with("x1,"))
    return "ANF (polynomials)";
  return std::nullopt;
}

class FormulaParser {
 public:
  FormulaParser(Input& input, const FormulaOptions& options) : scanner_(input), options_(options) {}

  absl::StatusOr<FormulaSummary> Parse(const ClauseVisitor& visit) {
    if (!ReadHeader()) return scanner_.status();
    for (int byte = SkipToToken(); byte != Scanner::kEnd && byte != '%'; byte = SkipToToken()) {
      const Position start = scanner_.position();
      clause_.clear();
      const bool read = byte == 'x' || byte == 'X' ? ReadXorLine(start) : ReadClause(start);
      if (!read || !CheckVariableCount(start)) return scanner_.status();
      summary_.fingerprint.Add(clause_);
      XNF_RETURN_IF_ERROR(visit(clause_, start));
    }
    if (!ReadTrailer() || !CheckClauseCount()) return scanner_.status();
    return Summarize();
  }

 private:
  int SkipToToken() {
    int byte = scanner_.SkipSpace();
    while (TextScanner::IsComment(byte))
      byte = ReadComment() ? scanner_.SkipSpace() : Scanner::kEnd;
    return byte;
  }

  bool ReadComment() {
    if (!scanner_.SkipWord("c")) return scanner_.SkipRestOfLine();
    if (scanner_.SkipWord("ind")) {
      ReadProjection();
    } else if (scanner_.SkipWord("p") && scanner_.SkipWord("show")) {
      summary_.projection_is_show = true;
      ReadProjection();
    }
    return scanner_.SkipRestOfLine();
  }

  // A line that goes on with words, as in "c ind is short for...", is a comment like any other.
  void ReadProjection() {
    const int first = scanner_.SkipBlanks();
    if (!TextScanner::IsDigit(first) && first != '-') return;
    std::vector<Variable> variables;
    for (bool closed = false; !scanner_.AtLineEnd();) {
      const std::string word = scanner_.PeekWord();
      Variable variable = 0;
      if (closed || !absl::SimpleAtoi(word, &variable) || variable > kMaxVariable) {
        LogWarning(
            Concat(scanner_.Locate(scanner_.position()),
                   ": warning: not a list of variables, so the line counts as a plain comment"));
        return;
      }
      scanner_.Advance(word.size());
      closed = variable == 0;
      if (!closed) variables.push_back(variable);
    }
    if (!summary_.projection) summary_.projection.emplace();
    summary_.projection->insert(summary_.projection->end(), variables.begin(), variables.end());
  }

  bool ReadHeader() {
    const int byte = SkipToToken();
    header_ = scanner_.position();
    if (byte == Scanner::kEnd)
      return scanner_.Fail(header_, Concat("the file ends before ", kHeader));
    constexpr size_t kSample = 512;
    if (!scanner_.SkipWord("p")) {
      const auto kind = ForeignStart(scanner_.Ahead(kSample).substr(0, kSample));
      return kind ? FailForeign(header_, *kind) : scanner_.FailExpected(kHeader);
    }
    if (!scanner_.SkipWord("cnf") && !scanner_.SkipWord("xnf")) {
      const auto kind = ForeignHeader(scanner_.PeekWord());
      return kind ? FailForeign(header_, *kind) : scanner_.FailExpected("'cnf' or 'xnf' after 'p'");
    }
    if (!ReadCount("the number of variables", kMaxVariable, declared_variables_) ||
        !ReadCount("the number of clauses", UINT64_MAX, declared_clauses_)) {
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
      if (!ReadLiteral(clause_start, literal, start)) return false;
      if (literal.magnitude == 0) return scanner_.EndWord();
      if (!scanner_.FinishLineral(literal, start, clause_)) return false;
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
      if (!ReadLiteral(clause_start, literal, start) || !scanner_.EndWord()) return false;
      if (literal.magnitude == 0) break;
      if (!scanner_.AddToSum(literal, start, parity_)) return false;
    }
    NormalizeVariables(parity_.variables);
    clause_.Add(parity_);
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
    if (word == "a" || word == "e") return FailForeign(start, "QDIMACS (a quantified formula)");
    if (word == "h" || word == "w") return FailForeign(start, "a weighted formula (WCNF)");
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
    if (scanner_.max_variable() <= declared_variables_ || warned_of_variable_) return true;
    warned_of_variable_ = true;
    return Object(clause_start, Concat("variable ", scanner_.max_variable(),
                                       " is above the header's count of ", declared_variables_));
  }

  bool CheckClauseCount() {
    const uint64_t count = summary_.fingerprint.clause_count;
    if (declared_clauses_ <= count && declared_clauses_ >= count - xor_lines_) return true;
    return Object(header_, Concat("the header declares ", declared_clauses_,
                                  " clauses, but the file has ", count));
  }

  // A fault that real files have: a warning, or under `strict` an error.
  bool Object(const Position& place, std::string_view cause) {
    if (options_.strict) return scanner_.Fail(place, cause);
    LogWarning(Concat(scanner_.Locate(place), ": warning: ", cause));
    return true;
  }

  FormulaSummary Summarize() {
    summary_.max_variable = scanner_.max_variable();
    summary_.variable_count =
        std::max(static_cast<Variable>(declared_variables_), summary_.max_variable);
    summary_.plain_cnf = xor_lines_ == 0 && !scanner_.saw_sum();
    if (summary_.projection) {
      std::vector<Variable>& variables = *summary_.projection;
      std::ranges::sort(variables);
      variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    }
    return std::move(summary_);
  }

  TextScanner scanner_;
  FormulaOptions options_;
  FormulaSummary summary_;
  Position header_;
  uint64_t declared_variables_ = 0;
  uint64_t declared_clauses_ = 0;
  uint64_t xor_lines_ = 0;
  bool warned_of_variable_ = false;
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

bool LooksLikeFormula(Input& input) {
  // Comments can be long, so the sample grows until it holds a whole word after them.
  constexpr size_t kLongestSample = size_t{1} << 24;
  constexpr size_t kHeaderRoom = 64;
  for (size_t size = 1024; size <= kLongestSample; size *= 4) {
    const std::string_view sample = input.Peek(size).substr(0, size);
    const auto copy = Input::FromBytes("", std::string(sample));
    TextScanner scanner(*copy);
    scanner.SkipToToken();
    if (sample.size() == size && scanner.position().offset + kHeaderRoom > size) continue;
    if (!scanner.SkipWord("p")) return false;
    const std::string word = scanner.PeekWord();
    return word == "cnf" || word == "xnf" || ForeignHeader(word);
  }
  return false;
}

absl::Status CheckNotFormula(const std::string& path) {
  struct stat file {};
  if (path == "-" || stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) {
    return absl::OkStatus();
  }
  const auto input = Input::Open(path);
  if (!input.ok()) return absl::OkStatus();
  if (LooksLikeFormula(**input)) {
    return MalformedError(path, "this file holds a formula; use --force to write over it");
  }
  return IsStopped((*input)->status()) ? StoppedError() : absl::OkStatus();
}

}  // namespace xnfkit
