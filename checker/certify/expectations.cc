#include "checker/certify/expectations.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <system_error>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "checker/certify/csv.h"
#include "common/input.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::certify {
namespace {

namespace fs = std::filesystem;

constexpr std::array kSeparators = {',', ';', '\t'};
constexpr std::array kNameHeadings = {"formula",  "file",      "filename", "path",
                                      "instance", "benchmark", "name"};
constexpr std::array kVerdictHeadings = {"expected", "verdict", "result", "answer", "status"};

using Expectations = std::map<std::string, Verdict>;

std::optional<Verdict> VerdictNamed(const std::string& word) {
  const std::string name = absl::AsciiStrToLower(word);
  if (name == "sat" || name == "satisfiable" || name == "10") return Verdict::kSatisfiable;
  if (name == "unsat" || name == "unsatisfiable" || name == "20") return Verdict::kUnsatisfiable;
  return std::nullopt;
}

absl::StatusOr<std::vector<std::string>> ReadLines(const std::string& path) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  std::string text;
  for (std::string_view bytes = input->Peek(); !bytes.empty(); bytes = input->Peek()) {
    text += bytes;
    input->Skip(bytes.size());
  }
  XNF_RETURN_IF_ERROR(input->status());
  absl::StrReplaceAll({{"\r\n", "\n"}, {"\r", "\n"}}, &text);
  return std::vector<std::string>(absl::StrSplit(text, '\n'));
}

// Blank lines, a spreadsheet's empty rows, comments, and Excel's note of the separator.
bool SaysNothing(absl::string_view line) {
  line = absl::StripAsciiWhitespace(line);
  return line.find_first_not_of(",; \t") == line.npos || line[0] == '#' ||
         (line.size() == 5 && absl::StartsWith(line, "sep="));
}

// Where the rows under a header have the name and the verdict.
struct Columns {
  char separator = ',';
  size_t name = 0;
  size_t verdict = 1;
};

std::optional<size_t> ColumnHeaded(const Cells& header, std::span<const char* const> headings) {
  for (const char* heading : headings) {
    for (size_t column = 0; column < header.size(); ++column) {
      if (absl::EqualsIgnoreCase(header[column], heading)) return column;
    }
  }
  return std::nullopt;
}

// A header holds no verdict. Under headings that are not known it has two cells, of which the first
// is not like a file name, so that a mistyped verdict does not pass for one.
std::optional<Columns> ReadHeader(const std::string& line) {
  for (const char separator : kSeparators) {
    const Cells cells = ParseCsvRow(line, separator).value_or(Cells());
    if (cells.size() < 2 || std::ranges::any_of(cells, [](const std::string& cell) {
          return VerdictNamed(cell).has_value();
        })) {
      continue;
    }
    if (const std::optional<size_t> verdict = ColumnHeaded(cells, kVerdictHeadings)) {
      return Columns{separator, ColumnHeaded(cells, kNameHeadings).value_or(*verdict == 0 ? 1 : 0),
                     *verdict};
    }
    if (cells.size() == 2 && cells[0].find_first_of("./") == std::string::npos) {
      return Columns{.separator = separator};
    }
  }
  return std::nullopt;
}

// As written; either may be empty.
struct Entry {
  std::string name;
  std::string verdict;
};

// Leaves `index` at the row's last line.
Entry ReadTableRow(const std::vector<std::string>& lines, size_t& index, const Columns& columns) {
  std::string row = lines[index];
  // An odd number of quotes leaves a cell open.
  for (auto quotes = std::ranges::count(row, '"'); quotes % 2 == 1 && index + 1 < lines.size();) {
    row += '\n' + lines[++index];
    quotes += std::ranges::count(lines[index], '"');
  }
  const Cells cells = ParseCsvRow(row, columns.separator).value_or(Cells());
  if (cells.size() <= std::max(columns.name, columns.verdict)) return {};
  return {cells[columns.name], cells[columns.verdict]};
}

// Without a header each line stands alone, and a name needs no quotes, whatever it holds.
Entry ReadListLine(const std::string& line) {
  for (const char separator : {',', ';', '\t', ' '}) {
    const Cells cells = ParseCsvRow(line, separator).value_or(Cells());
    if (cells.size() == 2 && VerdictNamed(cells[1])) return {cells[0], cells[1]};
  }
  const absl::string_view text = absl::StripAsciiWhitespace(line);
  const size_t verdict_start = text.find_last_of(" \t,;") + 1;
  absl::string_view name = absl::StripAsciiWhitespace(text.substr(0, verdict_start));
  if (!absl::ConsumeSuffix(&name, ",")) absl::ConsumeSuffix(&name, ";");
  return {Concat(absl::StripAsciiWhitespace(name)), Concat(text.substr(verdict_start))};
}

absl::Status Add(const Entry& entry, const std::string& where, Expectations& expectations) {
  const std::optional<Verdict> verdict = VerdictNamed(entry.verdict);
  if (!verdict || entry.name.empty()) {
    return MalformedError(where, "expected a file name, then sat or unsat");
  }
  if (expectations.emplace(fs::path(entry.name).lexically_normal(), *verdict).first->second !=
      *verdict) {
    return MalformedError(where, Concat(Printable(entry.name), " is listed with both verdicts"));
  }
  return absl::OkStatus();
}

absl::StatusOr<Expectations> ReadExpectations(const std::string& path) {
  XNF_ASSIGN_OR_RETURN(const std::vector<std::string> lines, ReadLines(path));
  Expectations expectations;
  std::optional<Columns> columns;
  for (size_t index = 0; index < lines.size(); ++index) {
    if (SaysNothing(lines[index])) continue;
    if (expectations.empty() && !columns) {
      columns = ReadHeader(lines[index]);
      if (columns) continue;
    }
    const std::string where = Locate(path, {.line = index + 1, .column = 1});
    const Entry entry = columns ? ReadTableRow(lines, index, *columns) : ReadListLine(lines[index]);
    XNF_RETURN_IF_ERROR(Add(entry, where, expectations));
  }
  return expectations;
}

// The entry that is the longest ending of the formula's full path.
Expectations::const_iterator EntryFor(const std::string& formula,
                                      const Expectations& expectations) {
  std::error_code ignored;
  const std::string as_given = fs::path(formula).lexically_normal();
  if (expectations.contains(as_given)) return expectations.find(as_given);
  for (std::string ending = fs::absolute(formula, ignored).lexically_normal();;) {
    const size_t slash = ending.find('/');
    if (expectations.contains(ending) || slash == std::string::npos) {
      return expectations.find(ending);
    }
    ending.erase(0, slash + 1);
  }
}

}  // namespace

bool IsExpectationFile(const std::string& expect) {
  return !expect.empty() && !VerdictNamed(expect);
}

absl::Status SetExpectations(const std::string& expect, std::vector<Job>& jobs) {
  if (!IsExpectationFile(expect)) {
    for (Job& job : jobs) job.expected = VerdictNamed(expect);
    return absl::OkStatus();
  }
  XNF_ASSIGN_OR_RETURN(const Expectations expectations, ReadExpectations(expect));
  for (Job& job : jobs) {
    if (const auto entry = EntryFor(job.formula, expectations); entry != expectations.end()) {
      job.expected = entry->second;
    } else {
      job.warnings.push_back(Concat(Printable(expect), ": warning: no verdict is listed for ",
                                    Printable(job.formula)));
    }
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::certify
