// A Magma script, by this grammar. Nothing else is accepted, and nothing but comments is skipped.
//
//   statement = ["time"] (assignment | ["print" | "printf"] values | "clear" | "quit" | "exit") ";"
//   assignment = name ["<" generators ">"] ":=" ring
//              | name ":=" (field | polynomial)
//              | name {"," name} ":=" value
//   value = system | name | number | string | "true" | "false" | "#" value
//         | query "(" arguments ")"
//   system = list | "Ideal(" system ")" | "ideal<" name "|" (system | polynomials) ">" | name
//
// There is one ring and one list, and no value stands for other polynomials than that list.
#include <algorithm>
#include <array>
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

// Magma's functions that change neither a variable nor the solutions of an ideal.
constexpr auto kMagmaQueries = std::to_array<std::string_view>({"Cputime",
                                                                "Dimension",
                                                                "GetMemoryUsage",
                                                                "GetMaximumMemoryUsage",
                                                                "Groebner",
                                                                "GroebnerBasis",
                                                                "IsProper",
                                                                "IsZeroDimensional",
                                                                "Realtime",
                                                                "SAT",
                                                                "SetColumns",
                                                                "SetGPU",
                                                                "SetLogFile",
                                                                "SetMemoryLimit",
                                                                "SetNthreads",
                                                                "SetOutputFile",
                                                                "SetSeed",
                                                                "SetVerbose",
                                                                "Variety",
                                                                "VarietySequence",
                                                                "VarietySizeOverAlgebraicClosure"});

class MagmaReader {
 public:
  explicit MagmaReader(SystemText& text)
      : text_(text),
        builder_(text, Spelling::kMagma),
        expressions_(
            text, builder_, [this] { return Skip(); }, [this] { return TakeRingOperand(); }) {}

  absl::StatusOr<PolynomialSystem> Read() {
    while (Skip() && !text_.AtEnd() && text_.KeepGoing() && (Take(";") || ReadStatement())) {
    }
    if (ring_.empty()) text_.FailExpected("a ring, as in 'R<a,b> := BooleanPolynomialRing(2);'");
    if (!has_list_) text_.FailExpected("a list of polynomials, as in 'B := [a*b + 1];'");
    return builder_.Finish();
  }

 private:
  // What a name stands for. A kValue never enters the system.
  enum class Kind : uint8_t { kUnbound, kField, kRing, kVariable, kPolynomial, kSystem, kValue };
  struct Meaning {
    Kind kind = Kind::kValue;
    std::optional<uint64_t> number = std::nullopt;
  };
  struct Name {
    std::string_view text;
    Position place;
  };
  // What stands before ":=".
  struct Target {
    std::vector<Name> names;
    std::vector<Name> generators;
    // The generator is the x of R<[x]>.
    bool is_sequence = false;
  };

  bool Skip() {
    for (text_.SkipSpace(); text_.status().ok(); text_.SkipSpace()) {
      if (text_.rest().starts_with("/*")) {
        SkipBlockComment();
      } else if (!text_.rest().starts_with("//")) {
        return true;
      } else if (text_.RestOfLine().ends_with('\\')) {
        text_.Fail(text_.position(),
                   "the '\\' that ends this comment may join the next line to it");
      } else {
        text_.SkipComment(/*never_data=*/"");
      }
    }
    return false;
  }

  bool SkipBlockComment() {
    for (text_.Advance(2); !text_.Take("*/"); text_.AdvanceAnywhere()) {
      // A comment within a comment could end in two places.
      if (text_.AtEnd() || text_.rest().starts_with("/*")) return text_.FailExpected("'*/'");
    }
    return true;
  }

  bool ReadRestOfString() {
    while (!text_.Take("\"")) {
      text_.Take("\\");
      if (text_.AtEnd()) return text_.FailExpected("'\"'");
      text_.AdvanceAnywhere();
    }
    return true;
  }

  bool Take(std::string_view token) { return Skip() && text_.Take(token); }
  bool Expect(std::string_view token) {
    return Take(token) || text_.FailExpected(Concat("'", token, "'"));
  }
  static std::string_view WithoutSubscripts(std::string_view name) {
    return name.substr(0, name.find_first_of("[(."));
  }
  std::string_view PeekWord() {
    Skip();
    return WithoutSubscripts(LeadingName(text_.rest()));
  }
  bool TakeWord(std::string_view word) {
    return !word.empty() && PeekWord() == word && text_.Take(word);
  }
  bool TakeName(std::vector<Name>& names, bool has_subscripts = false) {
    const std::string_view word = PeekWord();
    names.push_back({has_subscripts ? LeadingName(text_.rest()) : word, text_.position()});
    text_.Advance(names.back().text.size());
    return !word.empty();
  }
  bool TakeNames(std::vector<Name>& names, bool has_subscripts = false) {
    while (TakeName(names, has_subscripts)) {
      if (!Take(",")) return true;
    }
    return false;
  }

  Kind KindOf(std::string_view name) const {
    const auto found = meanings_.find(std::string(name));
    return found == meanings_.end() ? Kind::kUnbound : found->second.kind;
  }

  bool Bind(const Name& name, const Meaning& meaning) {
    const auto is_result = [](Kind kind) { return kind == Kind::kSystem || kind == Kind::kValue; };
    const Kind before = KindOf(name.text);
    meanings_[std::string(name.text)] = meaning;
    return before == Kind::kUnbound || before == meaning.kind ||
           (is_result(before) && is_result(meaning.kind)) ||
           text_.Fail(name.place, Concat("a new meaning for '", name.text,
                                         "' may change the system; use another name"));
  }

  bool ReadStatement() {
    TakeWord("time");
    const SystemText start = text_;
    if (Target target; TakeTarget(target)) return ReadAssignment(target) && EndStatement();
    text_ = start;
    if (meanings_.empty() && TakeWord("clear")) return EndStatement();
    if (has_list_ && (TakeWord("quit") || TakeWord("exit"))) return EndStatement();
    if (!TakeWord("print")) TakeWord("printf");
    do {
      if (Meaning meaning; !ReadValue(0, meaning)) return false;
    } while (Take(","));
    return EndStatement();
  }

  bool EndStatement() {
    return Take(";") || text_.AtEnd() ||
           text_.FailExpected("';' (anything else here may change the system)");
  }

  // False, with no error, if the statement is no assignment.
  bool TakeTarget(Target& target) {
    if (!TakeNames(target.names)) return false;
    if (!Take("<")) return Take(":=");
    target.is_sequence = Take("[");
    const bool has_generators = target.is_sequence
                                    ? TakeName(target.generators) && Take("]")
                                    : TakeNames(target.generators, /*has_subscripts=*/true);
    return has_generators && Take(">") && Take(":=");
  }

  bool ReadAssignment(const Target& target) {
    const Name& name = target.names[0];
    const std::string_view head = PeekWord();
    Meaning meaning;
    if (head == "BooleanPolynomialRing" || head == "PolynomialRing") {
      meaning.kind = Kind::kRing;
      if (!ReadRing(target)) return false;
    } else if (!target.generators.empty()) {
      return text_.FailExpected("BooleanPolynomialRing or PolynomialRing");
    } else if (AtPolynomial()) {
      meaning.kind = Kind::kPolynomial;
      if (!expressions_.ReadDefinition(name.text)) return false;
    } else if (TakeField()) {
      meaning.kind = Kind::kField;
    } else if (!ReadValue(0, meaning)) {
      return false;
    }
    return Bind(name, meaning) &&
           std::all_of(target.names.begin() + 1, target.names.end(),
                       [this](const Name& further) { return Bind(further, {}); });
  }

  bool TakeField() {
    const std::string_view word = PeekWord();
    if (KindOf(word) == Kind::kField) return TakeWord(word);
    const SystemText start = text_;
    if ((TakeWord("GF") || TakeWord("FiniteField") || TakeWord("GaloisField")) && Take("(") &&
        Take("2") && Take(")")) {
      return true;
    }
    text_ = start;
    return false;
  }

  bool ReadRing(const Target& target) {
    const Position start = text_.position();
    if (!ring_.empty()) return text_.Fail(start, "a second ring; a file holds one system");
    const bool has_field = TakeWord("PolynomialRing");
    if (!has_field) TakeWord("BooleanPolynomialRing");
    if (!Expect("(")) return false;
    if (has_field && !TakeField()) return text_.Fail(start, "the field must be GF(2)");
    Meaning count = {.number = 1};
    if ((!has_field || Take(",")) && !ReadValue(1, count)) return false;
    if (!count.number)
      return text_.Fail(start, "the ring needs its count of variables as a number");
    if (!ReadRestOfCall(1)) return false;
    ring_ = target.names[0].text;
    variable_count_ = *count.number;
    return DeclareVariables(target, start);
  }

  bool DeclareVariables(const Target& target, const Position& place) {
    for (const auto& [name, its_place] : target.generators) {
      if (!Bind({WithoutSubscripts(name), its_place}, {.kind = Kind::kVariable})) return false;
      if (!target.is_sequence && !builder_.Declare(name, its_place)) return false;
    }
    if (!target.is_sequence && !target.generators.empty()) {
      return variable_count_ == target.generators.size() ||
             text_.Fail(place, Concat("the ring has ", variable_count_, " variables, but ",
                                      target.generators.size(), " names"));
    }
    if (variable_count_ > kMaxUnlistedNames) {
      return text_.FailLimit(place, Concat("the number of variables of a ring without a list of "
                                           "names exceeds the limit of ",
                                           kMaxUnlistedNames));
    }
    for (uint64_t index = 1; index <= variable_count_; ++index) {
      builder_.Declare(target.is_sequence ? Concat(target.generators[0].text, "[", index, "]")
                                          : Concat(ring_, ".", index),
                       place);
    }
    return true;
  }

  bool AtPolynomial() {
    if (ring_.empty() || has_list_) return false;
    const Kind kind = KindOf(PeekWord());
    const std::string_view digits = LeadingDigits(text_.rest());
    return kind == Kind::kRing || kind == Kind::kVariable || kind == Kind::kPolynomial ||
           digits == "0" || digits == "1" || text_.rest().substr(0, 1).find_first_of("(-$") == 0;
  }

  // Passes the "R!" of "R!1", which changes no polynomial. Reads "R.7" and "$.7" as variable 7.
  std::optional<Variable> TakeRingOperand() {
    if (text_.rest().starts_with(ring_)) {
      const std::string_view next = WithoutLeadingBlanks(text_.rest().substr(ring_.size()));
      if (next.starts_with('!') && TakeWord(ring_) && Take("!")) Skip();
    }
    const std::string_view owner = text_.rest().starts_with('$') ? "$" : ring_;
    if (!text_.rest().starts_with(owner) || !text_.rest().substr(owner.size()).starts_with('.')) {
      return std::nullopt;
    }
    const std::string_view digits = LeadingDigits(text_.rest().substr(owner.size() + 1));
    Variable variable = 0;
    if (!absl::SimpleAtoi(ToAbsl(digits), &variable) || variable == 0 ||
        variable > variable_count_) {
      return std::nullopt;
    }
    text_.Advance(owner.size() + 1 + digits.size());
    return variable;
  }

  bool ReadValue(size_t depth, Meaning& meaning) {
    const std::string_view word = PeekWord();
    if (!text_.CheckDepth(depth)) return false;
    meaning = {};
    if (KindOf(word) != Kind::kUnbound) {
      // Only an assignment gives a name the meaning of a ring or a polynomial.
      const Meaning& known = meanings_.at(std::string(word));
      if (known.kind == Kind::kSystem || known.kind == Kind::kValue) meaning = known;
      return TakeWord(word);
    }
    if (AtSystem()) {
      meaning.kind = Kind::kSystem;
      return ReadSystem(depth);
    }
    if (std::ranges::count(kMagmaQueries, word) > 0) return ReadQuery(depth, word, meaning);
    if (Take("#")) {
      if (PeekWord().empty()) return text_.FailExpected("a name or a query after '#'");
      Meaning counted;
      return ReadValue(depth + 1, counted);
    }
    if (Take("\"")) return ReadRestOfString();
    if (TakeWord("true") || TakeWord("false")) return true;
    const std::string_view digits = LeadingDigits(text_.rest());
    if (absl::SimpleAtoi(ToAbsl(digits), &meaning.number.emplace())) return text_.Take(digits);
    return text_.FailExpected(
        "a ring, a named polynomial, one list or a call such as Variety (anything else may change "
        "the system)");
  }

  bool ReadQuery(size_t depth, std::string_view query, Meaning& meaning) {
    if (!TakeWord(query) || !Expect("(")) return false;
    if (Take(")")) return true;
    Meaning first;
    if (!ReadValue(depth + 1, first)) return false;
    // With further arguments the basis may be truncated.
    if (query == "GroebnerBasis" && Take(")")) {
      meaning.kind = first.kind;
      return true;
    }
    return ReadRestOfCall(depth + 1);
  }

  // Further arguments, and parameters as in ": Faugere := true".
  bool ReadRestOfCall(size_t depth) {
    Meaning ignored;
    while (Take(",")) {
      if (!ReadValue(depth, ignored)) return false;
    }
    for (bool has_more = Take(":"); has_more; has_more = Take(",")) {
      if (!TakeWord(PeekWord())) return text_.FailExpected("the name of a parameter");
      if (!Expect(":=") || !ReadValue(depth, ignored)) return false;
      if (ignored.kind == Kind::kSystem) return text_.FailExpected("no list as a parameter");
    }
    return Expect(")");
  }

  bool AtSystem() {
    const std::string_view word = PeekWord();
    return KindOf(word) == Kind::kSystem || word == "Ideal" || word == "ideal" ||
           text_.rest().starts_with('[');
  }

  bool ReadSystem(size_t depth) {
    const std::string_view word = PeekWord();
    const Position start = text_.position();
    if (!text_.CheckDepth(depth)) return false;
    if (KindOf(word) == Kind::kSystem) return TakeWord(word);
    if (TakeWord("Ideal")) return Expect("(") && ReadSystem(depth + 1) && Expect(")");
    if (TakeWord("ideal")) {
      if (!Expect("<")) return false;
      if (!TakeWord(ring_)) return text_.FailExpected("the name of the ring");
      if (!Expect("|")) return false;
      return AtSystem() ? ReadSystem(depth + 1) && Expect(">") : ReadList(start, ">");
    }
    if (!Take("[")) return text_.FailExpected("the list (anything else may change the system)");
    const SystemText after_bracket = text_;
    if (!TakeWord(ring_) || !Take("|")) text_ = after_bracket;
    return ReadList(start, "]");
  }

  bool ReadList(const Position& start, std::string_view closing) {
    if (ring_.empty()) return text_.Fail(start, "a list before the ring; a file holds one list");
    if (std::exchange(has_list_, true)) {
      return text_.Fail(start, "a second list may change the system; write all polynomials in one");
    }
    return expressions_.ReadList(closing);
  }

  SystemText& text_;
  SystemBuilder builder_;
  ExpressionReader expressions_;
  FlatHashMap<std::string, Meaning> meanings_;
  std::string_view ring_;
  uint64_t variable_count_ = 0;
  bool has_list_ = false;
};

}  // namespace

absl::StatusOr<PolynomialSystem> ReadMagma(SystemText& text) { return MagmaReader(text).Read(); }

}  // namespace xnfkit
