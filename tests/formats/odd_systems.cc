#include "tests/formats/odd_systems.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "fuzz/generators/random.h"

namespace xnfkit::testing {
namespace {

using absl::StrAppend;
using absl::StrCat;
using Words = std::vector<std::string>;

struct Expression {
  std::string text;
  ValueTable values;
};

class OddWriter {
 public:
  OddWriter(uint64_t seed, bool is_clean) : random_(seed), is_clean_(is_clean) {}

  OddSystem Write() {
    using enum Spelling;
    system_.spelling = random_.Pick(
        {kBosphorus, kBosphorus, kAnf, kAnf, kSage, kSage, kSage, kMagma, kMagma, kWdsat, kMq});
    count_ = random_.Between(is_clean_ ? 3 : 1, kMaxOddVariables);
    rows_ = random_.Between(1, 4);
    has_c_comments_ = Odd(2);
    if (Is(kBosphorus)) WriteBosphorus();
    if (Is(kAnf)) WriteAnf();
    if (Is(kSage)) WriteSage();
    if (Is(kMagma)) WriteMagma();
    if (Is(kWdsat)) WriteWdsat();
    if (Is(kMq)) WriteMq();
    if (random_.OneIn(5)) absl::StrReplaceAll({{"\n", "\r\n"}}, &system_.text);
    return std::move(system_);
  }

 private:
  bool Is(Spelling spelling) const { return system_.spelling == spelling; }
  bool Odd(uint64_t one_in) { return !is_clean_ && random_.OneIn(one_in); }
  template <typename... Parts>
  void Put(const Parts&... parts) {
    StrAppend(&system_.text, parts...);
  }

  void ChooseNames(Words pool) {
    random_.Shuffle(pool);
    pool.resize(count_);
    system_.names = pool;
    for (const std::string& name : pool) forms_.push_back({name});
  }

  void ChooseFreeNames() {
    if (is_clean_) return ChooseNames({"a", "b", "k1", "key_2", "s[1,2]", "α", "x_{1}", "x[-1]"});
    ChooseNames(random_.Pick<Words>({
        {"x0", "x1", "X0", "X1", "x01", "x2"},
        {"x0", "x1", "c", "c0", "C1", "carry", "x2"},
        {"a", "b", "c", "C", "d", "a'", "p", "show"},
        {"F2", "F1", "GF", "END", "T", "x", "comment", "S", "Box", "R.1", "c[0]", "c'"},
    }));
  }

  void NumberNames() {
    for (size_t index = 1; index <= count_; ++index) system_.names.push_back(StrCat("x", index));
  }

  Expression Operand(int depth) {
    if (depth < 2 && random_.OneIn(7)) {
      const Expression sum = Sum(depth + 1);
      return {StrCat("(", sum.text, ")"), sum.values};
    }
    if (random_.OneIn(6)) {
      const std::string cast = Is(Spelling::kMagma) && random_.Coin() ? "R!" : "";
      return random_.OneIn(4) ? Expression{cast + "0", {}} : Expression{cast + "1", ~ValueTable()};
    }
    const size_t variable = random_.Below(count_);
    Expression operand = {random_.Pick(forms_[variable]), ValuesOf(variable)};
    if (random_.OneIn(12)) operand.text += "^2";
    return operand;
  }

  Expression Sum(int depth) {
    Expression sum = {random_.OneIn(10) ? "-" : "", {}};
    for (uint64_t terms = random_.Between(1, 3); terms > 0; --terms) {
      ValueTable product = ~ValueTable();
      for (uint64_t factors = random_.Pick({1, 1, 2, 3}); factors > 0; --factors) {
        const Expression factor = Operand(depth);
        product &= factor.values;
        StrAppend(&sum.text, factor.text, factors > 1 ? random_.Pick({"*", "*", " * "}) : "");
      }
      sum.values ^= product;
      if (terms > 1) sum.text += random_.Pick({" + ", " + ", "+", " - "});
    }
    return sum;
  }

  // Adds it to the meaning, and returns its text.
  std::string Polynomial() {
    Expression polynomial = Sum(0);
    if (!Is(Spelling::kMagma) && random_.OneIn(5)) {
      const Expression right = Sum(0);
      StrAppend(&polynomial.text, random_.Pick({" = ", "=="}), right.text);
      polynomial.values ^= right.values;
    }
    // So that a clean file is more than a list of words, and shows what names it has.
    if (is_clean_ && system_.polynomials.empty()) {
      StrAppend(&polynomial.text, " + ", forms_[0][0]);
      polynomial.values ^= ValuesOf(0);
    }
    system_.polynomials.push_back(polynomial.values);
    return polynomial.text;
  }

  void MaybeComment() {
    if (random_.OneIn(4)) Put(random_.Pick({"", "# a + 1", "c: x0 + 1", "#S-Boxes follow"}), "\n");
    if (!Odd(5)) return;
    if (Is(Spelling::kBosphorus)) {
      Put(random_.Pick({"c", "comment", "c x0 + 1", "c0*x0 + c0 = -1", "c - note", "c -----",
                        "cut here", "C1", "c, x0", "c + 1", "c:= 1"}),
          "\n");
    } else if (has_c_comments_) {
      Put(random_.Pick({"c note", "c x0 + 1", "C 1", "c -----"}), "\n");
    } else {
      Put(random_.Pick({"# c", "# x0\r1", "# x0\f-1 = -0"}), "\n");
    }
  }

  void WriteLines() {
    for (size_t row = 0; row < rows_; ++row) {
      MaybeComment();
      const std::string polynomial = Polynomial();
      // Among such comments, a lone c is an empty one.
      Put(polynomial, has_c_comments_ && (polynomial == "c" || polynomial == "C") ? " = 0" : "");
      if (Is(Spelling::kBosphorus) && Odd(5)) {
        Put(", x", random_.Below(4));
      } else if (random_.OneIn(4)) {
        Put(random_.Pick({";", " # + 1", " "}));
      }
      Put("\n");
    }
    MaybeComment();
  }

  void WriteBosphorus() {
    ChooseNames({"x0", "x1", "x2", "x3", "x4", "x10"});
    for (Words& forms : forms_) {
      const std::string index = forms[0].substr(1);
      forms.push_back(StrCat("x(", index, ")"));
      if (Odd(4)) forms.push_back(StrCat(random_.Pick({"X", "x0"}), index));
      if (random_.OneIn(6)) forms = {StrCat("X", index)};
    }
    WriteLines();
  }

  void WriteAnf() {
    ChooseFreeNames();
    MaybeComment();
    // A first line "F2" is the field, also to anf_to_2xnf.
    if (random_.OneIn(3) || system_.names == Words{"F2"}) Put(random_.Pick({"F2\n", "GF(2)\n"}));
    Put(absl::StrJoin(system_.names, random_.Pick({",", ", "})), "\n");
    if (Odd(12)) {
      Put(random_.Pick({"# S-Box ", "# S-box ", "# s-BOX "}), system_.names[0], "\n");
      system_.must_be_refused = true;
    }
    WriteLines();
  }

  void WriteSage() {
    ChooseFreeNames();
    if (!random_.OneIn(3)) return WriteLines();
    MaybeComment();
    Put("[", Polynomial());
    for (size_t row = 1; row < rows_; ++row) {
      Put(random_.Pick({", ", ",\n", "\n, ", ", # 1,\n"}));
      Put(Polynomial());
    }
    Put("]\n");
  }

  void MaybeStatement() {
    if (!random_.OneIn(3)) return;
    Put(random_.Pick({"// f := 1;", "/* B := [1];\n*/", "SetVerbose(\"a; f := 1;\", 1);",
                      "print \"\\\"; f := 1;\";", "t0 := Cputime();", ";"}),
        "\n");
  }

  // A statement that leaves f as it is, or adds 1 to it.
  void ChangeDefinition() {
    const auto [statement, adds_one] = random_.Pick<std::pair<const char*, bool>>({
        {"f := f + 1;", true},
        {"g := f; f := g + R!1;", true},
        {"f +:= 1;", true},
        {"for r in [1..2] do print r; f := f + 1; end for;", false},
        {"if false then print 1; f := f + 1; end if;", false},
        {"while false do ; f := f + 1; end while;", false},
        {"procedure P() print 1; f := R!1; end procedure;", false},
        {"f := eval \"f + 1\";", true},
        {"key := [1, 0];", false},
        {"// note\rf := f + 1;", false},
    });
    Put(statement, "\n");
    if (adds_one) system_.polynomials[0].flip();
  }

  // A statement after which I is the ideal of another list than B.
  void ChangeList() {
    std::vector<ValueTable>& polynomials = system_.polynomials;
    if (random_.Coin()) {
      Put(random_.Pick({"I := Ideal(B) + Ideal([R.1]);", "I := ideal<R | B, R.1>;",
                        "Append(~B, R.1); I := Ideal(B);", "B cat:= [R.1]; I := Ideal(B);",
                        "I := Ideal(B cat [$.1]);", "B[#B + 1] := R.1; I := Ideal(B);"}));
      polynomials.push_back(ValuesOf(0));
    } else {
      Put(random_.Pick({"I := Ideal(Prune(B));", "I := Ideal(B[1..#B - 1]);",
                        "Prune(~B); I := Ideal(B);", "D := B; Prune(~D); I := Ideal(D);"}));
      polynomials.pop_back();
    }
  }

  void WriteMagma() {
    const bool has_list = random_.Coin();
    if (has_list) {
      ChooseNames(is_clean_ ? Words{"a", "b", "c", "x0", "k_1"}
                            : Words{"c", "x1", "X1", "x01", "R1", "Ra", "F2", "GF", "Variety"});
    }
    for (size_t index = 1; index <= count_; ++index) {
      if (!has_list) {
        system_.names.push_back(StrCat("y[", index, "]"));
        forms_.push_back({system_.names.back()});
      }
      forms_[index - 1].push_back(StrCat(random_.Pick({"R.", "$."}), index));
    }
    MaybeStatement();
    Put("R<", has_list ? absl::StrJoin(system_.names, ",") : "[y]",
        "> := ", random_.Pick({"BooleanPolynomialRing(", "PolynomialRing(FiniteField(2), "}),
        count_, ");\n");
    Put("f := ", Polynomial(), ";\n");
    MaybeStatement();
    if (Odd(3)) ChangeDefinition();
    Put("B := [f");
    for (size_t row = 1; row < rows_; ++row) {
      Put(random_.Pick({", ", "\n, ", ", // 1,\n", ", /* 1, */ "}));
      Put(Polynomial());
    }
    Put("];\n");
    MaybeStatement();
    if (Odd(4)) {
      ChangeList();
    } else {
      Put(random_.Pick({"I := Ideal(B);", "I := ideal<R | B>;"}));
    }
    Put(random_.Pick({"\n", "\ntime GroebnerBasis(I);\n", "\nV := VarietySequence(I); #V;\n"}));
  }

  void WriteWdsat() {
    NumberNames();
    Put("p anf ", count_, " ", rows_, "\n");
    for (size_t row = 0; row < rows_; ++row) {
      ValueTable values = ~ValueTable();
      Put("x");
      for (uint64_t terms = random_.Below(5); terms > 0; --terms) {
        const uint64_t degree = random_.Below(4);
        ValueTable product = ~ValueTable();
        if (degree != 1) Put(degree == 0 ? " T" : StrCat(" .", degree));
        for (uint64_t left = degree; left > 0; --left) {
          const size_t variable = random_.Below(count_);
          product &= ValuesOf(variable);
          Put(" ", variable + 1);
        }
        values ^= product;
        if (Odd(8)) Put(random_.Pick({"\n", " c T\n", "\nc x T 0\n", " c\r1\n"}));
      }
      Put(" 0\n");
      system_.polynomials.push_back(values);
    }
  }

  void WriteMq() {
    NumberNames();
    Put("Galois Field : GF(2)\nNumber of variables (n) : ", count_,
        "\nNumber of polynomials (m) : ", rows_, "\nSeed : 0\n");
    system_.must_be_refused = Odd(4);
    Put(system_.must_be_refused ? random_.Pick({"Order : lex", "Monomial order : lex"})
                                : "Order : graded reverse lex order",
        "\n\n*****\n");
    for (size_t row = 0; row < rows_; ++row) {
      ValueTable& values = system_.polynomials.emplace_back();
      const auto put = [&](const ValueTable& monomial) {
        const bool coefficient = random_.Coin();
        if (coefficient) values ^= monomial;
        Put(coefficient ? "1" : "0", Odd(20) ? "\n" : " ");
      };
      for (size_t second = 0; second < count_; ++second) {
        for (size_t first = 0; first <= second; ++first) put(ValuesOf(first) & ValuesOf(second));
      }
      for (size_t variable = 0; variable < count_; ++variable) put(ValuesOf(variable));
      put(~ValueTable());
      Put(";\n");
    }
  }

  fuzz::Random random_;
  bool is_clean_;
  bool has_c_comments_ = false;
  OddSystem system_;
  size_t count_ = 0;
  size_t rows_ = 0;
  // The ways to write each variable.
  std::vector<Words> forms_;
};

}  // namespace

ValueTable ValuesOf(size_t variable) {
  ValueTable values;
  for (size_t point = 0; point < values.size(); ++point)
    values[point] = (point >> variable & 1) != 0;
  return values;
}

OddSystem DrawOddSystem(uint64_t seed, bool is_clean) { return OddWriter(seed, is_clean).Write(); }

}  // namespace xnfkit::testing
