#include "tests/checker/drat/specimens.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "common/text.h"
#include "formats/proof_writer.h"

namespace xnfkit::testing::drat {
namespace {

int32_t RandomLiteral(int variables, Random& random) {
  const auto variable = static_cast<int32_t>(1 + random() % variables);
  return random() % 2 == 0 ? variable : -variable;
}

// Now and then with a repeated variable.
Literals RandomClause(size_t size, int variables, Random& random) {
  Literals clause;
  while (clause.size() < size) {
    const int32_t literal = RandomLiteral(variables, random);
    const auto is_same = [&](int32_t other) { return std::abs(other) == std::abs(literal); };
    if (random() % 8 == 0 || std::ranges::none_of(clause, is_same)) clause.push_back(literal);
  }
  return clause;
}

template <typename Element>
auto RandomPlace(std::vector<Element>& elements, Random& random) {
  return elements.begin() + static_cast<ptrdiff_t>(random() % elements.size());
}

Cnf RandomUnsatisfiable(int variables, Random& random) {
  Cnf formula;
  while (Satisfiable(formula)) {
    const size_t size = random() % 40 == 0 ? 1 : 2 + std::min<size_t>(random() % 4, 1);
    formula.push_back(RandomClause(size, variables, random));
  }
  for (size_t i = formula.size(); i-- > 0;) {
    Cnf smaller = formula;
    smaller.erase(smaller.begin() + static_cast<ptrdiff_t>(i));
    if (random() % 8 != 0 && !Satisfiable(smaller)) formula = std::move(smaller);
  }
  return formula;
}

class ProofBuilder {
 public:
  ProofBuilder(const Cnf& formula, int variables, Random& random)
      : reference_(formula), variables_(variables), random_(random) {}

  std::vector<Step> Build() && {
    for (uint64_t moves = 4 + random_() % 8; moves > 0; --moves) RandomMove();
    Refute({});
    proof_.emplace_back();
    return std::move(proof_);
  }

 private:
  void RandomMove() {
    switch (random_() % 4) {
      case 0:
        return TryAdd(RandomClause(1 + random_() % 4, variables_, random_));
      case 1:
        return TryDelete(RandomLive());
      case 2:
        return ReplacePair();
      default:
        return Factor();
    }
  }

  // A fresh variable stands for two literals of a clause.
  void ReplacePair() {
    const Literals original = RandomLive();
    if (original.size() < 2 || variables_ == kMaxVariables) return;
    const int32_t gate = ++variables_;
    TryAdd({-gate, original[0], original[1]});
    TryAdd({gate, -original[0]});
    TryAdd({gate, -original[1]});
    Literals replaced(original.begin() + 1, original.end());
    replaced[0] = gate;
    TryAdd(replaced);
    TryDelete(original);
  }

  // As in bounded variable addition, where no clause is blocked: the resolvents are in the formula.
  void Factor() {
    if (variables_ == kMaxVariables) return;
    const int32_t factor = RandomLiteral(variables_, random_);
    const int32_t fresh = ++variables_;
    const Cnf before = reference_.live();
    TryAdd({fresh, factor});
    for (const Literals& clause : before) {
      Literals quotient = clause;
      if (std::erase(quotient, factor) == 0) continue;
      quotient.insert(quotient.begin(), -fresh);
      TryAdd(quotient);
      TryDelete(clause);
    }
  }

  // Adds `clause` after the lemmas of a search tree below it.
  void Refute(const Literals& clause) {
    if (!reference_.has_conflict() && !reference_.IsImplied(clause)) {
      Literals longer = clause;
      longer.push_back(0);
      do {
        longer.back() = RandomLiteral(variables_, random_);
      } while (std::ranges::count(clause, longer.back()) +
                   std::ranges::count(clause, -longer.back()) >
               0);
      Refute(longer);
      const Literals first = longer;
      longer.back() *= -1;
      if (!reference_.IsImplied(clause)) Refute(longer);
      if (!clause.empty()) TryAdd(clause);
      TryDelete(first);
    } else if (!clause.empty()) {
      TryAdd(clause);
    }
  }

  Literals RandomLive() { return reference_.live()[random_() % reference_.live().size()]; }

  void TryAdd(Literals lemma) {
    if (reference_.has_conflict()) return;
    if (!reference_.IsImplied(lemma) && !reference_.IsRat(lemma)) return;
    if (random_() % 8 == 0) std::ranges::shuffle(lemma, random_);
    reference_.Add(lemma);
    proof_.push_back({false, lemma});
  }

  void TryDelete(Literals clause) {
    Reference after = reference_;
    if (after.has_conflict() || !after.Delete(clause) || Satisfiable(after.LiveAndUnits())) return;
    reference_ = std::move(after);
    std::ranges::shuffle(clause, random_);
    proof_.push_back({true, clause});
  }

  Reference reference_;
  int variables_;
  Random& random_;
  std::vector<Step> proof_;
};

void MutateClause(Literals& clause, Random& random) {
  const int32_t literal = RandomLiteral(kMaxVariables, random);
  if (clause.empty()) return clause.push_back(literal);
  const auto place = RandomPlace(clause, random);
  switch (random() % 5) {
    case 0:
      *place *= -1;
      break;
    case 1:
      *place = literal;
      break;
    case 2:
      clause.erase(place);
      break;
    case 3:
      clause.insert(place, literal);
      break;
    default:
      std::swap(*place, clause.front());
  }
}

}  // namespace

Specimen RandomSpecimen(Random& random) {
  const auto variables = static_cast<int>(4 + random() % 5);
  Cnf formula = RandomUnsatisfiable(variables, random);
  std::vector<Step> proof = ProofBuilder(formula, variables, random).Build();
  return {std::move(formula), std::move(proof)};
}

void MutateProof(std::vector<Step>& proof, Random& random) {
  if (proof.empty()) return;
  const auto place = RandomPlace(proof, random);
  const Step other = *RandomPlace(proof, random);
  switch (random() % 10) {
    case 0:
      proof.erase(place);
      break;
    case 1:
      std::swap(*place, *RandomPlace(proof, random));
      break;
    case 2:
      place->is_deletion = !place->is_deletion;
      break;
    case 3:
      proof.insert(place, {random() % 2 == 0, other.literals});
      break;
    case 4:
      // The classic mistake: to take a unit back for RAT, but not for propagation.
      {
        const int32_t unit = RandomLiteral(kMaxVariables, random);
        proof.insert(place, {{false, {unit}}, {true, {unit}}, {false, {-unit}}});
      }
      break;
    case 5:
      // A variable that was fresh may be so no longer.
      {
        const int32_t from = RandomLiteral(kMaxVariables, random);
        const int32_t to = RandomLiteral(kMaxVariables, random);
        for (Step& step : std::span(place, proof.end())) {
          for (int32_t& literal : step.literals) {
            if (std::abs(literal) == std::abs(from)) literal = literal / from * to;
          }
        }
      }
      break;
    default:
      MutateClause(place->literals, random);
  }
}

void MutateFormula(Cnf& formula, Random& random) {
  const auto place = RandomPlace(formula, random);
  if (random() % 3 == 0) {
    formula.erase(place);
  } else {
    MutateClause(*place, random);
  }
}

std::string FormulaText(const Cnf& formula) {
  std::string text = Concat("p cnf ", kMaxVariables, " ", formula.size(), "\n");
  for (const Literals& clause : formula) {
    for (const int32_t literal : clause) absl::StrAppend(&text, literal, " ");
    text += "0\n";
  }
  return text;
}

std::string ProofBytes(const std::vector<Step>& proof, ProofFormat format) {
  std::string bytes;
  const auto output = Output::ToString(&bytes);
  const auto writer = MakeClausalProofWriter(*output, format);
  for (const Step& step : proof) {
    step.is_deletion ? writer->Delete(1, step.literals) : writer->Add(1, step.literals, {});
  }
  return output->Close().ok() ? bytes : "";
}

Result Check(const std::string& formula, const std::string& proof, check::Options options,
             std::string* lrat) {
  const auto output = lrat == nullptr ? nullptr : Output::ToString(lrat);
  options.lrat_output = output.get();
  Result result;
  absl::StatusOr<check::Report> report =
      check::CheckProof(*Input::FromBytes("formula", formula), *Input::FromBytes("proof", proof),
                        options, &result.statistics);
  const absl::Status closed = output == nullptr ? absl::OkStatus() : output->Close();
  if (!closed.ok()) report = closed;
  if (report.ok()) {
    result.outcome = report->outcome;
    result.summary = report->verified() ? "verified" : report->message;
  } else {
    result.summary = Concat("no verdict: ", MessageOf(report.status()));
  }
  return result;
}

}  // namespace xnfkit::testing::drat
