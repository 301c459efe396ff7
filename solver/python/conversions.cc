#include "solver/python/conversions.h"

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace xnfkit::python {
namespace {

namespace py = pybind11;

[[noreturn]] void RefuseNumber(const std::string& number) {
  throw py::value_error(number + " is not a literal: those run from 1 to 2^31-1, with either sign");
}

py::iterator Iterate(py::handle iterable) {
  if (PyUnicode_Check(iterable.ptr()) || PyBytes_Check(iterable.ptr()))
    throw py::type_error("expected integers, not a string");
  return py::iter(iterable);
}

template <typename Integer>
void CopyIntegers(const py::buffer_info& view, IntegerArray& array) {
  const py::ssize_t row_step = array.is_matrix ? view.strides[0] : 0;
  for (py::ssize_t row = 0; std::cmp_less(row, array.rows); ++row) {
    const char* cursor = static_cast<const char*>(view.ptr) + row * row_step;
    for (size_t column = 0; column < array.columns; ++column, cursor += view.strides.back()) {
      Integer number = 0;
      std::memcpy(&number, cursor, sizeof number);
      if (!std::in_range<int32_t>(number) || std::cmp_equal(number, INT32_MIN))
        RefuseNumber(std::to_string(number));
      array.numbers.push_back(static_cast<int32_t>(number));
    }
  }
}

template <typename Signed>
bool CopyIfOfSize(const py::buffer_info& view, bool is_signed, IntegerArray& array) {
  if (view.itemsize != sizeof(Signed)) return false;
  is_signed ? CopyIntegers<Signed>(view, array)
            : CopyIntegers<std::make_unsigned_t<Signed>>(view, array);
  return true;
}

}  // namespace

int32_t ToLiteral(py::handle object) {
  const auto integer = py::reinterpret_steal<py::object>(PyNumber_Index(object.ptr()));
  if (!integer) throw py::error_already_set();
  int overflow = 0;
  const int64_t number = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
  if (overflow != 0 || number == 0 || number > INT32_MAX || number < -INT32_MAX)
    RefuseNumber(py::str(integer));
  return static_cast<int32_t>(number);
}

std::vector<int32_t> ToLiterals(py::handle iterable) {
  std::vector<int32_t> literals;
  for (const py::handle item : Iterate(iterable)) literals.push_back(ToLiteral(item));
  return literals;
}

Solver::Lineral ToLineral(py::handle object) {
  if (PyLong_Check(object.ptr()) || !py::isinstance<py::iterable>(object)) return ToLiteral(object);
  return ToLiterals(object);
}

Solver::Linerals ToLinerals(py::handle iterable) {
  Solver::Linerals linerals;
  for (const py::handle item : Iterate(iterable)) linerals.push_back(ToLineral(item));
  return linerals;
}

IntegerArray ToIntegerArray(const py::buffer& buffer) {
  const py::buffer_info view = buffer.request();
  if (view.ndim != 1 && view.ndim != 2)
    throw py::value_error("an array must have one or two dimensions");
  IntegerArray array{.numbers = {},
                     .is_matrix = view.ndim == 2,
                     .rows = view.ndim == 2 ? static_cast<size_t>(view.shape[0]) : 1,
                     .columns = static_cast<size_t>(view.shape.back())};
  array.numbers.reserve(array.rows * array.columns);
  std::string_view format = view.format;
  if (format.find_first_of("@=<") == 0) format.remove_prefix(1);
  const bool is_signed = format.find_first_of("bhilqn") == 0;
  const bool is_integer = format.size() == 1 && (is_signed || format.find_first_of("?BHILQN") == 0);
  if (!is_integer || !(CopyIfOfSize<int8_t>(view, is_signed, array) ||
                       CopyIfOfSize<int16_t>(view, is_signed, array) ||
                       CopyIfOfSize<int32_t>(view, is_signed, array) ||
                       CopyIfOfSize<int64_t>(view, is_signed, array))) {
    throw py::value_error("an array must hold integers in this machine's byte order, not '" +
                          view.format + "'");
  }
  return array;
}

}  // namespace xnfkit::python
