// Turns linerals into atoms, and linear equations into constraints among atoms.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"
#include "solver/core/interruption.h"
#include "solver/problem/problem_model.h"
#include "solver/search/boolean/database.h"
#include "solver/search/searcher.h"

namespace xnfkit::solver::boolean {

// Works at level 0.
class Encoder {
 public:
  // Fills `database` with the problem; with only a part of it, if interrupted.
  Encoder(Database& database, const ProblemModel& problem, Interruption& interruption);

  // These make the atoms that are lacking, and tell the database which others they need.
  Literal Encode(LineralView lineral);
  void AddClause(ClauseId id, ClauseView clause);

  // These take over what is implied, if the atoms that are left can express it briefly.
  void ImportUnit(LineralView unit);
  void ImportClause(const LoggedClause& clause);

  // On any level: the literal of a single variable, if it has one that is not eliminated.
  std::optional<Literal> FindLiteral(LineralView lineral) const;
  // Brings `values`, which is empty or the last result, up to date. `atom_values` satisfy all
  // relations among atoms, and agree with the trail.
  void Decode(const std::vector<bool>& atom_values, Assignment& values);

 private:
  // A lineral over open atoms, which rise strictly.
  struct Sum {
    std::vector<Atom> atoms;
    bool negated = false;
  };

  void ComputeSignatures(const ProblemModel& problem);
  uint32_t SignatureOf(LineralView lineral) const;
  std::optional<Literal> FindEqualModuloUnits(LineralView lineral) const;
  void NoteSignature(Atom atom);

  Literal FindOrDefine(LineralView lineral);
  Literal EncodeVariable(Variable variable);
  Sum ToSum(LineralView lineral);
  Lineral ToLineral(const std::vector<Atom>& atoms) const;
  bool AreVariables(const std::vector<Atom>& atoms) const;
  std::optional<Literal> Find(const Sum& sum) const;
  Literal Define(const std::vector<Atom>& atoms);

  void AssertFalse(Sum sum);
  Sum Normalized(const std::vector<Literal>& literals) const;
  void AddRelation(const Sum& sum);
  void ExpandIntoClauses(const Sum& sum);

  Database& database_;
  AtomTable& atoms_ = database_.atoms;
  std::vector<Literal> clause_;
  // Of the variables before `next_to_decode_`, those that level 0 had not fixed at the last Decode.
  std::vector<Variable> unfixed_variables_;
  Variable next_to_decode_ = 1;

  // The rest is set only during construction, and only if some unit has several variables.
  const ProblemModel* problem_ = nullptr;
  // By variable: a linear hash that is zero on the units.
  std::vector<uint32_t> signatures_;
  FlatHashMap<uint32_t, Atom> atoms_by_signature_;
};

}  // namespace xnfkit::solver::boolean
