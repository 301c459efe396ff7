#include "checker/trim/column_uses.h"

namespace xnfkit::trim {
namespace {

void CountColumns(const Rows& clause, uint64_t count, Table<Column, uint64_t>& uses) {
  if (clause.IsUnit()) return;
  // Neighbouring blocks of one index are merged first, which leaves one for a word-sized clause.
  Block merged;
  const auto add = [&] { ForEachColumn(merged, [&](Column column) { uses[column] += count; }); };
  for (const Block& block : clause.blocks()) {
    if (block.index != merged.index) {
      add();
      merged = {0, block.index, 0};
    }
    merged.bits |= block.bits;
  }
  add();
}

}  // namespace

absl::StatusOr<Table<Column, uint64_t>> CountColumnUses(const Formula& formula, Columns& columns,
                                                        StepFile& steps) {
  Table<StepNumber, uint32_t> citations(size_t{Raw(steps.last())} + 1);
  XNF_RETURN_IF_ERROR(steps.Read("counting hints", [&](const Step& step) {
    for (const StepNumber hint : step.hints) ++citations[hint];
    return absl::OkStatus();
  }));
  Table<Column, uint64_t> uses(columns.end());
  Rows rows;
  for (StepNumber number{1}; steps.IsInput(number); number = Next(number)) {
    if (citations[number] > 0 && columns.ToRows(formula.clauses[InputIndexOf(number)], rows)) {
      CountColumns(rows, citations[number], uses);
    }
  }
  XNF_RETURN_IF_ERROR(steps.Read("counting columns", [&](const Step& step) {
    CountColumns(step.rows, uint64_t{1} + citations[step.number], uses);
    return absl::OkStatus();
  }));
  return uses;
}

}  // namespace xnfkit::trim
