// The checks of a polynomial system's encoding and models, against brute force and as a process.
#include <algorithm>
#include <bit>

#include "checker/check/systems/check_encoding.h"
#include "formats/linerals.h"
#include "formats/problem.h"
#include "formats/proof_writer.h"
#include "tests/checker/check/claims.h"

namespace xnfkit::testing {
namespace {

constexpr Variable kSystemVariables = 4;

// An encoding in words, for mutation.
struct PlainEncoding {
  struct Entry {
    Words clause;
    std::vector<std::pair<uint64_t, PackedLineral>> reason;
  };
  Variable variables = kSystemVariables;
  std::vector<Words> products;
  std::vector<Entry> entries;

  Variable last() const { return variables + static_cast<Variable>(products.size()); }

  SystemEncoding Unpacked() const {
    const auto unpack = [](const Words& words) {
      Clause clause;
      Unpack(words, clause);
      return clause;
    };
    SystemEncoding encoding;
    encoding.system_variables = variables;
    for (const Words& factors : products) encoding.products.Add(unpack(factors));
    for (const Entry& entry : entries) {
      encoding.clauses.Add(unpack(entry.clause));
      std::vector<Multiple>& reason = encoding.reasons.emplace_back();
      for (const auto& [polynomial, multiplier] : entry.reason) {
        reason.push_back({polynomial, CopyOf(*unpack({multiplier}).begin())});
      }
    }
    return encoding;
  }
};

// Bit v of `point` is variable v, and bit 0 is set.
bool ValueAt(PackedLineral lineral, uint64_t point) {
  return std::popcount(lineral & point) % 2 == 1;
}

uint64_t WithProducts(const PlainEncoding& encoding, uint64_t point) {
  uint64_t bit = uint64_t{2} << encoding.variables;
  for (const Words& factors : encoding.products) {
    if (std::ranges::all_of(factors, [&](auto factor) { return ValueAt(factor, point); })) {
      point |= bit;
    }
    bit *= 2;
  }
  return point;
}

bool ValueAt(PolynomialView polynomial, uint64_t point) {
  bool value = false;
  for (const MonomialView monomial : polynomial) {
    value ^= std::ranges::all_of(monomial, [&](Variable v) { return (point >> v & 1) != 0; });
  }
  return value;
}

// The three rules of the specification, at each assignment in turn.
bool IsRightEverywhere(const PolynomialSystem& system, const PlainEncoding& encoding) {
  const auto within = [](const Words& words, Variable last) {
    return std::ranges::all_of(words, [&](PackedLineral word) { return word >> last <= 1; });
  };
  if (encoding.variables != system.variable_count()) return false;
  for (Variable i = 0; i < encoding.products.size(); ++i) {
    if (!within(encoding.products[i], encoding.variables + i)) return false;
  }
  for (uint64_t start = 1; start < uint64_t{2} << encoding.variables; start += 2) {
    const uint64_t point = WithProducts(encoding, start);
    for (const auto& [clause, reason] : encoding.entries) {
      if (!within(clause, encoding.last())) return false;
      bool value = clause.empty() || !ValueAt(clause.back(), point);
      for (const auto& [number, multiplier] : reason) {
        if (number == 0 || number > system.polynomials.size()) return false;
        if (!within({multiplier}, encoding.last())) return false;
        value ^= ValueAt(multiplier, point) && ValueAt(system.polynomials[number - 1], point);
      }
      for (size_t i = 0; i + 1 < clause.size(); ++i) value = value && !ValueAt(clause[i], point);
      if (value) return false;
    }
  }
  return true;
}

// The polynomial of a lineral's value, by the Möbius transform of its table.
void AddPolynomialOf(PackedLineral lineral, const PlainEncoding& encoding, PolynomialList& list) {
  for (uint64_t set = 0; set < uint64_t{2} << encoding.variables; set += 2) {
    bool coefficient = false;
    for (uint64_t subset = 0; subset <= set; subset += 2) {
      if ((subset & ~set) == 0) coefficient ^= ValueAt(lineral, WithProducts(encoding, subset | 1));
    }
    Clause monomial;
    Unpack({&set, 1}, monomial);
    if (coefficient) list.AddMonomial((*monomial.begin()).variables);
  }
  list.EndPolynomial();
}

void AddProduct(PlainEncoding& encoding, Random& random) {
  Words factors(random() % 4);
  for (PackedLineral& factor : factors) factor = RandomLineral(encoding.last(), false, random);
  encoding.products.push_back(factors);
  const PackedLineral product = PackedLineral{1} << encoding.last();
  for (const PackedLineral factor : factors)
    encoding.entries.push_back({{factor, product ^ 1}, {}});
  Words clause = Negated(factors);
  if (!clause.empty()) {
    encoding.entries.push_back({clause, {}});
    encoding.entries.back().clause.back() ^= product;
  }
  clause.push_back(product);
  encoding.entries.push_back({clause, {}});
}

void MutateEncoding(PlainEncoding& encoding, Random& random) {
  auto& [clause, reason] = encoding.entries[random() % encoding.entries.size()];
  Words& words =
      random() % 4 == 0 ? encoding.products[random() % encoding.products.size()] : clause;
  const PackedLineral bit = PackedLineral{1} << random() % (encoding.last() + 2);
  const uint64_t choice = random() % 16;
  if (choice < 7 && !words.empty()) words[random() % words.size()] ^= choice < 2 ? 1 : bit;
  if (choice == 7) words.push_back(bit);
  if (choice == 8 && !words.empty()) words.pop_back();
  if (choice == 9 && !words.empty()) words.erase(words.begin());
  if (choice == 10) std::ranges::reverse(words);
  if (choice == 11) reason.emplace_back(random() % 4, 1);
  if (choice == 12) reason.clear();
  if (choice == 13 && !reason.empty()) reason[0].second ^= bit;
  if (choice == 14 && !reason.empty()) reason[0].first = random() % 4;
  if (choice == 15) encoding.variables += random() % 2 == 0 ? 1 : -1;
}

TEST(Systems, EncodingsAreJudgedAsByTruthTables) {
  size_t accepted = 0;
  size_t refused = 0;
  for (size_t seed = 0; seed < CaseCount(10000) / 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    PlainEncoding encoding;
    for (size_t count = 1 + random() % 3; count > 0; --count) AddProduct(encoding, random);
    PolynomialSystem system;
    system.names.indexed = kSystemVariables;
    for (uint64_t number = 1; number <= 2; ++number) {
      const PackedLineral sum = RandomLineral(encoding.last(), false, random);
      const PackedLineral other = RandomLineral(encoding.last(), false, random);
      AddPolynomialOf(sum, encoding, system.polynomials);
      encoding.entries.push_back({{sum ^ 1}, {{number, 1}}});
      encoding.entries.push_back({{other ^ 1, sum ^ 1}, {{number, other}}});
    }
    ASSERT_TRUE(IsRightEverywhere(system, encoding));
    ASSERT_TRUE(check::CheckEncoding(system, encoding.Unpacked(), "trace").ok());
    for (int i = 0; i < 20; ++i) {
      PlainEncoding mutant = encoding;
      MutateEncoding(mutant, random);
      const check::Objection status = check::CheckEncoding(system, mutant.Unpacked(), "trace");
      ASSERT_EQ(status.ok(), IsRightEverywhere(system, mutant));
      ASSERT_TRUE(status.ok() || status.Is(check::Outcome::kWrongEncoding));
      ++(status.ok() ? accepted : refused);
    }
  }
  EXPECT_GT(accepted, 1000);
  EXPECT_GT(refused, 4000);
}

TEST(Systems, AShortEncodingOfAHugePolynomialMeetsEachLimit) {
  PolynomialSystem system;
  system.names.indexed = 60;
  PlainEncoding encoding = {.variables = 60, .products = {{}}, .entries = {}};
  for (Variable v = 1; v <= 60; ++v) encoding.products[0].push_back(PackedLineral{1} << v | 1);
  for (const check::EncodingLimits& limits :
       {check::EncodingLimits{.base_work = 1 << 16, .base_memory = UINT64_MAX / 2},
        check::EncodingLimits{.base_work = UINT64_MAX / 2, .base_memory = 1 << 16}}) {
    const absl::Status status =
        check::CheckEncoding(system, encoding.Unpacked(), "trace", limits).error();
    EXPECT_TRUE(IsLimit(status)) << status;
    EXPECT_THAT(MessageOf(status), HasSubstr("multiplying out product 1"));
  }
}

// With y = a·b as variable 4. Its models have a = b = 1, and any c.
constexpr std::string_view kProductIsOne = "a, b, c\na*b + 1\n";

std::string TraceOf(const std::vector<PlainStep>& steps, PackedLineral polynomial = 0b10000) {
  const PlainEncoding plain = {
      .variables = 3,
      .products = {{0b10, 0b100}},
      .entries = {{{0b10, 0b10001}, {}}, {{0b100, 0b10001}, {}}, {{polynomial}, {{1, 1}}}}};
  const SystemEncoding encoding = plain.Unpacked();
  std::string trace;
  const auto output = Output::ToString(&trace);
  const auto writer = MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt, &encoding);
  for (const PlainStep& step : steps) {
    writer->AddPacked(step.id, step.clause,
                      std::vector<ClauseId>(step.ids.begin(), step.ids.end()));
  }
  EXPECT_TRUE(output->Close().ok());
  return trace;
}

TEST(Systems, AProofIsAboutThePolynomials) {
  const std::string trace = TraceOf({{4, {0b10}, {1}}});
  EXPECT_EQ(CheckTexts(kProductIsOne, trace, {"--assume", "3 -1"}).output,
            "f -1 0\ns VERIFIED UNSAT\n");
  ExpectRejected(CheckTexts("a, b, c\na*b\n", trace, {"--assume", "-1"}),
                 "wrong encoding: clause 3, '4', does not follow");
  ExpectRejected(CheckTexts("a, b, c, d\na*b + 1\n", trace, {}), "3 variables, not 4");
  ExpectRejected(CheckTexts(kProductIsOne, TraceOf({{4, {}, {3}}}, 0), {}), "wrong encoding");
  ExpectRejected(CheckTexts(kProductIsOne, "2 0 1 0\n", {}), "has no encoding");
  ExpectRefused(CheckTexts(kProductIsOne, trace, {"--assume", "-4"}), "the system has only 3");
}

TEST(Systems, AssumptionsMayUseTheirNames) {
  const std::string trace = TraceOf({{4, {0b10}, {1}}});
  EXPECT_EQ(CheckTexts(kProductIsOne, trace, {"--assume", "c -a"}).output,
            "f -1 0\ns VERIFIED UNSAT\n");
  // Here the proof derives c, and a is free.
  ExpectRejected(CheckTexts("c, b, a\nc*b + 1\n", trace, {"--assume", "-a"}), "valid so far");
  ExpectRejected(CheckTexts(kProductIsOne, trace, {"--assume", "a"}), "valid so far");
  ExpectRefused(CheckTexts(kProductIsOne, trace, {"--assume", "-a d"}), "no variable called 'd'");
  ExpectRefused(CheckTexts("p cnf 1 1\n1 0\n", "2 1 0 1 0\n", {"--assume", "-x1"}), "--assume");

  const std::string model = WriteScratchFile("model", "v 1 2 -3 0\n");
  EXPECT_EQ(CheckTexts(kProductIsOne, "", {"--model", model, "--assume", "c+a"}).output,
            "s VERIFIED SAT\n");
  ExpectRejected(CheckTexts(kProductIsOne, "", {"--model", model, "--assume", "c"}),
                 "falsifies the assumption");
}

TEST(Systems, AnEncodingMayComeFromAnotherFile) {
  const std::string encoding = WriteScratchFile("encoding", TraceOf({}));
  const std::string wrong = WriteScratchFile("wrong-encoding", TraceOf({}, 0));
  EXPECT_EQ(CheckTexts(kProductIsOne, "", {"--encoding", encoding, "--print-formula"}).output,
            "p cnf 4 3\n1 -4 0\n2 -4 0\n4 0\n");
  ExpectRefused(CheckTexts(kProductIsOne, "", {"--encoding", wrong, "--print-formula"}),
                "wrong encoding");
  const std::string proof = "4 1 0 3 1 0\n";
  EXPECT_EQ(CheckTexts(kProductIsOne, proof, {"--encoding", encoding, "--assume=-1"}).exit_code, 0);
  ExpectRejected(CheckTexts(kProductIsOne, proof, {"--encoding", wrong}), "wrong encoding");
  ExpectRefused(CheckTexts("p cnf 1 0\n", proof, {"--encoding", encoding}), "needs a polynomial");
  const std::string manifest = WriteScratchFile("one-cube", "p cnf 1 1\n0\n");
  ExpectRefused(CheckTexts(kProductIsOne, "", {"--cubes", manifest, "--records", "none"}),
                "needs --encoding");
}

TEST(Systems, TheirSolutionsAreCounted) {
  const std::string trace = TraceOf({{9, {}, {1, 2, 4, 5}}});
  const auto check = [&](std::string_view list) {
    return CheckTexts(kProductIsOne, trace, {"--solutions", WriteScratchFile("list", list)});
  };
  EXPECT_EQ(check("v 1 2 3 0\nv 1 2 -3 0\n").output, "s VERIFIED 2 SOLUTIONS\n");
  ExpectRejected(check("v 1 2 3 0\n"), "wrong step 9");
  ExpectRejected(check("v 1 2 3 0\nv 1 2 -3 0\nv -1 2 3 4 0\n"), "falsifies polynomial 1");
}

TEST(Systems, AModelIsTestedOnThePolynomials) {
  const auto check = [](std::string_view system, std::string_view model) {
    return CheckTexts(system, "", {"--model", WriteScratchFile("model", model)});
  };
  const std::string system = "a, b, c\na + b\na*c + b*c\n";
  EXPECT_EQ(check(system, "v 1 2 0\n").output, "s VERIFIED SAT\n");
  ExpectRejected(check(system, "v 1 -2 3 0\n"), ":2:1: the model falsifies polynomial 1, '");
  ExpectRejected(check(system, "v 1 3 0\n"), "variable b has no value");
  ExpectRejected(check(system, "v 1 2\n"), "cut off");
  // Up to its last line, this reads as a formula with another meaning.
  const std::string wdsat = "p cnf 2 2\nx 1 0\nx .2 1 2 2 T 0\n";
  EXPECT_EQ(check(wdsat, "v 1 2 0\n").output, "s VERIFIED SAT\n");
  ExpectRejected(check("p cnf 2 1\nx .2 1 2 1 0\n", "v 1 2 0\n"), "falsifies polynomial 1");
}

}  // namespace
}  // namespace xnfkit::testing
