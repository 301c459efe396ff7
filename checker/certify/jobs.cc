#include "checker/certify/jobs.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>
#include <system_error>

#include "absl/strings/ascii.h"
#include "common/compressors.h"
#include "common/log.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/formula.h"

namespace xnfkit::certify {
namespace {

namespace fs = std::filesystem;

constexpr std::array kFormulaSuffixes = {".cnf", ".xnf",   ".xcnf", ".dimacs", ".anf", ".poly",
                                         ".mq",  ".magma", ".sage", ".knf",    ".wcnf"};

bool IsNamedLikeFormula(const fs::path& path) {
  const std::string lower_case = absl::AsciiStrToLower(path.filename().string());
  const std::string_view name = WithoutCompressionSuffix(lower_case);
  return std::ranges::any_of(kFormulaSuffixes,
                             [&](const char* suffix) { return name.ends_with(suffix); });
}

// Links to folders are listed, but not followed.
absl::StatusOr<std::set<std::string>> FilesUnder(const std::string& folder) {
  std::set<std::string> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    std::error_code ignored;
    if (!fs::is_directory(entry->symlink_status(ignored))) files.insert(entry->path());
  }
  if (error) return IoError(folder, "list", error.value());
  return files;
}

void NotePassedOver(const std::string& path) {
  if (IsFolder(path)) {
    LogWarning("{}: warning: passed over, since links to folders are not followed",
               Printable(path));
  } else if (!CheckNotFormula(path).ok()) {
    LogWarning("{}: warning: passed over, since it holds a formula but is not named like one",
               Printable(path));
  } else {
    LogVerbose("passed over {}", Printable(path));
  }
}

absl::Status AddFolder(const std::string& folder, JobList& list) {
  XNF_ASSIGN_OR_RETURN(const std::set<std::string> files, FilesUnder(folder));
  const size_t earlier_jobs = list.jobs.size();
  for (const std::string& path : files) {
    if (IsNamedLikeFormula(path) && !IsFolder(path)) {
      list.jobs.emplace_back().formula = path;
    } else {
      NotePassedOver(path);
      ++list.passed_over;
    }
  }
  if (list.jobs.size() > earlier_jobs) return absl::OkStatus();
  return MalformedError(
      folder,
      "no .xnf, .cnf, .xcnf or .dimacs file here, and no .anf, .poly, .mq, .magma or .sage file");
}

}  // namespace

bool IsFolder(const std::string& path) {
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored);
}

absl::StatusOr<JobList> ListJobs(const std::vector<std::string>& paths) {
  JobList list;
  for (const std::string& path : paths) {
    if (IsFolder(path)) {
      XNF_RETURN_IF_ERROR(AddFolder(path, list));
    } else {
      list.jobs.emplace_back().formula = path;
    }
  }
  return list;
}

absl::Status KeepProofsIn(const std::string& folder, const std::string& extension,
                          std::vector<Job>& jobs) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) return IoError(folder, "create", error.value());
  std::set<std::string> taken;
  for (Job& job : jobs) {
    const std::string stem = job.formula == "-" ? "stdin" : fs::path(job.formula).filename();
    std::string name = stem + extension;
    for (int copy = 2; !taken.insert(name).second; ++copy)
      name = Concat(stem, ".", copy, extension);
    job.proof = fs::path(folder) / name;
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::certify
