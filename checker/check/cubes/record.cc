#include "checker/check/cubes/record.h"

#include <cassert>
#include <filesystem>
#include <memory>
#include <string_view>
#include <system_error>
#include <vector>

#include "absl/strings/str_split.h"
#include "common/input.h"
#include "common/output.h"
#include "common/sha256.h"
#include "common/text.h"

namespace xnfkit::check {
namespace {

constexpr size_t kMaxRecordBytes = 4096;

std::string LineOf(ClauseView clause) { return ToText(clause) + (clause.empty() ? "0\n" : " 0\n"); }

std::string LineOf(const Bound& bound) {
  std::string line = Concat("k ", bound.at_least, " ");
  auto weight = bound.weights.begin();
  for (const LineralView lineral : bound.linerals) {
    line += Concat(*weight == 1 ? "" : Concat(*weight, "*"), ToText(lineral), " ");
    ++weight;
  }
  return line + "0\n";
}

std::string TextOf(const CubeRecord& record) {
  const std::string body =
      Concat("xnfkit-record 1\nformula ", record.formula_hash, "\ncube ", record.cube_hash,
             "\nchecker ", record.checker, "\nverdict VERIFIED UNSAT\n");
  return Concat(body, "checksum ", Sha256().Add(body).Finish(), "\n");
}

}  // namespace

std::string HashOf(ClauseView clause) { return Sha256().Add(LineOf(clause)).Finish(); }

std::string HashOf(const Formula& formula) {
  assert(!formula.objective);
  Sha256 hash;
  for (size_t i = 0; i < formula.clauses.size(); ++i) hash.Add(LineOf(formula.clauses[i]));
  for (const Bound& bound : formula.bounds) hash.Add(LineOf(bound));
  return hash.Finish();
}

std::string RecordPath(const std::string& folder, uint64_t cube) {
  return Concat(folder, "/", cube, ".record");
}

absl::Status WriteRecord(const std::string& path, const CubeRecord& record) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output, Output::Open(path, {.atomic = true}));
  output->Write(TextOf(record));
  return output->Close();
}

std::optional<CubeRecord> ReadRecord(const std::string& path) {
  // Opening a pipe could wait for ever.
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return std::nullopt;
  const absl::StatusOr<std::unique_ptr<Input>> input = Input::Open(path);
  if (!input.ok()) return std::nullopt;
  const std::string_view text = (*input)->Peek(kMaxRecordBytes);
  if (!(*input)->status().ok() || text.size() >= kMaxRecordBytes) return std::nullopt;
  std::vector<std::string> lines = absl::StrSplit(ToAbsl(text), '\n');
  lines.resize(4);
  const auto value = [&](size_t line) { return lines[line].substr(lines[line].find(' ') + 1); };
  CubeRecord record = {value(1), value(2), value(3)};
  if (TextOf(record) != text) return std::nullopt;
  return record;
}

}  // namespace xnfkit::check
