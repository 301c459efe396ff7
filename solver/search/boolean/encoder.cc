#include "solver/search/boolean/encoder.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "formats/linerals.h"
#include "solver/core/interruption.h"
#include "solver/core/random.h"

namespace xnfkit::solver::boolean {
namespace {

// Longer sums would need fresh atoms, or a watched parity that bars its atoms from elimination.
constexpr size_t kMaxImportedUnitSize = 4;
// The long XORs of a model counter are left to the matrix. Cut into pieces, they took up to twenty
// times the conflicts on hashed circuits. But watching a parity takes time for each of its atoms.
constexpr size_t kMaxWholeParity = 512;

}  // namespace

Encoder::Encoder(Database& database, const ProblemModel& problem, Interruption& interruption)
    : database_(database) {
  ComputeSignatures(problem);
  EncodeVariable(problem.variable_count());
  // The units come first: a lineral may stand for another only once they are enforced.
  problem.ForEachUnit([&](LineralView unit) {
    if (!interruption.After(Interruption::kClause))
      AssertFalse(ToSum({unit.variables, !unit.negated}));
  });
  problem.ForEachClause([&](ClauseId id, ClauseView clause) {
    if (!interruption.After(Interruption::kClause)) AddClause(id, clause);
  });
  if (interruption.happened()) return;
  database_.Collect();
  problem_ = nullptr;
  signatures_ = std::vector<uint32_t>();
  atoms_by_signature_.clear();
}

// Each bit of a signature is the difference between two solutions of the units.
void Encoder::ComputeSignatures(const ProblemModel& problem) {
  std::vector<Variable> related;
  bool has_long_unit = false;
  problem.ForEachUnit([&](LineralView unit) {
    related.insert(related.end(), unit.variables.begin(), unit.variables.end());
    has_long_unit |= unit.variables.size() > 1;
  });
  if (!has_long_unit) return;
  database_.ticks += cost::kSignVariable * related.size();
  std::sort(related.begin(), related.end());
  related.erase(std::unique(related.begin(), related.end()), related.end());

  problem_ = &problem;
  atoms_by_signature_[0] = kConstantAtom;
  Random random(1);
  signatures_.resize(size_t{problem.variable_count()} + 1);
  for (uint32_t& signature : signatures_) signature = static_cast<uint32_t>(random.Next());
  Assignment origin(signatures_.size());
  problem.CompleteModel(origin);
  Assignment point = origin;
  for (uint32_t bit = 1; bit != 0; bit <<= 1) {
    for (Variable variable : related) point[variable] = (signatures_[variable] & bit) != 0;
    problem.CompleteModel(point);
    for (Variable variable : related) {
      signatures_[variable] &= ~bit;
      signatures_[variable] |= point[variable] != origin[variable] ? bit : 0;
    }
  }
}

uint32_t Encoder::SignatureOf(LineralView lineral) const {
  uint32_t signature = 0;
  for (Variable variable : lineral.variables) signature ^= signatures_[variable];
  return signature;
}

std::optional<Literal> Encoder::FindEqualModuloUnits(LineralView lineral) const {
  if (problem_ == nullptr) return std::nullopt;
  const auto entry = atoms_by_signature_.find(SignatureOf(lineral));
  if (entry == atoms_by_signature_.end()) return std::nullopt;
  Lineral difference = ToLineral({entry->second});
  difference.variables.insert(difference.variables.end(), lineral.variables.begin(),
                              lineral.variables.end());
  NormalizeVariables(difference.variables);
  difference = problem_->Reduce(difference);
  database_.ticks += cost::kConfirmEqualLinerals;
  if (!difference.variables.empty()) return std::nullopt;
  return LiteralOf(entry->second, difference.negated != lineral.negated);
}

void Encoder::NoteSignature(Atom atom) {
  if (problem_ == nullptr) return;
  atoms_by_signature_.try_emplace(SignatureOf(database_.LineralOf(LiteralOf(atom))), atom);
}

Literal Encoder::EncodeVariable(Variable variable) {
  while (atoms_.named_variables() < variable) {
    const Variable next = atoms_.named_variables() + 1;
    std::optional<Literal> literal = FindEqualModuloUnits({{&next, 1}});
    if (!literal) {
      literal = LiteralOf(database_.AddAtom({&next, 1}));
      NoteSignature(AtomOf(*literal));
    }
    atoms_.Name({&next, 1}, *literal);
  }
  return atoms_.Find(variable);
}

Encoder::Sum Encoder::Normalized(const std::vector<Literal>& literals) const {
  Sum sum;
  std::vector<uint32_t> numbers;
  for (Literal literal : literals) {
    if (database_.trail.IsOpen(literal)) {
      numbers.push_back(AtomOf(literal));
      sum.negated ^= IsNegated(literal);
    } else {
      sum.negated ^= database_.trail.IsTrue(literal);
    }
  }
  NormalizeVariables(numbers);
  sum.atoms.reserve(numbers.size());
  for (const uint32_t number : numbers) sum.atoms.push_back(Atom{number});
  database_.ticks += cost::kNormalizeSum(literals.size());
  return sum;
}

Encoder::Sum Encoder::ToSum(LineralView lineral) {
  std::vector<Literal> literals = {NotIf(kFalseLiteral, lineral.negated)};
  for (Variable variable : lineral.variables) literals.push_back(EncodeVariable(variable));
  return Normalized(literals);
}

Lineral Encoder::ToLineral(const std::vector<Atom>& atoms) const {
  Lineral lineral;
  for (Atom atom : atoms) {
    const auto variables = database_.LineralOf(LiteralOf(atom)).variables;
    lineral.variables.insert(lineral.variables.end(), variables.begin(), variables.end());
  }
  NormalizeVariables(lineral.variables);
  return lineral;
}

// Only such sums are looked up by their lineral. With the atom of another sum among them, a match
// would hide the relation that defines it.
bool Encoder::AreVariables(const std::vector<Atom>& atoms) const {
  return std::ranges::all_of(atoms, [this](Atom atom) { return atoms_.IsVariable(atom); });
}

std::optional<Literal> Encoder::Find(const Sum& sum) const {
  if (sum.atoms.size() < 2)
    return LiteralOf(sum.atoms.empty() ? kConstantAtom : sum.atoms[0], sum.negated);
  if (!AreVariables(sum.atoms)) return std::nullopt;
  return atoms_.Find({ToLineral(sum.atoms).variables, sum.negated});
}

Literal Encoder::Define(const std::vector<Atom>& atoms) {
  Sum definition{.atoms = atoms};
  if (const std::optional<Literal> known = Find(definition)) return *known;
  const Lineral lineral = ToLineral(atoms);
  const Atom atom = database_.AddAtom(lineral.variables);
  NoteSignature(atom);
  definition.atoms.push_back(atom);
  AssertFalse(std::move(definition));
  if (AreVariables(atoms)) atoms_.Name(lineral.variables, LiteralOf(atom));
  return LiteralOf(atom);
}

std::optional<Literal> Encoder::FindLiteral(LineralView lineral) const {
  if (lineral.variables.size() != 1) return std::nullopt;
  const std::optional<Literal> literal = atoms_.Find(lineral);
  return literal && !database_.IsEliminated(AtomOf(*literal)) ? literal : std::nullopt;
}

Literal Encoder::Encode(LineralView lineral) {
  const Literal literal = FindOrDefine(lineral);
  database_.Need(AtomOf(literal));
  return literal;
}

Literal Encoder::FindOrDefine(LineralView lineral) {
  if (lineral.variables.size() == 1) {
    return NotIf(EncodeVariable(lineral.variables[0]), lineral.negated);
  }
  const Sum sum = ToSum(lineral);
  if (const std::optional<Literal> known = Find(sum)) return *known;
  if (const std::optional<Literal> equal = FindEqualModuloUnits(lineral)) {
    atoms_.Name(ToLineral(sum.atoms).variables, NotIf(*equal, sum.negated));
    return *equal;
  }
  return NotIf(Define(sum.atoms), sum.negated);
}

void Encoder::AddClause(ClauseId id, ClauseView clause) {
  // The proof assumes a unit without being told, so it is not named.
  if (!clause.empty() && ++clause.begin() == clause.end())
    return AssertFalse(ToSum(NegationOf(*clause.begin())));
  std::vector<Literal> literals = std::move(clause_);
  literals.clear();
  for (LineralView lineral : clause) literals.push_back(Encode(lineral));
  database_.AddClause(literals, id, 0);
  clause_ = std::move(literals);
}

// Cuts a long sum into a tree, which keeps the linerals of the new atoms short.
void Encoder::AssertFalse(Sum sum) {
  const Options& options = database_.context.options;
  const bool is_whole = std::cmp_greater_equal(sum.atoms.size(), options.boolean_whole);
  const size_t cut = is_whole ? kMaxWholeParity : static_cast<size_t>(options.boolean_cut);
  while (sum.atoms.size() > cut) {
    std::vector<Literal> shorter = {NotIf(kFalseLiteral, sum.negated)};
    auto next = sum.atoms.begin();
    for (size_t size = sum.atoms.size(); size > cut && sum.atoms.end() - next > 1;) {
      const size_t taken =
          std::min({cut - 1, size - cut + 1, static_cast<size_t>(sum.atoms.end() - next)});
      const auto first = std::exchange(next, next + static_cast<ptrdiff_t>(taken));
      shorter.push_back(Define({first, next}));
      size -= taken - 1;
    }
    for (; next != sum.atoms.end(); ++next) shorter.push_back(LiteralOf(*next));
    sum = Normalized(shorter);
  }
  AddRelation(sum);
}

void Encoder::AddRelation(const Sum& sum) {
  for (Atom atom : sum.atoms) database_.Need(atom);
  if (sum.atoms.empty()) {
    if (sum.negated) database_.Refute({});
    return;
  }
  if (sum.atoms.size() == 1) {
    return database_.trail.Assign(LiteralOf(sum.atoms[0], !sum.negated), kUnitReason);
  }
  std::vector<Literal> literals;
  literals.reserve(sum.atoms.size());
  for (Atom atom : sum.atoms) literals.push_back(LiteralOf(atom, literals.empty() && sum.negated));
  database_.relations.Add(literals);
  if (std::cmp_less_equal(literals.size(), database_.context.options.boolean_expand)) {
    ExpandIntoClauses(sum);
  } else {
    database_.Attach(database_.arena.Add(literals, 0, Constraint::kParity));
  }
}

// Each clause forbids one assignment that makes the sum true.
void Encoder::ExpandIntoClauses(const Sum& sum) {
  std::vector<Literal> clause;
  for (uint32_t values = 0; values < 1U << sum.atoms.size(); ++values) {
    if ((std::popcount(values) % 2 != 0) == sum.negated) continue;
    clause.clear();
    for (Atom atom : sum.atoms) {
      clause.push_back(LiteralOf(atom, (values >> clause.size() & 1) != 0));
    }
    database_.AddClause(clause, 0, 0);
  }
}

void Encoder::ImportUnit(LineralView unit) {
  Sum sum = ToSum({unit.variables, !unit.negated});
  if (const std::optional<Literal> known = Find(sum)) {
    if (!database_.IsEliminated(AtomOf(*known))) return AddRelation(Normalized({*known}));
  }
  const auto is_eliminated = [this](Atom atom) { return database_.IsEliminated(atom); };
  if (sum.atoms.size() <= kMaxImportedUnitSize && std::ranges::none_of(sum.atoms, is_eliminated)) {
    AddRelation(sum);
  }
}

void Encoder::ImportClause(const LoggedClause& clause) {
  std::vector<Literal> literals;
  for (LineralView lineral : clause.clause) {
    const std::optional<Literal> known = Find(ToSum(lineral));
    if (!known || database_.IsEliminated(AtomOf(*known))) return;
    literals.push_back(*known);
  }
  database_.AddClause(literals, clause.id, Constraint::kRedundant);
}

void Encoder::Decode(const std::vector<bool>& atom_values, Assignment& values) {
  values.resize(std::max(values.size(), size_t{atoms_.named_variables()} + 1));
  while (next_to_decode_ <= atoms_.named_variables())
    unfixed_variables_.push_back(next_to_decode_++);
  const Trail& trail = database_.trail;
  size_t kept = 0;
  for (const Variable variable : unfixed_variables_) {
    const Literal literal = atoms_.Find(variable);
    values[variable] = atom_values[AtomOf(literal)] != IsNegated(literal);
    if (trail.IsOpen(literal) || trail.LevelOf(AtomOf(literal)) > 0)
      unfixed_variables_[kept++] = variable;
  }
  unfixed_variables_.resize(kept);
}

}  // namespace xnfkit::solver::boolean
