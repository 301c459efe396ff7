// A Magma script: a ring, perhaps named polynomials, and one list. Other statements are passed over
// only if they cannot bear on the list.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "common/text.h"
#include "formats/limits.h"
#include "formats/systems/expression_reader.h"
#include "formats/systems/readers.h"
#include "formats/systems/words.h"

namespace xnfkit {
namespace {

class MagmaReader {
 public:
  explicit MagmaReader(SystemText& text)
      : text_(text),
        builder_(text, Spelling::kMagma),
        expressions_(text, builder_, [this] { return Skip(); }) {}

  absl::StatusOr<PolynomialSystem> Read() {
    while (Skip() && !text_.AtEnd() && text_.KeepGoing() && ReadStatement()) {
    }
    if (ring_.empty()) text_.FailExpected("a ring, as in 'R<a,b> := BooleanPolynomialRing(2);'");
    if (!has_list_) text_.FailExpected("a list of polynomials, as in 'B := [a*b + 1];'");
    return builder_.Finish();
  }

 private:
  // What stands before ":=".
  struct Target {
    std::string_view name;
    std::vector<std::pair<std::string_view, Position>> generators;
    // The x of R<[x]>.
    std::string_view sequence;
  };

  bool Skip() {
    for (text_.SkipSpace();; text_.SkipSpace()) {
      if (text_.rest().starts_with("//")) {
        if (!text_.SkipComment()) return false;
      } else if (!text_.Take("/*")) {
        return text_.status().ok();
      } else if (!SkipPast("*/")) {
        return false;
      }
    }
  }

  bool SkipPast(std::string_view closing) {
    while (!text_.Take(closing)) {
      if (text_.AtEnd()) return text_.FailExpected(Concat("'", closing, "'"));
      if (closing == "\"" && (text_.Take("\\\\") || text_.Take("\\\""))) continue;
      text_.AdvanceAnywhere();
    }
    return true;
  }

  bool Take(std::string_view token) { return Skip() && text_.Take(token); }
  bool Expect(std::string_view token) {
    return Take(token) || text_.FailExpected(Concat("'", token, "'"));
  }
  // Without subscripts, which here may be the arguments of a call.
  std::string_view PeekIdentifier() {
    Skip();
    const std::string_view name = LeadingName(text_.rest());
    return name.substr(0, name.find_first_of("[(."));
  }
  std::string_view TakeIdentifier() {
    const std::string_view identifier = PeekIdentifier();
    text_.Advance(identifier.size());
    return identifier;
  }
  bool TakeCall(std::string_view function) {
    return PeekIdentifier() == function && text_.Take(function) && Expect("(");
  }

  bool ReadStatement() {
    const SystemText start = text_;
    Target target;
    if (ReadTarget(target)) {
      const std::string_view head = PeekIdentifier();
      if (head == "BooleanPolynomialRing" || head == "PolynomialRing") return ReadRing(target);
      if (!ring_.empty() && !has_list_ && !builder_.IsDeclared(target.name)) {
        if (const auto closing = TakeListOpening()) return ReadPolynomials(target.name, *closing);
        if (AtPolynomial()) return expressions_.ReadDefinition(target.name) && Expect(";");
      }
      if (target.name == field_) field_ = {};
      if (TakeField() && Take(";")) {
        field_ = target.name;
        return true;
      }
    }
    text_ = start;
    return SkipStatement();
  }

  // False, with no error, if the statement is no assignment.
  bool ReadTarget(Target& target) {
    target.name = TakeIdentifier();
    if (Take("<")) {
      if (Take("[")) {
        target.sequence = TakeIdentifier();
        Take("]");
      }
      while (Skip() && !LeadingName(text_.rest()).empty()) {
        target.generators.emplace_back(LeadingName(text_.rest()), text_.position());
        text_.Advance(target.generators.back().first.size());
        if (!Take(",")) break;
      }
      if (!Take(">")) return false;
    }
    return !target.name.empty() && Take(":=");
  }

  bool TakeField() {
    const std::string_view name = TakeIdentifier();
    if (!name.empty() && name == field_) return true;
    return (name == "GF" || name == "FiniteField" || name == "GaloisField") && Take("(") &&
           Take("2") && Take(")");
  }

  bool ReadRing(const Target& target) {
    const Position start = text_.position();
    if (!ring_.empty()) return text_.Fail(start, "a second ring; a file holds one system");
    const bool is_boolean = TakeIdentifier() == "BooleanPolynomialRing";
    if (!Expect("(")) return false;
    if (!is_boolean && !TakeField()) return text_.Fail(start, "the field must be GF(2)");
    std::optional<uint64_t> count;
    if ((is_boolean || Take(",")) && Skip()) count = TakeCount();
    if (!DeclareVariables(target, count, start) || !SkipStatement(/*is_checked=*/false))
      return false;
    ring_ = target.name;
    sequence_ = target.sequence;
    return true;
  }

  // Absent unless the argument is a plain number.
  std::optional<uint64_t> TakeCount() {
    const std::string_view digits = LeadingDigits(text_.rest());
    text_.Advance(digits.size());
    uint64_t count = 0;
    if (!absl::SimpleAtoi(ToAbsl(digits), &count) || !(Take(",") || Take(")"))) return std::nullopt;
    return count;
  }

  bool DeclareVariables(const Target& target, std::optional<uint64_t> count,
                        const Position& place) {
    if (!target.generators.empty()) {
      if (count && *count != target.generators.size()) {
        return text_.Fail(place, Concat("the ring has ", *count, " variables, but ",
                                        target.generators.size(), " names"));
      }
      return std::ranges::all_of(target.generators, [&](const auto& generator) {
        return builder_.Declare(generator.first, generator.second);
      });
    }
    if (!count) return text_.Fail(place, "the ring needs its names, or their count as a number");
    if (*count > kMaxUnlistedNames) {
      return text_.FailLimit(place, Concat("the number of variables of a ring without a list of "
                                           "names exceeds the limit of ",
                                           kMaxUnlistedNames));
    }
    for (uint64_t index = 1; index <= *count; ++index) {
      builder_.Declare(target.sequence.empty() ? Concat(target.name, ".", index)
                                               : Concat(target.sequence, "[", index, "]"),
                       place);
    }
    return true;
  }

  // Returns the tokens that close the list.
  std::optional<std::string_view> TakeListOpening() {
    const SystemText start = text_;
    if (TakeCall("Ideal") && Take("[")) return "])";
    text_ = start;
    if (Take("[")) {
      const SystemText after_bracket = text_;
      if (TakeIdentifier() != ring_ || !Take("|")) text_ = after_bracket;
      return "]";
    }
    if (TakeIdentifier() == "ideal" && Take("<") && TakeIdentifier() == ring_ && Take("|")) {
      return Take("[") ? "]>" : ">";
    }
    text_ = start;
    return std::nullopt;
  }

  bool ReadPolynomials(std::string_view name, std::string_view closing) {
    has_list_ = true;
    list_ = name;
    if (!expressions_.ReadList(closing.substr(0, 1)) || !Expect(closing.substr(1))) return false;
    return (Skip() && text_.AtEnd()) || Expect(";");
  }

  bool IsPolynomial(std::string_view name) const {
    return builder_.IsDeclared(name) || expressions_.IsDefined(name);
  }

  bool AtPolynomial() const {
    const std::string_view digits = LeadingDigits(text_.rest());
    return IsPolynomial(LeadingName(text_.rest())) || text_.rest().starts_with('(') ||
           digits == "0" || digits == "1";
  }

  bool SkipStatement(bool is_checked = true) {
    for (bool is_first = true; Skip() && !text_.AtEnd() && !text_.Take(";"); is_first = false) {
      const Position place = text_.position();
      const bool by_reference = Take("~");
      const std::string_view identifier = PeekIdentifier();
      const std::string_view name = LeadingName(text_.rest());
      if (!identifier.empty()) {
        text_.Advance(identifier.size());
        if (is_checked && BearsOnList(name, identifier, is_first, by_reference)) {
          return text_.Fail(place,
                            Concat("this use of '", identifier,
                                   "' may change the system, "
                                   "and is not understood; write all polynomials in one list"));
        }
      } else if (text_.Take("\"")) {
        SkipPast("\"");
      } else if (!by_reference) {
        text_.AdvanceAnywhere();
      }
    }
    return text_.status().ok();
  }

  // The cursor is behind `identifier`, with which `name` starts.
  bool BearsOnList(std::string_view name, std::string_view identifier, bool is_first,
                   bool by_reference) {
    if (identifier == "load" || IsPolynomial(name) || identifier == sequence_) return true;
    if (identifier != list_ || !Skip()) return false;
    const std::string_view next = text_.rest();
    return by_reference || next.starts_with(":=") || next.starts_with("cat") ||
           next.starts_with('+') || (is_first && !next.starts_with(';'));
  }

  SystemText& text_;
  SystemBuilder builder_;
  ExpressionReader expressions_;
  // The names of GF(2), the ring, the sequence of its variables, and the list.
  std::string_view field_;
  std::string_view ring_;
  std::string_view sequence_;
  std::string_view list_;
  bool has_list_ = false;
};

}  // namespace

absl::StatusOr<PolynomialSystem> ReadMagma(SystemText& text) { return MagmaReader(text).Read(); }

}  // namespace xnfkit
