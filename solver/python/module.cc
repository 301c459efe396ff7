// xnfkit._native: the C++ interface as it is. The package's Python files give it its manners.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "solver/python/conversions.h"
#include "solver/python/shared_solver.h"

namespace xnfkit::python {
namespace {

namespace py = pybind11;
using Result = Solver::Result;

std::optional<bool> AnswerOf(Result result) {
  if (result == Result::kUnknown) return std::nullopt;
  return result == Result::kSatisfiable;
}

void AddLiterals(SharedSolver& self, py::handle clause) {
  std::vector<int32_t> literals = ToLiterals(clause);
  literals.push_back(0);
  self.Idle().AddClauses(literals.data(), literals.size());
}

// A vector has a 0 after each clause. A matrix has a clause in each row, padded with zeros.
void AddArray(SharedSolver& self, const py::buffer& buffer, bool skips_empty) {
  IntegerArray array = ToIntegerArray(buffer);
  std::vector<int32_t> literals;
  if (array.is_matrix) {
    for (size_t row = 0; row < array.rows; ++row) {
      for (size_t column = 0; column < array.columns; ++column) {
        const int32_t literal = array.numbers[row * array.columns + column];
        if (literal != 0) literals.push_back(literal);
      }
      literals.push_back(0);
    }
  } else {
    literals = std::move(array.numbers);
    if (!literals.empty() && literals.back() != 0)
      throw py::value_error("the last clause has no closing 0");
  }
  if (skips_empty) {
    const auto both_zero = [](int32_t left, int32_t right) { return left == 0 && right == 0; };
    literals.erase(std::unique(literals.begin(), literals.end(), both_zero), literals.end());
    if (!literals.empty() && literals[0] == 0) literals.erase(literals.begin());
  }
  self.Run([&](Solver& solver) { solver.AddClauses(literals.data(), literals.size()); });
}

// The matrix has a 1 wherever `cells` lists a row and a column an odd number of times.
void AddEquations(SharedSolver& self, const py::buffer& cells, const std::vector<bool>& odd,
                  py::handle names) {
  const std::vector<int32_t> pairs = ToIntegerArray(cells).numbers;
  const std::vector<int32_t> variables = ToLiterals(names);
  std::vector<std::vector<int32_t>> rows(odd.size());
  for (size_t index = 0; index + 1 < pairs.size(); index += 2) {
    rows.at(static_cast<size_t>(pairs[index]))
        .push_back(variables.at(static_cast<size_t>(pairs[index + 1])));
  }
  self.Run([&](Solver& solver) {
    for (size_t row = 0; row < rows.size(); ++row) solver.AddXor(rows[row], odd[row]);
  });
}

std::optional<bool> Solve(SharedSolver& self, py::handle assumptions) {
  const Solver::Linerals linerals = ToLinerals(assumptions);
  Result result = Result::kUnknown;
  self.Run([&](Solver& solver) { result = solver.Solve(linerals); });
  return AnswerOf(result);
}

void AddBound(SharedSolver& self, py::handle counted, bool is_most, uint64_t bound,
              const Solver::Weights& weights, py::handle only_if) {
  const Solver::Linerals linerals = ToLinerals(counted);
  std::optional<Solver::Lineral> guard;
  if (!only_if.is_none()) guard = ToLineral(only_if);
  if (is_most) {
    self.Idle().AddSumAtMost(linerals, bound, weights, guard);
  } else {
    self.Idle().AddSumAtLeast(linerals, bound, weights, guard);
  }
}

std::tuple<std::optional<bool>, uint64_t, std::optional<uint64_t>> Minimize(
    SharedSolver& self, py::handle counted, const Solver::Weights& weights, py::handle assumed) {
  const Solver::Linerals linerals = ToLinerals(counted);
  const Solver::Linerals assumptions = ToLinerals(assumed);
  Solver::Minimum minimum;
  self.Run([&](Solver& solver) { minimum = solver.Minimize(linerals, weights, assumptions); });
  return {AnswerOf(minimum.result), minimum.lower, minimum.upper};
}

// None, and then the values of the variables 1 to `count`.
py::tuple Values(SharedSolver& self, size_t count) {
  const std::vector<int32_t> ones = self.Idle().TrueVariables();
  py::tuple values(count + 1);
  values[0] = py::none();
  auto next = ones.begin();
  for (size_t variable = 1; variable <= count; ++variable) {
    const bool value = next != ones.end() && std::cmp_equal(*next, variable);
    if (value) ++next;
    values[variable] = py::bool_(value);
  }
  return values;
}

void WriteCertificate(SharedSolver& self, const std::string& formula, const std::string& trace,
                      const std::string& model) {
  self.Run([&](Solver& solver) {
    model.empty() ? solver.WriteCertificate(formula, trace)
                  : solver.WriteMinimumCertificate(formula, trace, model);
  });
}

class SharedListing {
 public:
  SharedListing(std::shared_ptr<SharedSolver> owner, const Solver::ListOptions& options)
      : owner_(std::move(owner)) {
    owner_->Run([&](Solver& solver) { listing_ = solver.List(options); });
  }

  // A model that was found just as a signal came is kept for the next call.
  std::optional<bool> Next() {
    owner_->Run([this](Solver& /*solver*/) {
      if (found_ == Result::kUnknown) found_ = listing_.value().Next();
    });
    return AnswerOf(std::exchange(found_, Result::kUnknown));
  }

  std::vector<int32_t> Literals() {
    owner_->Idle();
    std::vector<int32_t> literals = listing_.value().Projection();
    for (int32_t& literal : literals)
      literal = listing_.value().Value(literal) ? literal : -literal;
    return literals;
  }

 private:
  const std::shared_ptr<SharedSolver> owner_;
  std::optional<Solver::Listing> listing_;
  Result found_ = Result::kUnknown;
};

std::unique_ptr<SharedListing> List(std::shared_ptr<SharedSolver> self, py::handle projection,
                                    py::handle assumptions, std::string formula, std::string trace,
                                    std::string list) {
  Solver::ListOptions options{std::nullopt, ToLinerals(assumptions), std::move(formula),
                              std::move(trace), std::move(list)};
  if (!projection.is_none()) options.projection = ToLiterals(projection);
  return std::make_unique<SharedListing>(std::move(self), options);
}

// Arguments are converted first, since that runs Python code, in which another thread may start a
// call.
void DefineAdding(py::class_<SharedSolver, std::shared_ptr<SharedSolver>>& solver) {
  solver.def("add_literals", AddLiterals)
      .def("add_array", AddArray)
      .def("add_equations", AddEquations)
      .def("add_clause",
           [](SharedSolver& self, py::handle clause) {
             const Solver::Linerals linerals = ToLinerals(clause);
             self.Idle().AddClause(linerals);
           })
      .def("add_xor",
           [](SharedSolver& self, py::handle terms, bool odd) {
             const std::vector<int32_t> literals = ToLiterals(terms);
             self.Idle().AddXor(literals, odd);
           })
      .def("add_bound", AddBound)
      .def("add_file",
           [](SharedSolver& self, const std::string& path, const std::string& spelling) {
             int32_t count = 0;
             self.Run([&](Solver& inner) { count = inner.AddFile(path, spelling); });
             return count;
           })
      .def("add_polynomials",
           [](SharedSolver& self, const std::string& text, const std::string& spelling) {
             int32_t count = 0;
             self.Run([&](Solver& inner) { count = inner.AddPolynomials(text, spelling); });
             return count;
           });
}

void DefineSettings(py::class_<SharedSolver, std::shared_ptr<SharedSolver>>& solver) {
  solver
      .def("set_option", [](SharedSolver& self, const std::string& name,
                            const std::string& value) { self.Idle().SetOption(name, value); })
      .def("set_threads", [](SharedSolver& self, size_t count) { self.Idle().SetThreads(count); })
      .def("set_branching_order",
           [](SharedSolver& self, py::handle order) {
             const std::vector<int32_t> variables = ToLiterals(order);
             self.Idle().SetBranchingOrder(variables);
           })
      .def("prefer",
           [](SharedSolver& self, py::handle preferred) {
             const std::vector<int32_t> literals = ToLiterals(preferred);
             self.Idle().Prefer(literals);
           })
      .def(
          "set_limits",
          [](SharedSolver& self, std::optional<double> seconds, std::optional<uint64_t> conflicts) {
            self.Idle().SetTimeLimit(seconds);
            self.Idle().SetConflictLimit(conflicts);
          })
      .def("set_progress_callback", &SharedSolver::SetProgressCallback)
      .def("set_model_callback", &SharedSolver::SetModelCallback)
      .def("record_proof", [](SharedSolver& self) { self.Idle().RecordProof(); })
      .def("interrupt", &SharedSolver::Interrupt);
}

void DefineAnswers(py::class_<SharedSolver, std::shared_ptr<SharedSolver>>& solver) {
  solver.def("solve", Solve)
      .def("minimize", Minimize)
      .def("values", Values)
      .def("listing", List)
      .def("value",
           [](SharedSolver& self, py::handle object) {
             const Solver::Lineral lineral = ToLineral(object);
             return self.AtModel().Value(lineral);
           })
      .def("true_variables", [](SharedSolver& self) { return self.AtModel().TrueVariables(); })
      .def("failed", [](SharedSolver& self) { return self.Idle().FailedAssumptions(); })
      .def("write_certificate", WriteCertificate)
      .def("variable_count", [](SharedSolver& self) { return self.AtModel().VariableCount(); })
      .def("variable_names", [](SharedSolver& self) { return self.Idle().VariableNames(); })
      .def("statistics", [](SharedSolver& self) { return self.Idle().Statistics(); });
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  module.attr("signature") = Solver::Signature();
  py::module_::import("atexit").attr("register")(
      py::cpp_function([] { SharedSolver::is_exiting = true; }));
  py::register_exception<Error>(module, "Error", PyExc_RuntimeError);
  py::class_<SharedListing>(module, "Listing")
      .def("next", &SharedListing::Next)
      .def("literals", &SharedListing::Literals);
  py::class_<SharedSolver, std::shared_ptr<SharedSolver>> solver(module, "Solver");
  solver.def(py::init());
  DefineAdding(solver);
  DefineSettings(solver);
  DefineAnswers(solver);
}

}  // namespace xnfkit::python
