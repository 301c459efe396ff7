// The names of a solver's variables. A name means one variable, in whichever system it occurs.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "formats/system.h"

namespace xnfkit::api {

class Names {
 public:
  // For the index 7, how x7 was written.
  using Uses = FlatHashMap<uint64_t, std::string>;

  // Where the variables of one system go.
  struct Placement {
    Variable operator()(Variable in_system) const {
      const auto found = moved.find(in_system);
      return found == moved.end() ? in_system : found->second;
    }

    // Those whose number in the solver is not that in the system.
    FlatHashMap<Variable, Variable> moved;
    std::vector<std::pair<Variable, std::string>> new_names;
    Uses uses;
    Variable largest = 0;
  };

  // Changes nothing. `largest` is the solver's largest variable so far.
  Placement Place(const PolynomialSystem& system, Variable largest) const;
  void Add(const PolynomialSystem& system, const Placement& placement);
  // From variable 1 to the last that has a name. Empty for one that has none.
  std::vector<std::string> All() const;

 private:
  bool ExtendsRange(const VariableNames& names) const;
  std::optional<Variable> Find(const std::string& name) const;
  bool IsNamed(Variable variable) const;
  void CheckBosphorusNames(const PolynomialSystem& system) const;
  Uses CheckedUses(const PolynomialSystem& system) const;

  // x0, x1, ... may be too many to spell out. Nothing is listed here.
  VariableNames range_;
  std::map<Variable, std::string> names_;
  FlatHashMap<std::string, Variable> numbers_;
  Uses uses_;
  // The most variables in a system that was read as for Bosphorus.
  Variable bosphorus_count_ = 0;
};

}  // namespace xnfkit::api
