// What the readers refuse, so that one endless clause cannot fill the machine.
#pragma once

#include <cstddef>

namespace xnfkit {

// Literals in a lineral, as written.
inline constexpr size_t kMaxLineralLength = size_t{1} << 24;
// The linerals of a clause plus the variables in them.
inline constexpr size_t kMaxClauseLength = size_t{1} << 26;
// Hints or deleted ids in one proof step.
inline constexpr size_t kMaxStepIds = size_t{1} << 26;
// The numbers of one extended step.
inline constexpr size_t kMaxStepNumbers = size_t{1} << 27;
// Monomials that one product of brackets may expand to, before any cancel.
inline constexpr size_t kMaxExpansion = size_t{1} << 20;
// The monomials and variables that go into all such expansions of a file.
inline constexpr size_t kMaxExpansionInFile = size_t{1} << 28;
inline constexpr size_t kMaxBracketDepth = 256;
// Variables of a Magma ring that gives only their number.
inline constexpr size_t kMaxUnlistedNames = size_t{1} << 20;

}  // namespace xnfkit
