// Changes to a formula that keep its answer, and its least cost.
#pragma once

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

// Reorders the clauses and the linerals in each.
void Shuffle(Instance& instance, Random& random);
// Maps the variables one to one into 1 to `variable_count`, and flips some.
void Rename(Instance& instance, Variable variable_count, Random& random);
// Adds linerals of a clause to others of it: a ∨ b is a ∨ (a ⊕ b).
void ChangeClauseBases(Instance& instance, Random& random);
// Substitutes x ⊕ y for x, `steps` times, which is an invertible linear map.
void ChangeVariables(Instance& instance, uint64_t steps, Random& random);
// Brings in variables up to `variable_count`, each of which then occurs.
void Pad(Instance& instance, Variable variable_count, Random& random);
// Adds what says nothing new: dependent, repeated and constant linerals, and repeated, weakened and
// tautological clauses.
void AddRedundancy(Instance& instance, Random& random);

// Shuffling, renaming, and a few changes of basis and of variables.
Instance Scramble(Instance instance, Random& random);

}  // namespace xnfkit::fuzz
