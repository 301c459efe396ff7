// Lets a DRAT proof be read twice, even from a pipe.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "checker/check/untrusted/drat/record_stack.h"
#include "formats/drat_reader.h"

namespace xnfkit::check::drat {

class RecordedSteps final : public DratReader {
 public:
  explicit RecordedSteps(std::shared_ptr<DratReader> source) : source_(std::move(source)) {}

  absl::StatusOr<bool> Next(DratStep& step) override;
  // Goes back to the first step. Works only once.
  absl::Status Rewind();

 private:
  const std::shared_ptr<DratReader> source_;
  // Two records for each step: before Rewind with the last step on top, and then with the first.
  RecordStack records_;
  bool is_rewound_ = false;
  std::vector<uint32_t> record_;
};

}  // namespace xnfkit::check::drat
