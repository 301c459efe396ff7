#include "formats/system_writer.h"

#include "absl/strings/str_join.h"
#include "common/text.h"

namespace xnfkit {
namespace {

void WriteForWdsat(Output& output, const PolynomialSystem& system) {
  output.Write(Concat("p anf ", system.variable_count(), " ", system.polynomials.size(), "\n"));
  if (system.projection)
    output.Write(Concat("c p show ", absl::StrJoin(*system.projection, " "), " 0\n"));
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    const PolynomialView polynomial = system.polynomials[index];
    // The sum of a line is 1.
    output.Write(!polynomial.empty() && (*polynomial.begin()).empty() ? "x" : "x T");
    for (const MonomialView monomial : polynomial) {
      if (monomial.size() > 1) output.Write(Concat(" .", monomial.size()));
      for (const Variable variable : monomial) output.Write(Concat(" ", variable));
    }
    output.Write(" 0\n");
  }
}

// Without a list, a term that is 0 fixes the order of the names and keeps those that cancelled.
std::string TermWithAllNames(const VariableNames& names) {
  std::string term = "0";
  if (names.indexed > 0) term += Concat("*", names[names.indexed]);
  for (const std::string& name : names.listed) term += Concat("*", name);
  return term;
}

}  // namespace

void WriteSystem(Output& output, const PolynomialSystem& system) {
  const VariableNames& names = system.names;
  if (names.first_index == 1) return WriteForWdsat(output, system);
  const bool has_list = names.indexed == 0 && !names.listed.empty();
  if (has_list) output.Write(Concat("GF(2)\n", absl::StrJoin(names.listed, ", "), ",\n"));
  if (system.projection) {
    output.Write("c p show");
    for (const Variable variable : *system.projection) output.Write(Concat(" ", names[variable]));
    output.Write(" END\n");
  }
  output.Write("[\n");
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    if (index == 0 && !has_list) output.Write(Concat(TermWithAllNames(names), " + "));
    output.Write(Concat(ToText(system.polynomials[index], names), ",\n"));
  }
  output.Write("]\n");
}

}  // namespace xnfkit
