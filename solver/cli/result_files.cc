#include "solver/cli/result_files.h"

#include <string_view>

#include "common/text.h"

namespace xnfkit::solver {

absl::StatusOr<ResultFiles> ResultFiles::Open(const Arguments& arguments) {
  ResultFiles files;
  if (!arguments.result_lines.empty()) {
    XNF_ASSIGN_OR_RETURN(files.lines_, Output::Open(arguments.result_lines));
  }
  if (!arguments.result_dump.empty()) {
    XNF_ASSIGN_OR_RETURN(files.dump_, Output::Open(arguments.result_dump));
  }
  return files;
}

absl::Status ResultFiles::AddVerdict(Verdict verdict, std::string_view line) {
  if (lines_ != nullptr) lines_->Write(Concat(line, "\n"));
  if (dump_ != nullptr) {
    dump_->Write(verdict == Verdict::kSatisfiable     ? "SAT\n"
                 : verdict == Verdict::kUnsatisfiable ? "UNSAT\n"
                                                      : "INDET\n");
  }
  return Flush();
}

absl::Status ResultFiles::AddModel(const ModelPrinter& printer,
                                   std::span<const Variable> true_variables) {
  if (lines_ != nullptr && !printer.is_silent()) {
    printer.Write(true_variables,
                  [this](std::string_view line) { lines_->Write(Concat(line, "\n")); });
  }
  if (dump_ != nullptr) {
    printer.Write(true_variables, [this](std::string_view line) {
      dump_->Write(line.substr(2));
      dump_->Write(line.ends_with(" 0") ? "\n" : " ");
    });
  }
  return Flush();
}

absl::Status ResultFiles::Flush() {
  for (Output* file : {lines_.get(), dump_.get()}) {
    if (file == nullptr) continue;
    file->Flush();
    XNF_RETURN_IF_ERROR(file->status());
  }
  return absl::OkStatus();
}

absl::Status ResultFiles::Close() {
  if (lines_ != nullptr) XNF_RETURN_IF_ERROR(lines_->Close());
  return dump_ != nullptr ? dump_->Close() : absl::OkStatus();
}

}  // namespace xnfkit::solver
