#include "checker/certify/reports.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "common/command_line.h"
#include "common/json.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::certify {
namespace {

const char* NameOf(Outcome outcome) {
  switch (outcome) {
    case Outcome::kCertified:
      return "certified";
    case Outcome::kUnexpected:
      return "unexpected";
    case Outcome::kUnknown:
      return "unknown";
    case Outcome::kRejected:
      return "rejected";
    case Outcome::kError:
      break;
  }
  return "error";
}

std::string NameOf(Verdict verdict) { return std::string(VerdictLine(verdict).substr(2)); }

struct Totals {
  size_t certified = 0;
  size_t unknown = 0;
  size_t failed = 0;
  // Among the failed.
  size_t errors = 0;
  double seconds = 0;

  explicit Totals(std::span<const Record> records) {
    for (const Record& record : records) {
      ++(record.failed() ? failed : record.outcome == Outcome::kUnknown ? unknown : certified);
      errors += record.outcome == Outcome::kError;
      seconds += record.seconds;
    }
  }
};

Json TextOrNull(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json ToJson(const Record& record, const Tools& tools) {
  Json json = Json::Object();
  json.Set("formula", record.job.formula)
      .Set("sha256", TextOrNull(record.sha256))
      .Set("solver", tools.solver.version)
      .Set("checker", tools.checker.version)
      .Set("outcome", NameOf(record.outcome))
      .Set("verdict", NameOf(record.verdict))
      .Set("expected", record.job.expected ? Json(NameOf(*record.job.expected)) : Json())
      .Set("message", TextOrNull(record.message))
      .Set("proof", record.proof_kept ? Json(record.job.proof) : Json())
      .Set("seconds", record.seconds)
      .Set("solver_cpu_seconds", record.solver_cpu_seconds)
      .Set("checker_cpu_seconds", record.checker_cpu_seconds);
  return json;
}

// The length of the UTF-8 character at the start of `text`, or 0 if XML cannot hold it.
size_t XmlCharacterLength(std::string_view text) {
  const std::optional<Utf8Character> character = DecodeUtf8(text);
  if (!character) return 0;
  const char32_t code = character->code;
  return code < 0x20 || code == 0xfffe || code == 0xffff ? 0 : character->length;
}

std::string Attribute(std::string_view name, std::string_view value) {
  std::string xml = Concat(" ", name, "=\"");
  while (!value.empty()) {
    const size_t length = XmlCharacterLength(value);
    if (std::string_view("<>&\"'\t\n\r").find(value[0]) != std::string_view::npos) {
      xml += Concat("&#", int{value[0]}, ";");
    } else {
      xml += length == 0 ? kReplacementCharacter : value.substr(0, length);
    }
    value.remove_prefix(std::max<size_t>(length, 1));
  }
  return xml + '"';
}

std::string Seconds(double seconds) { return absl::StrFormat("%.3f", seconds); }

std::string TestCase(const Record& record, const Tools& tools) {
  const auto property = [](std::string_view name, std::string_view value) {
    return Concat("        <property", Attribute("name", name), Attribute("value", value), "/>\n");
  };
  std::string xml = Concat(
      "    <testcase classname=\"xnf-certify\"", Attribute("name", record.job.formula),
      Attribute("time", Seconds(record.seconds)), ">\n      <properties>\n",
      property("sha256", record.sha256), property("solver", tools.solver.version),
      property("checker", tools.checker.version), property("verdict", NameOf(record.verdict)),
      property("solver_cpu_seconds", Seconds(record.solver_cpu_seconds)),
      property("checker_cpu_seconds", Seconds(record.checker_cpu_seconds)),
      "      </properties>\n");
  if (record.failed()) {
    xml += Concat(record.outcome == Outcome::kError ? "      <error" : "      <failure",
                  Attribute("type", NameOf(record.outcome)), Attribute("message", record.message),
                  "/>\n");
  } else if (record.outcome == Outcome::kUnknown) {
    xml += Concat("      <skipped", Attribute("message", record.message), "/>\n");
  }
  return xml + "    </testcase>\n";
}

}  // namespace

std::string TableHeader() {
  return absl::StrFormat("%-10s  %-13s  %-13s  %8s  %8s  %s", "outcome", "verdict", "expected",
                         "solve/s", "check/s", "formula");
}

std::string TableRow(const Record& record) {
  std::string name = record.job.formula;
  std::ranges::replace_if(name, absl::ascii_iscntrl, '?');
  return absl::StrFormat("%-10s  %-13s  %-13s  %8.2f  %8.2f  %s", NameOf(record.outcome),
                         NameOf(record.verdict),
                         record.job.expected ? NameOf(*record.job.expected) : "-",
                         record.solver_cpu_seconds, record.checker_cpu_seconds, name);
}

std::string Summary(std::span<const Record> records) {
  const Totals totals(records);
  return Concat(records.size(),
                records.size() == 1 ? " formula: " : " formulas: ", totals.certified,
                " certified, ", totals.unknown, " unknown, ", totals.failed, " failed");
}

std::string ToJson(std::span<const Record> records, const Tools& tools) {
  const Totals totals(records);
  Json list = Json::Array();
  for (const Record& record : records) list.Append(ToJson(record, tools));
  return Json::Object()
      .Set("version", Version())
      .Set("certified", totals.certified)
      .Set("unknown", totals.unknown)
      .Set("failed", totals.failed)
      .Set("seconds", totals.seconds)
      .Set("records", std::move(list))
      .Text();
}

std::string ToJunit(std::span<const Record> records, const Tools& tools) {
  const Totals totals(records);
  std::string xml = Concat(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"xnf-certify\"",
      Attribute("tests", Concat(records.size())),
      Attribute("failures", Concat(totals.failed - totals.errors)),
      Attribute("errors", Concat(totals.errors)), Attribute("skipped", Concat(totals.unknown)),
      Attribute("time", Seconds(totals.seconds)), ">\n");
  for (const Record& record : records) xml += TestCase(record, tools);
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace xnfkit::certify
