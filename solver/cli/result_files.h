// The copies of the answer that CaDiCaL's -w and CryptoMiniSat's --dumpresult ask for.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "common/output.h"
#include "formats/model.h"
#include "solver/cli/arguments.h"
#include "solver/cli/model_printer.h"

namespace xnfkit::solver {

class ResultFiles {
 public:
  static absl::StatusOr<ResultFiles> Open(const Arguments& arguments);

  absl::Status AddVerdict(Verdict verdict, std::string_view line);
  absl::Status AddModel(const ModelPrinter& printer, std::span<const Variable> true_variables);
  absl::Status Close();

 private:
  absl::Status Flush();

  // Each may be null. The first has "s" and "v" lines, and the second MiniSat's format.
  std::unique_ptr<Output> lines_;
  std::unique_ptr<Output> dump_;
};

}  // namespace xnfkit::solver
