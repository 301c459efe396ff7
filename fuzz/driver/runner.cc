#include "fuzz/driver/runner.h"

#include <unistd.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/shell_words.h"
#include "common/stop.h"

namespace xnfkit::fuzz {
namespace {

constexpr size_t kMaxQuotedLength = 300;

std::string FirstLineWithWords(const std::string& text) {
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    if (std::ranges::none_of(line, absl::ascii_isalpha)) continue;
    std::string shown(line.substr(0, kMaxQuotedLength));
    std::ranges::replace_if(shown, absl::ascii_iscntrl, ' ');
    return shown;
  }
  return "";
}

}  // namespace

absl::StatusOr<Runner> Runner::Create(const Setup& setup) {
  XNF_ASSIGN_OR_RETURN(std::unique_ptr<TemporaryFolder> folder, TemporaryFolder::Create());
  if (NeedsQuotes(folder->path()) &&
      std::ranges::any_of(setup.solvers, &SolverUnderTest::embeds_file_names)) {
    return absl::InvalidArgumentError(
        absl::StrCat("a shell could misread the folder '", folder->path(),
                     "'; give each placeholder as an argument of its own, or change TMPDIR"));
  }
  return Runner(setup, std::move(folder));
}

std::string Runner::FreshPath(const std::string& name) const {
  std::string path = folder_->PathOf(name);
  unlink(path.c_str());
  return path;
}

absl::StatusOr<std::string> Runner::Save(const std::string& name,
                                         const std::string& content) const {
  std::string path = FreshPath(name);
  XNF_RETURN_IF_ERROR(WriteFile(path, content));
  return path;
}

absl::StatusOr<ProcessResult> Runner::Run(const std::vector<std::string>& arguments, Tally& tally,
                                          const std::vector<std::string>& outputs) const {
  ProcessOptions options;
  options.arguments = arguments;
  options.time_limit = setup_->timeout;
  XNF_ASSIGN_OR_RETURN(ProcessResult result, RunProcess(options));
  if (result.timed_out && repeats_timeouts_ && !StopRequested()) {
    for (const std::string& path : outputs) unlink(path.c_str());
    XNF_ASSIGN_OR_RETURN(result, RunProcess(options));
    if (!result.timed_out) ++tally.slow;
  }
  if (StopRequested()) return StoppedError();
  return result;
}

std::string Runner::Describe(const ProcessResult& result) const {
  if (result.timed_out) return absl::StrCat("still running after ", setup_->timeout, " s");
  const std::string ending = result.signal != 0 ? absl::StrCat("signal ", result.signal)
                                                : absl::StrCat("exit code ", result.exit_code);
  const std::string complaint =
      FirstLineWithWords(absl::StrReplaceAll(result.errors, {{folder_->path() + "/", ""}}));
  return complaint.empty() ? ending : absl::StrCat(ending, " (", complaint, ")");
}

std::string TextOf(const Instance& instance) {
  std::string text;
  const std::unique_ptr<Output> output = Output::ToString(&text);
  WriteInstance(instance, *output);
  output->Close().IgnoreError();  // Writing to a string cannot fail.
  return text;
}

std::string ExtensionOf(const Instance& instance) {
  if (instance.system) return ".anf";
  if (instance.has_weights()) return instance.objective ? ".wcnf" : ".knf";
  return IsClausal(instance.clauses, instance.x_lines) ? ".cnf" : ".xnf";
}

absl::Status WriteFile(const std::string& path, const std::string& content) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output, Output::Open(path));
  output->Write(content);
  return output->Close();
}

}  // namespace xnfkit::fuzz
