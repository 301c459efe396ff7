// Writes a system in each spelling, with random choices wherever that leaves any.
#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "fuzz/generators/written_system.h"

namespace xnfkit::fuzz {
namespace {

// Bit i says whether the equation has the monomial of the variables in i.
TruthTable CoefficientsOf(const Equation& equation) {
  TruthTable table = TableOf(equation);
  for (Variable variable = 1; variable <= kMaxSystemVariables; ++variable) {
    table ^= (table & ~TableOf(variable)) << (size_t{1} << (variable - 1));
  }
  return table;
}

class Speller {
 public:
  Speller(const WrittenSystem& system, const std::vector<Variable>& shown)
      : system_(system), shown_(shown), random_(system.style) {
    const bool is_indexed = system.spelling == Spelling::kBosphorus;
    const uint64_t scheme = is_indexed ? 0 : random_.Below(5);
    for (Variable index = 0; index < system.variable_count; ++index) {
      const std::array<std::string, 5> names = {
          absl::StrCat(is_indexed && random_.OneIn(4) ? "X" : "x", index),
          std::string(1, static_cast<char>('a' + index)), absl::StrCat("c", 9 - index),
          absl::StrCat("s[", index / 3, ",", index % 3, "]"), absl::StrCat("key_", index)};
      names_.push_back(names[scheme]);
    }
  }

  std::string Spell() {
    std::string text;
    switch (system_.spelling) {
      case Spelling::kWdsat:
        text = ForWdsat();
        break;
      case Spelling::kMq:
        text = ForMqChallenge();
        break;
      case Spelling::kMagma:
        text = ForMagma();
        break;
      case Spelling::kAnf:
        text = WithListOfNames();
        break;
      case Spelling::kSage:
        text = ForSage();
        break;
      default:
        text = Projection() + Lines(Polynomials(/*mentions_all=*/true));
    }
    return random_.OneIn(5) ? absl::StrReplaceAll(text, {{"\n", "\r\n"}}) : text;
  }

 private:
  std::string Name(Variable variable) {
    if (system_.spelling != Spelling::kBosphorus || random_.Coin()) return names_[variable - 1];
    // Beside x1, X1 would be ambiguous.
    return names_[variable - 1][0] == 'X' ? names_[variable - 1]
                                          : absl::StrCat("x(", variable - 1, ")");
  }

  std::string Plus() { return random_.Pick({" + ", " + ", "+", " +", " - "}); }

  std::string Factor(const Lineral& lineral) {
    std::string text;
    for (const Variable variable : lineral.variables) {
      if (!text.empty()) text += Plus();
      text += Name(variable);
    }
    if (lineral.negated) text += text.empty() ? "1" : Plus() + "1";
    if (text.empty()) text = "0";
    if (lineral.variables.size() + (lineral.negated ? 1 : 0) > 1)
      text = absl::StrCat("(", text, ")");
    return random_.OneIn(12) ? absl::StrCat(text, "^", random_.Between(1, 3)) : text;
  }

  std::string Sum(std::span<const Term> terms) {
    std::string text;
    for (const Term& term : terms) {
      if (!text.empty()) text += Plus();
      if (term.empty()) text += "1";
      for (const Lineral& factor : term) {
        if (&factor != term.data()) text += random_.OneIn(6) ? " * " : "*";
        text += Factor(factor);
      }
    }
    return text.empty() ? "0" : text;
  }

  // Without a list of names, only mentions fix the number and the order of the variables.
  std::vector<std::string> Polynomials(bool mentions_all) {
    std::vector<std::string> texts;
    if (mentions_all) texts.push_back(absl::StrCat("0*", absl::StrJoin(names_, "*")));
    for (const std::span<const Term> terms : system_.equations) {
      const size_t left = random_.OneIn(5) ? random_.Below(terms.size() + 1) : terms.size();
      std::string& text = texts.emplace_back(Sum(terms.first(left)));
      if (left < terms.size()) absl::StrAppend(&text, " = ", Sum(terms.subspan(left)));
    }
    if (mentions_all && texts.size() > 1) {
      texts[1] = absl::StrCat(texts[0], " + ", texts[1]);
      texts.erase(texts.begin());
    }
    return texts;
  }

  std::string Projection() {
    if (shown_.empty()) return "";
    std::string line = "c p show";
    for (const Variable variable : shown_) absl::StrAppend(&line, " ", Name(variable));
    return line + " END\n";
  }

  std::string Lines(const std::vector<std::string>& polynomials) {
    const bool is_bosphorus = system_.spelling == Spelling::kBosphorus;
    std::string text;
    for (const std::string& polynomial : polynomials) {
      if (random_.OneIn(6))
        text += random_.Pick({"\n", "c: x0 + 1\n", is_bosphorus ? "c x0 + 1\n" : "# 1\n"});
      // To Bosphorus, a constant among polynomials in c0, c1, ... would be the whole system.
      if (std::ranges::none_of(polynomial, absl::ascii_isalpha) && !is_bosphorus)
        absl::StrAppend(&text, "0*", names_[0], " + ");
      absl::StrAppend(&text, polynomial, is_bosphorus && random_.OneIn(8) ? ", x77\n" : "\n");
    }
    return text;
  }

  std::string WithListOfNames() {
    // One name would also be a polynomial, as would "F2"; and two a polynomial with its label.
    std::string text = names_.size() <= 2 ? "GF(2)\n" : random_.Pick({"F2\n", "GF(2)\n", "", ""});
    absl::StrAppend(&text, absl::StrJoin(names_, random_.Pick({",", ", "})), "\n", Projection());
    return text + Lines(Polynomials(/*mentions_all=*/false));
  }

  std::string ForSage() {
    const std::string projection = Projection();
    const std::vector<std::string> polynomials = Polynomials(/*mentions_all=*/true);
    if (names_[0] != "x0" && random_.Coin()) return projection + Lines(polynomials);
    return absl::StrCat(projection, "[", absl::StrJoin(polynomials, random_.Pick({", ", ",\n "})),
                        "]\n");
  }

  std::string ForMagma() {
    const std::string ring =
        absl::StrFormat("R<%s> := %s%d%s);\n", absl::StrJoin(names_, ","),
                        random_.Coin() ? "BooleanPolynomialRing(" : "PolynomialRing(GF(2), ",
                        names_.size(), system_.style % 2 == 0 ? "" : ", \"grevlex\"");
    const std::vector<std::string> polynomials = Polynomials(/*mentions_all=*/false);
    std::string list = absl::StrJoin(polynomials, random_.Pick({", ", "\n, ", ", // 1\n"}));
    if (random_.OneIn(4)) absl::StrReplaceAll({{"+", "+\n"}}, &list);
    return random_.Coin()
               ? absl::StrCat(ring, "B := [ ", list, " ];\nI := Ideal(B);\nVariety(I);\n")
               : absl::StrCat(ring, "I := ideal<R | ", list, ">;\n");
  }

  std::string ForWdsat() {
    std::string lines;
    for (const Equation& equation : system_.equations) {
      const TruthTable coefficients = CoefficientsOf(equation);
      std::vector<std::string> words;
      if (!coefficients[0]) words.emplace_back("T");
      for (size_t monomial = 1; monomial < coefficients.size(); ++monomial) {
        if (!coefficients[monomial]) continue;
        const int degree = std::popcount(monomial);
        std::string& word = words.emplace_back(degree > 1 ? absl::StrCat(".", degree) : "");
        for (size_t rest = monomial; rest != 0; rest &= rest - 1) {
          absl::StrAppend(&word, " ", std::countr_zero(rest) + 1);
        }
      }
      random_.Shuffle(words);
      absl::StrAppend(&lines, "x ", absl::StrJoin(words, " "), " 0\n");
    }
    const bool shows_itself = lines.find_first_of("T.") != std::string::npos;
    return absl::StrCat(
        "p ", shows_itself && random_.Coin() ? "cnf " : "anf ", names_.size(), " ",
        system_.equations.size(), "\n",
        shown_.empty() ? "" : absl::StrCat("c p show ", absl::StrJoin(shown_, " "), " 0\n"), lines);
  }

  std::string ForMqChallenge() {
    std::string text = absl::StrFormat(
        "Galois Field : GF(2)\nNumber of variables (n) : %d\nNumber of polynomials (m) : %d\n"
        "Seed : 0\nOrder : graded reverse lex order\n\n*********************\n",
        names_.size(), system_.equations.size());
    for (const Equation& equation : system_.equations) {
      TruthTable coefficients = CoefficientsOf(equation);
      const auto put = [&](bool coefficient) { text += coefficient ? "1 " : "0 "; };
      for (size_t second = 1; second >> names_.size() == 0; second *= 2) {
        for (size_t first = 1; first < second; first *= 2) put(coefficients[first | second]);
        const bool has_square = random_.Coin();
        put(has_square);
        if (has_square) coefficients.flip(second);
      }
      for (size_t single = 1; single >> names_.size() == 0; single *= 2) put(coefficients[single]);
      put(coefficients[0]);
      text += ";\n";
    }
    return text;
  }

  const WrittenSystem& system_;
  const std::vector<Variable>& shown_;
  Random random_;
  std::vector<std::string> names_;
};

}  // namespace

bool CanProject(Spelling spelling) {
  return spelling != Spelling::kMagma && spelling != Spelling::kMq;
}

std::string Spell(const WrittenSystem& system, const std::vector<Variable>& shown) {
  assert(shown.empty() || CanProject(system.spelling));
  return system.text.empty() ? Speller(system, shown).Spell() : system.text;
}

}  // namespace xnfkit::fuzz
