#include "formats/clause.h"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>

namespace xnfkit {

void NormalizeVariables(std::vector<Variable>& variables) {
  if (std::ranges::adjacent_find(variables, std::greater_equal()) == variables.end()) return;
  std::ranges::sort(variables);
  size_t kept = 0;
  for (const Variable variable : variables) {
    if (kept > 0 && variables[kept - 1] == variable) {
      --kept;
    } else {
      variables[kept++] = variable;
    }
  }
  variables.resize(kept);
}

void Unpack(std::span<const PackedLineral> linerals, Clause& clause) {
  clause.clear();
  std::array<Variable, kMaxPackedVariable> variables;
  for (const PackedLineral lineral : linerals) {
    size_t count = 0;
    for (uint64_t rest = lineral & ~uint64_t{1}; rest != 0; rest &= rest - 1) {
      variables[count++] = static_cast<Variable>(std::countr_zero(rest));
    }
    clause.Add({{variables.data(), count}, (lineral & 1) != 0});
  }
}

std::string ToText(LineralView lineral) {
  std::string text = lineral.negated ? "-" : "";
  if (lineral.variables.empty()) return text + "1+1";
  for (const Variable variable : lineral.variables) text.append(std::to_string(variable)) += '+';
  text.pop_back();
  return text;
}

std::string ToText(ClauseView clause) {
  std::string text;
  for (const LineralView lineral : clause) {
    if (!text.empty()) text += ' ';
    text += ToText(lineral);
  }
  return text;
}

}  // namespace xnfkit
