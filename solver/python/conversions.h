// From Python's integers, iterables and buffers to literals. A wrong type raises TypeError, and a
// wrong number ValueError.
#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "xnfkit/solver.h"

namespace xnfkit::python {

int32_t ToLiteral(pybind11::handle object);
std::vector<int32_t> ToLiterals(pybind11::handle iterable);
// An integer, or an iterable of them.
Solver::Lineral ToLineral(pybind11::handle object);
Solver::Linerals ToLinerals(pybind11::handle iterable);

// The integers of an array of one or two dimensions, row by row.
struct IntegerArray {
  std::vector<int32_t> numbers;
  bool is_matrix = false;
  size_t rows = 0;
  size_t columns = 0;
};
IntegerArray ToIntegerArray(const pybind11::buffer& buffer);

}  // namespace xnfkit::python
