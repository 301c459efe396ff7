#include "solver/distance/code_files.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "absl/strings/str_replace.h"
#include "common/signatures.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/codes/writers.h"

namespace xnfkit::distance {
namespace {

absl::Status CopyContent(const std::string& path, Output& output) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  for (std::string_view bytes = input->Peek(); !bytes.empty(); bytes = input->Peek()) {
    output.Write(bytes);
    input->Skip(bytes.size());
  }
  return input->status();
}

}  // namespace

std::vector<std::string> CodeCopy::Words() const {
  std::vector<std::string> words;
  words.reserve(files.size());
  for (const Snapshot& file : files) words.push_back(file.path());
  if (has_observables) words.insert(words.end() - 1, "--observables");
  if (symplectic) words.emplace_back("--symplectic");
  return words;
}

std::vector<int> CodeCopy::Descriptors() const {
  std::vector<int> descriptors;
  descriptors.reserve(files.size());
  for (const Snapshot& file : files) descriptors.push_back(file.descriptor());
  return descriptors;
}

absl::StatusOr<CodeFiles> CodeFiles::Read(const CodeArguments& arguments) {
  CodeFiles files;
  files.copy_.has_observables = !arguments.observables.empty();
  files.copy_.symplectic = arguments.symplectic;
  const auto open_copy =
      [&files](const std::string& path) -> absl::StatusOr<std::unique_ptr<Input>> {
    XNF_ASSIGN_OR_RETURN(Snapshot copy, Snapshot::Take(path));
    return Input::OpenAs(files.copy_.files.emplace_back(std::move(copy)).path(),
                         files.names_.emplace_back(path == "-" ? "<stdin>" : path));
  };
  XNF_ASSIGN_OR_RETURN(files.code_, ReadCode(arguments, open_copy));
  assert(files.code_.files.size() == files.names_.size());
  return files;
}

std::string CodeFiles::WithUsersNames(std::string_view message, const CodeCopy& copy) const {
  std::vector<std::pair<std::string, std::string>> replacements;
  replacements.reserve(copy.files.size());
  for (size_t index = 0; index < copy.files.size(); ++index) {
    replacements.emplace_back(copy.files[index].path(),
                              Printable(names_[std::min(index, names_.size() - 1)]));
  }
  return absl::StrReplaceAll(ToAbsl(message), replacements);
}

bool CodeFiles::AreMatrixMarket() const {
  return std::ranges::all_of(
      code_.files, [](const CodeFile& file) { return file.format == CodeFormat::kMatrixMarket; });
}

bool CodeFiles::AreStoredPlainly() const {
  return std::ranges::none_of(
      copy_.files, [](const Snapshot& file) { return DetectEncoding(file.Head()).has_value(); });
}

absl::StatusOr<CodeCopy> CodeFiles::Decompressed() const {
  CodeCopy plain{.has_observables = copy_.has_observables, .symplectic = copy_.symplectic};
  for (const Snapshot& file : copy_.files) {
    const auto write = [&file](Output& output) { return CopyContent(file.path(), output); };
    XNF_ASSIGN_OR_RETURN(Snapshot content, Snapshot::Write(name(), write));
    plain.files.push_back(std::move(content));
  }
  return plain;
}

absl::StatusOr<CodeCopy> CodeFiles::AsMatrixMarket() const {
  CodeCopy converted{.has_observables = code_.kind == CodeKind::kObservables,
                     .symplectic = code_.kind == CodeKind::kStabilizer};
  std::vector<const SparseMatrix*> matrices = {&code_.checks};
  if (code_.kind == CodeKind::kCss) matrices.push_back(&code_.z_checks);
  if (converted.has_observables) matrices.push_back(&code_.observables);
  for (const SparseMatrix* matrix : matrices) {
    const auto write = [matrix](Output& output) {
      WriteMatrixMarket(output, *matrix);
      return absl::OkStatus();
    };
    XNF_ASSIGN_OR_RETURN(Snapshot file, Snapshot::Write(name(), write));
    converted.files.push_back(std::move(file));
  }
  return converted;
}

Json CodeFiles::ToJson() const {
  Json list = Json::Array();
  for (size_t index = 0; index < names_.size(); ++index) {
    list.Append(Json::Object()
                    .Set("name", names_[index])
                    .Set("sha256", copy_.files[index].sha256())
                    .Set("format", NameOf(code_.files[index].format)));
  }
  return list;
}

}  // namespace xnfkit::distance
