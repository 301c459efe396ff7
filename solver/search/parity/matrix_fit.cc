#include "solver/search/parity/matrix_fit.h"

#include <utility>
#include <vector>

#include "common/log.h"

namespace xnfkit::solver {
namespace {

// For a matrix that auto chooses, and for one that the user insists on.
constexpr uint64_t kAutoMatrixBytes = uint64_t{256} << 20;
constexpr uint64_t kMaxMatrixBytes = uint64_t{4} << 30;
// Measuring takes a pass over the problem, so it waits for a change by one part in this many.
constexpr size_t kRemeasureAfterOneIn = 8;

// An upper bound, found without reducing any clause.
struct MatrixSize {
  uint64_t columns = 0;
  uint64_t rows = 0;

  // The column matrix with room to grow, and five square tables.
  uint64_t Bytes() const { return columns * (rows / 4 + 5 * columns / 8); }
};

MatrixSize SizeOfMatrix(const Context& context, const ProblemModel& problem) {
  MatrixSize size;
  std::vector<bool> used(size_t{problem.variable_count()} + 1, context.is_incremental);
  const auto mark = [&used](LineralView lineral) {
    for (Variable variable : lineral.variables) used[variable] = true;
  };
  problem.ForEachClause([&](ClauseId /*id*/, ClauseView clause) {
    for (LineralView lineral : clause) {
      ++size.rows;
      mark(lineral);
    }
  });
  const bool compacts = context.options.compact;
  if (size.rows > 0 || !compacts) problem.ForEachUnit(mark);
  for (Variable variable = 1; variable < used.size(); ++variable)
    size.columns += used[variable] && (!compacts || problem.IsFree(variable));
  return size;
}

}  // namespace

bool MatrixFit::Review() {
  // From the first assumption on, every free variable needs a column.
  if (std::exchange(is_incremental_, context_.is_incremental) != context_.is_incremental) size_ = 0;
  if (fits_ ? problem_.size() > size_ + size_ / kRemeasureAfterOneIn
            : problem_.free_variable_count() <
                  free_variables_ - free_variables_ / kRemeasureAfterOneIn) {
    Measure();
  }
  return fits_;
}

void MatrixFit::Measure() {
  const Options& options = context_.options;
  const MatrixSize size = SizeOfMatrix(context_, problem_);
  const bool fits = options.WantedEngine() == EngineChoice::kParity
                        ? size.Bytes() <= kMaxMatrixBytes
                        : size.Bytes() <= kAutoMatrixBytes &&
                              std::cmp_less_equal(size.columns, options.parity_columns);
  if (std::exchange(fits_, fits) != fits) {
    LogInfo("{} free variables and {} linerals: {}", size.columns, size.rows,
            fits ? "small enough now for the parity engine"
                 : "too large for the parity engine, using the Boolean engine");
  }
  size_ = problem_.size();
  free_variables_ = problem_.free_variable_count();
  if (fits) sum_share_ = problem_.SumShare();
}

}  // namespace xnfkit::solver
