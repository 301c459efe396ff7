// The MQ challenge: a header, then rows of coefficients.
#include <array>
#include <optional>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "common/text.h"
#include "formats/foreign_files.h"
#include "formats/systems/readers.h"
#include "formats/systems/system_builder.h"
#include "formats/systems/words.h"

namespace xnfkit {
namespace {

class MqReader {
 public:
  MqReader(SystemText& text, bool strict) : text_(text), strict_(strict) {
    system_.spelling = Spelling::kMq;
    system_.names.first_index = 1;
  }

  absl::StatusOr<PolynomialSystem> Read() {
    if (!ReadHeader()) return text_.status();
    for (text_.SkipSpace(); !text_.AtEnd(); text_.SkipSpace()) {
      if (!text_.KeepGoing() || !ReadRow()) return text_.status();
    }
    if (rows_ && *rows_ != system_.polynomials.size() &&
        !text_.WarnOrRefuse(
            strict_, rows_place_,
            Concat("the header declares ", *rows_, " polynomials, but the file has ",
                   system_.polynomials.size()))) {
      return text_.status();
    }
    return std::move(system_);
  }

 private:
  bool ReadHeader() {
    for (text_.SkipSpace(); !text_.rest().starts_with('*'); text_.SkipSpace()) {
      if (!ReadHeaderLine()) return false;
    }
    if (!has_field_ || !variables_) {
      return text_.Fail(text_.position(),
                        Concat("the header lacks '",
                               has_field_ ? "Number of variables (n)" : "Galois Field", " : ...'"));
    }
    system_.names.indexed = static_cast<Variable>(*variables_);
    while (text_.Take("*")) {
    }
    return true;
  }

  bool ReadHeaderLine() {
    const std::string_view line = text_.RestOfLine();
    for (size_t index = 0; index < line.size(); ++index) {
      if (!DescribeLookalike(line.substr(index))) continue;
      text_.Advance(index);
      return text_.FailExpected("plain text");
    }
    const size_t colon = line.find(':');
    if (colon == std::string_view::npos)
      return text_.FailExpected("'KEY : VALUE' or a row of stars");
    const Position start = text_.position();
    const auto is = [&](const char* key) { return absl::StartsWithIgnoreCase(ToAbsl(line), key); };
    text_.Advance(colon + 1);
    text_.SkipBlanks();
    const Position place = text_.position();
    const std::string_view value = text_.RestOfLine();
    if (is("Galois Field")) {
      if (value != "GF(2)") return FailValue(value, "the field must be GF(2)");
      has_field_ = true;
    } else if (is("Number of variables") && !variables_) {
      if (!ParseCount(value, variables_)) return false;
    } else if ((is("Number of polynomials") || is("Number of equations")) && !rows_) {
      rows_place_ = place;
      if (!ParseCount(value, rows_)) return false;
    } else if (is("Order")) {
      if (!absl::StartsWithIgnoreCase(ToAbsl(value), "graded reverse lex")) {
        return FailValue(value, "the order must be 'graded reverse lex order'");
      }
    } else if (!is("Seed") || LeadingDigits(value) != value) {
      return text_.Fail(start, "this line of the header is unknown or repeated");
    }
    text_.Advance(value.size());
    return true;
  }

  bool FailValue(std::string_view value, std::string_view rule) {
    constexpr size_t kLongestQuotation = 60;
    return text_.Fail(
        text_.position(),
        Concat(rule, ", not '", absl::CHexEscape(ToAbsl(value.substr(0, kLongestQuotation))), "'"));
  }

  bool ParseCount(std::string_view value, std::optional<uint64_t>& count) {
    if (value.empty() || LeadingDigits(value) != value) return text_.FailExpected("a number");
    return (absl::SimpleAtoi(ToAbsl(value), &count.emplace()) && *count <= kMaxVariable) ||
           text_.FailLimit(text_.position(),
                           Concat("the count exceeds the limit of ", kMaxVariable));
  }

  bool ReadRow() {
    const Position start = text_.position();
    const Variable count = system_.names.indexed;
    MonomialSum row;
    for (Variable second = 1; second <= count; ++second) {
      for (Variable first = 1; first <= second; ++first) {
        const std::array<Variable, 2> pair = {first, second};
        if (!ReadCoefficient({pair.data(), first == second ? size_t{1} : 2}, row)) return false;
      }
    }
    for (Variable variable = 1; variable <= count; ++variable) {
      if (!ReadCoefficient({&variable, 1}, row)) return false;
    }
    if (!ReadCoefficient({}, row)) return false;
    text_.SkipSpace();
    if (!text_.Take(";"))
      return text_.FailExpected(Concat("';' after ", RowLength(), " coefficients"));
    AppendPolynomial(row, start, system_);
    return true;
  }

  bool ReadCoefficient(MonomialView monomial, MonomialSum& row) {
    text_.SkipSpace();
    const std::string_view digits = LeadingDigits(text_.rest());
    if (digits != "0" && digits != "1") {
      return text_.FailExpected(Concat("0 or 1 (a row has ", RowLength(), " coefficients)"));
    }
    if (digits == "1") row.Add(monomial);
    text_.Advance(1);
    return true;
  }

  uint64_t RowLength() const {
    const uint64_t count = system_.names.indexed;
    return (count + 1) * (count + 2) / 2;
  }

  SystemText& text_;
  bool strict_;
  PolynomialSystem system_;
  bool has_field_ = false;
  std::optional<uint64_t> variables_;
  std::optional<uint64_t> rows_;
  Position rows_place_;
};

}  // namespace

absl::StatusOr<PolynomialSystem> ReadMqChallenge(SystemText& text, bool strict) {
  return MqReader(text, strict).Read();
}

}  // namespace xnfkit
