#include "solver/simplify/gates/normal_form.h"

#include <algorithm>
#include <array>
#include <bit>

#include "solver/problem/window.h"

namespace xnfkit::solver {
namespace {

void SortWithoutRepeats(absl::InlinedVector<Literal, 4>& literals) {
  std::sort(literals.begin(), literals.end());
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
}

// The same function of `atoms`, which are the positive literals of the inputs.
TruthTable Retabulate(Literals inputs, const TruthTable& table, Literals atoms) {
  std::array<size_t, kMaxTableAtoms> readers = {};
  size_t given = 0;
  for (size_t input = 0; input < inputs.size(); ++input) {
    readers[std::ranges::find(atoms, LiteralOf(AtomOf(inputs[input]))) - atoms.begin()] |= size_t{1}
                                                                                           << input;
    given |= size_t{IsNegated(inputs[input])} << input;
  }
  const size_t points = size_t{1} << atoms.size();
  TruthTable result(points);
  // In the order of a Gray code, so that each step changes one atom.
  for (size_t step = 0; step < points; ++step) {
    if (step > 0) given ^= readers[std::countr_zero(step)];
    if (table[given]) result.Set(step ^ step >> 1);
  }
  return result;
}

}  // namespace

NormalForm NormalFormOfSum(Literals inputs, Literal output) {
  NormalForm form{.function = {}, .output = output};
  for (const Literal input : inputs) {
    form.function.inputs.push_back(LiteralOf(AtomOf(input)));
    form.output = NotIf(form.output, IsNegated(input));
  }
  std::sort(form.function.inputs.begin(), form.function.inputs.end());
  return form;
}

NormalForm NormalFormOfProduct(Literals inputs, Literal output) {
  NormalForm form{{Function::Kind::kProduct, {inputs.begin(), inputs.end()}}, output};
  SortWithoutRepeats(form.function.inputs);
  return form;
}

NormalForm NormalFormOfTable(Literals inputs, const TruthTable& table, Literal output) {
  NormalForm form{{Function::Kind::kTable}, output};
  auto& atoms = form.function.inputs;
  for (const Literal input : inputs) atoms.push_back(LiteralOf(AtomOf(input)));
  SortWithoutRepeats(atoms);
  TruthTable values = Retabulate(inputs, table, atoms);
  const size_t points = size_t{1} << atoms.size();
  const size_t weight = values.Weight();
  const bool is_product = weight == 1 || weight + 1 == points;
  if (is_product ? weight != 1 : values[0]) {
    TruthTable all(points);
    AddSubcube({}, atoms.size(), all);
    values ^= all;
    form.output = Not(output);
  }
  if (!is_product) {
    form.function.table = std::move(values);
    return form;
  }
  form.function.kind = Function::Kind::kProduct;
  for (size_t place = 0; place < atoms.size(); ++place)
    atoms[place] = NotIf(atoms[place], (values.NextBit() >> place & 1) == 0);
  return form;
}

}  // namespace xnfkit::solver
