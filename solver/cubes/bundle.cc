#include "solver/cubes/bundle.h"

#include <cstdio>
#include <filesystem>
#include <set>
#include <system_error>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/input.h"
#include "common/output.h"
#include "common/text.h"
#include "solver/cubes/models.h"

namespace xnfkit::solver {
namespace {

constexpr std::string_view kBundleMagic = "xnfkit bundle 1";
constexpr size_t kLongestBundleLine = 64;

// Empty if there is no such result. The number of a model is its cost.
std::string ResultPath(const CubeFolder& folder, std::string_view kind, uint64_t number) {
  if (kind == "mark") return folder.ModelMarkPath();
  if (kind == "model") return ModelPath(folder.ModelFolder(), number);
  if (!folder.CheckNumber(number).ok()) return "";
  if (kind == "piece") return folder.PiecePath(number);
  return kind == "record" ? folder.RecordPath(number) : "";
}

absl::Status PackResult(const CubeFolder& folder, std::string_view kind, uint64_t number,
                        Output& bundle) {
  const std::string path = ResultPath(folder, kind, number);
  std::error_code absent;
  const uintmax_t size = std::filesystem::file_size(path, absent);
  if (absent) return absl::OkStatus();
  bundle.Write(Concat(kind, " ", number, " ", size, "\n"));
  XNF_RETURN_IF_ERROR(CopyStoredBytes(path, bundle));
  std::remove(path.c_str());
  return absl::OkStatus();
}

std::string TakeLine(Input& input) {
  const std::string_view ahead = input.Peek(kLongestBundleLine).substr(0, kLongestBundleLine);
  const size_t end = ahead.find('\n');
  if (end == ahead.npos) return "";
  std::string line(ahead.substr(0, end));
  input.Skip(end + 1);
  return line;
}

absl::Status UnpackResult(Input& bundle, const CubeFolder& folder) {
  const std::vector<std::string> words = absl::StrSplit(TakeLine(bundle), ' ');
  uint64_t number = 0;
  uint64_t size = 0;
  const bool is_entry =
      words.size() == 3 && absl::SimpleAtoi(words[1], &number) && absl::SimpleAtoi(words[2], &size);
  const std::string path = is_entry ? ResultPath(folder, words[0], number) : "";
  if (path.empty()) return MalformedError(bundle.name(), "the bundle is damaged");
  XNF_RETURN_IF_ERROR(MakeFolder(std::filesystem::path(path).parent_path()));
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.atomic = true}));
  while (size > 0) {
    const std::string_view bytes = bundle.Peek().substr(0, size);
    XNF_RETURN_IF_ERROR(bundle.status());
    if (bytes.empty()) return CutOffError(bundle.name(), "the bundle is cut off");
    output->Write(bytes);
    bundle.Skip(bytes.size());
    size -= bytes.size();
  }
  return output->Close();
}

}  // namespace

absl::Status PackResults(const CubeFolder& folder, std::span<const CubeNumber> numbers,
                         const std::string& path) {
  XNF_ASSIGN_OR_RETURN(const auto bundle, Output::Open(path, {.atomic = true}));
  bundle->Write(Concat(kBundleMagic, "\n"));
  // The pieces rest on it, so it comes first.
  if (const std::set<Weight> costs = ListModels(folder.ModelFolder()); !costs.empty()) {
    XNF_RETURN_IF_ERROR(PackResult(folder, "model", *costs.begin(), *bundle));
  }
  for (CubeNumber number : numbers) {
    XNF_RETURN_IF_ERROR(PackResult(folder, "piece", number, *bundle));
    XNF_RETURN_IF_ERROR(PackResult(folder, "record", number, *bundle));
  }
  XNF_RETURN_IF_ERROR(PackResult(folder, "mark", 0, *bundle));
  return bundle->Close();
}

absl::Status UnpackResults(const std::string& path, const CubeFolder& folder) {
  XNF_ASSIGN_OR_RETURN(const auto bundle, Input::Open(path));
  const bool is_bundle = TakeLine(*bundle) == kBundleMagic;
  XNF_RETURN_IF_ERROR(bundle->status());
  if (!is_bundle) return MalformedError(path, "not a bundle of this version of xnf-cubes");
  while (!bundle->Peek().empty()) XNF_RETURN_IF_ERROR(UnpackResult(*bundle, folder));
  return bundle->status();
}

}  // namespace xnfkit::solver
