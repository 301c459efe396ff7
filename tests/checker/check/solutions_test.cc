// xnf-check --solutions, against brute force and as a process.
#include <algorithm>
#include <map>
#include <set>

#include "formats/proof_writer.h"
#include "tests/checker/check/claims.h"
#include "tests/support/sanitizers.h"

namespace xnfkit::testing {
namespace {

// Bit v is variable v.
using Point = PackedLineral;

constexpr Variable kListedVariables = 6;
constexpr Point kAllListed = (2 << kListedVariables) - 2;

struct Listing {
  std::vector<Words> formula;
  Words assumed;
  Point projection = kAllListed;
  // The variables that the list shows.
  Point shown = kAllListed;
  std::vector<Point> models;
  Specimen proof;

  bool Holds(Point point) const {
    return (ModelsOf(formula) & Falsifying(Negated(assumed)))[point / 2];
  }

  // What `s VERIFIED N SOLUTIONS` says.
  bool IsRight() const {
    std::set<Point> projected;
    std::set<Point> extensible;
    for (Point point = 0; point <= kAllListed; point += 2) {
      if (!Holds(point)) continue;
      projected.insert(point & projection);
      extensible.insert(point & shown);
    }
    for (const Point model : models) {
      if (!extensible.contains(model & shown) || projected.erase(model & projection) == 0) {
        return false;
      }
    }
    return projected.empty();
  }
};

// The literals on `variables` that are true at `point`.
Words LiteralsAt(Point point, Point variables) {
  Words literals;
  for (Point bit = 2; bit <= variables; bit *= 2) {
    if ((variables & bit) != 0) literals.push_back(bit | ((point & bit) == 0 ? 1 : 0));
  }
  return literals;
}

Listing RandomListing(ProofFormat format, Random& random) {
  Listing listing;
  const bool plain = format == ProofFormat::kLrat;
  listing.formula = RandomClauses(kListedVariables, plain, random);
  if (!plain && random() % 3 == 0) listing.assumed = {RandomLineral(6, plain, random)};
  if (random() % 4 != 0) listing.projection &= random();
  if (!plain && random() % 2 == 0) listing.shown = listing.projection;
  std::map<Point, Point> models;
  for (Point point = 0; point <= kAllListed; point += 2) {
    if (listing.Holds(point)) models[point & listing.projection] = point;
  }
  for (const auto& [projected, model] : models) listing.models.push_back(model);
  std::ranges::shuffle(listing.models, random);

  listing.proof = {format, listing.formula, {}};
  for (const Point model : listing.models) {
    listing.proof.formula.push_back(Negated(LiteralsAt(model, listing.projection)));
  }
  ProveGoals(listing.proof, {Negated(listing.assumed)}, kListedVariables, random);
  std::vector<PlainStep> witnesses;
  for (size_t i = 0; i < listing.models.size() && listing.shown != kAllListed; ++i) {
    witnesses.push_back({500 + i, {1, listing.models[i]}, {}});
  }
  listing.proof.proof.insert(listing.proof.proof.begin(), witnesses.begin(), witnesses.end());
  return listing;
}

void MutateListing(Listing& listing, Random& random) {
  std::vector<Point>& models = listing.models;
  const uint64_t choice = models.empty() ? 0 : random() % 6;
  const size_t index = models.empty() ? 0 : random() % models.size();
  const auto place = models.begin() + static_cast<ptrdiff_t>(index);
  const Point bit = Point{2} << random() % kListedVariables;
  if (choice == 0) models.push_back(random() & kAllListed);
  if (choice == 1) models.erase(place);
  if (choice == 2) models.push_back(Point{*place});
  if (choice == 3) *place ^= bit;
  if (choice == 4) {
    Words& clause = listing.formula[random() % listing.formula.size()];
    clause[0] ^= 1;
  }
  if (choice == 5 && !listing.proof.proof.empty()) Mutate(listing.proof, random);
}

check::Report CheckListing(const Listing& listing, Embedding embedding) {
  const auto text_of = [&](const Words& words) { return ToText(Embed(words, embedding)); };
  const bool is_spread = embedding == Embedding::kSpread;
  std::string formula = XnfText(listing.formula, embedding, is_spread ? kMaxVariable : 6);
  if (is_spread || listing.projection != kAllListed) {
    formula += Concat("c ind ", text_of(LiteralsAt(kAllListed, listing.projection)), " 0\n");
  }
  std::string list = "s SATISFIABLE\n";
  for (const Point model : listing.models) {
    list += Concat("v ", text_of(LiteralsAt(model, listing.shown)), " 0\n");
  }
  check::Options options = {.format = listing.proof.format};
  options.assumptions = LineralsOf(listing.assumed, embedding);
  return check::CheckSolutions(*Input::FromBytes("formula", formula),
                               *Input::FromBytes("proof", Write(listing.proof, embedding).proof),
                               *Input::FromBytes("list", list), options)
      .value();
}

TEST(Solutions, RightListsPassAndNoWrongMutantDoes) {
  size_t wrong = 0;
  for (size_t seed = 0; seed < CaseCount(2000) / 5; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ProofFormat format = seed % 4 == 0   ? ProofFormat::kLrat
                               : seed % 4 == 1 ? ProofFormat::kLrup
                                               : ProofFormat::kTrace;
    const Embedding embedding = random() % 2 == 0 ? Embedding::kAsIs : Embedding::kSpread;
    const Listing listing = RandomListing(format, random);
    ASSERT_TRUE(listing.IsRight());
    const check::Report report = CheckListing(listing, embedding);
    ASSERT_TRUE(report.verified()) << report.message;
    ASSERT_EQ(report.count, listing.models.size());
    for (int i = 0; i < 5; ++i) {
      Listing mutant = listing;
      MutateListing(mutant, random);
      if (mutant.IsRight()) continue;
      ++wrong;
      ASSERT_FALSE(CheckListing(mutant, embedding).verified());
    }
  }
  EXPECT_GT(wrong, 1000);
}

ProcessResult CheckList(std::string_view formula, std::string_view proof, std::string_view list) {
  return CheckTexts(formula, proof, {"--solutions", WriteScratchFile("list", list)});
}

TEST(Solutions, EachFaultIsNamed) {
  const std::string formula = "p xnf 2 1\n1+2 0\n";
  const std::string proof = "9 1 0 1 3 0\n10 0 9 1 2 0\n";
  const auto check = [&](std::string_view list) { return CheckList(formula, proof, list); };
  EXPECT_EQ(check("c hello\ns SATISFIABLE\nv 1\nv -2 0\nv 2 -1 0\nc 2 models\n").output,
            "s VERIFIED 2 SOLUTIONS\n");
  ExpectRejected(check("v 1 -2 0\n"), "wrong step 9");
  ExpectRejected(check("v -1 2 0\nv 1 -2 0\n"), "wrong step 9");
  ExpectRejected(check("v 1 -2 0\nv -1 2 0\nv 1 2 0\n"), "list:3:3: model 3 falsifies clause 1");
  ExpectRejected(check("v 1 -2 0\nv -1 2 0\nv -2 1 0\n"), "model 3 does not differ from model 1");
  ExpectRejected(check("v 1 -2 0\nv 2 0\n"), "model 2 has no value for variable 1");
  ExpectRejected(check("v 1 -2 2 0\n"), "model 1 is contradictory");
  ExpectRejected(check("v 1 -2 0\nv -1 2\n"), "cut off");
  ExpectRejected(check(formula), "expected a line of a list");
  EXPECT_EQ(CheckList("p cnf 1 2\n1 0\n-1 0\n", "3 0 1 2 0\n", "s UNSATISFIABLE\n").output,
            "s VERIFIED 0 SOLUTIONS\n");
  ExpectRefused(CheckTexts(formula, "", {"--solutions", "x", "--model", "y"}), "needs a PROOF");
}

TEST(Solutions, TheProofOfAListingAsksForItsList) {
  const std::string formula = "p xnf 2 1\n1+2 0\n";
  const std::string proof = "1099511627777 1 0 1 3 0\n1099511627778 0 1099511627777 1 2 0\n";
  ExpectRejected(CheckTexts(formula, proof, {}), "list of solutions, give that with --solutions");
  EXPECT_EQ(CheckList(formula, proof, "v 1 -2 0\nv -1 2 0\n").output, "s VERIFIED 2 SOLUTIONS\n");
  for (const ProcessResult& result :
       {CheckList(formula, proof, "v 1 -2 0\n"), CheckTexts(formula, "9 1 0 1 3 0\n", {})}) {
    ExpectRejected(result, "wrong step");
    EXPECT_THAT(result.errors, ::testing::Not(HasSubstr("--solutions")));
  }
}

TEST(Solutions, AProjectedModelNeedsAWitnessThatHolds) {
  const std::string formula = "c ind 1 0\np cnf 2 2\n1 0\n2 0\n";
  const std::string end = "9 0 1 3 0\n";
  EXPECT_EQ(CheckList(formula, "8 -1+1 1+2 0 0\n" + end, "v 1 0\n").output,
            "s VERIFIED 1 SOLUTIONS\n");
  ExpectRejected(CheckList(formula, end, "v 1 0\n"), "has no witness");
  ExpectRejected(CheckList(formula, "8 -1+1 1 0 0\n" + end, "v 1 0\n"), "has no witness");
  ExpectRejected(CheckList(formula, "8 -1+1 1+2 0 0\n" + end, "v 1 -2 0\n"), "falsifies clause 2");
}

// All assignments of the first variables, in a chain of resolutions with far higher ids. The other
// variables are fixed.
TEST(Solutions, ALongListAndAGapInTheIdsTakeLittleMemory) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers need more address space";
  constexpr Variable kFree = 15;
  constexpr Variable kAll = 200;
  std::string formula = Concat("p cnf ", kAll, " ", kAll - kFree, "\n");
  std::string fixed;
  for (Variable variable = kFree + 1; variable <= kAll; ++variable) {
    formula += Concat(variable, " 0\n");
    fixed += Concat(" ", variable);
  }
  std::string list;
  std::string trace;
  const auto output = Output::ToString(&trace);
  const auto writer = MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt);
  ClauseId id = ClauseId{1} << 40;
  std::vector<ClauseId> waiting;
  for (Point count = 0; count < Point{1} << kFree; ++count) {
    Clause model;
    Unpack(LiteralsAt(2 * count, (2 << kFree) - 2), model);
    list += Concat("v ", ToText(model), fixed, " 0\n");
    waiting.push_back(kAll - kFree + 1 + count);
    for (Variable low = 1; low <= kFree && (count >> (low - 1) & 1) != 0; ++low) {
      const std::vector<ClauseId> hints(waiting.end() - 2, waiting.end());
      writer->AddPacked(++id, Negated(LiteralsAt(2 * count, (2 << kFree) - (2 << low))), hints);
      writer->Delete(hints);
      waiting.resize(waiting.size() - 2);
      waiting.push_back(id);
    }
  }
  ASSERT_TRUE(output->Close().ok());
  const ProcessResult result = CheckTexts(
      formula, trace, {"--solutions", WriteScratchFile("list", list), "--memory-limit", "40"});
  EXPECT_EQ(result.output, "s VERIFIED 32768 SOLUTIONS\n") << result.errors;
}

}  // namespace
}  // namespace xnfkit::testing
