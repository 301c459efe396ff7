#include "checker/certify/junit.h"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "absl/strings/str_join.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::certify {
namespace {

// The length of the UTF-8 character at the start of `text`, or 0 if XML cannot hold it.
size_t XmlCharacterLength(std::string_view text) {
  const std::optional<Utf8Character> character = DecodeUtf8(text);
  if (!character) return 0;
  const char32_t code = character->code;
  const bool is_control = code < 0x20 && code != '\t' && code != '\n';
  return is_control || code == 0xfffe || code == 0xffff ? 0 : character->length;
}

// Writes the letters in `special` as character references.
std::string Escape(std::string_view text, std::string_view special) {
  std::string xml;
  while (!text.empty()) {
    const size_t length = XmlCharacterLength(text);
    if (special.find(text[0]) != std::string_view::npos) {
      xml += Concat("&#", int{text[0]}, ";");
    } else {
      xml += length == 0 ? kReplacementCharacter : text.substr(0, length);
    }
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return xml;
}

std::string Attribute(std::string_view name, std::string_view value) {
  return Concat(" ", name, "=\"", Escape(value, "<>&\"'\t\n\r"), "\"");
}

std::string Element(std::string_view name, std::string_view attributes, std::string_view text) {
  return Concat("      <", name, attributes, ">", Escape(text, "<>&\r"), "</", name, ">\n");
}

std::string Property(std::string_view name, std::string_view value) {
  return Concat("      <property", Attribute("name", name), Attribute("value", value), "/>\n");
}

std::string Seconds(double seconds) { return fmt::format("{:.3f}", seconds); }

std::string Facts(const Record& record, const Tools& tools) {
  std::string facts = Concat("sha256: ", record.sha256, "\nverdict: ", VerdictNameOf(record),
                             "\nsolver_cpu_seconds: ", Seconds(record.solver_cpu_seconds),
                             "\nchecker_cpu_seconds: ", Seconds(record.checker_cpu_seconds));
  if (record.cost) {
    facts += Concat("\nlower_bound: ", record.cost->lower, "\nupper_bound: ", record.cost->upper);
  }
  if (record.is_system()) facts += Concat("\nspelling: ", NameOf(*record.spelling));
  if (record.verdict != Verdict::kUnknown) facts += '\n' + VerifiedBy(record, tools);
  return facts;
}

std::string TestCase(const Record& record, const Tools& tools, const std::string& suite) {
  std::string xml =
      Concat("    <testcase", Attribute("classname", suite), Attribute("name", record.job.formula),
             Attribute("time", Seconds(record.seconds)), ">\n");
  const std::string message = Attribute("message", record.cause);
  if (record.failed()) {
    xml += Element(record.outcome == Outcome::kError ? "error" : "failure",
                   Attribute("type", NameOf(record.outcome)) + message, record.cause);
  } else if (record.outcome == Outcome::kUnknown) {
    xml += Element("skipped", message, record.cause);
  }
  xml += Element("system-out", "", Facts(record, tools));
  if (!record.warnings.empty()) {
    xml += Element("system-err", "", absl::StrJoin(record.warnings, "\n"));
  }
  return xml + "    </testcase>\n";
}

std::string TestSuite(const Report& report) {
  const Totals totals(report);
  const std::string name = report.number > 0 ? "xnf-certify, " + Label(report) : "xnf-certify";
  std::string xml = Concat(
      "  <testsuite", Attribute("name", name), Attribute("tests", Concat(report.records.size())),
      Attribute("failures", Concat(totals.failed - totals.errors)),
      Attribute("errors", Concat(totals.errors)), Attribute("skipped", Concat(totals.unknown)),
      Attribute("time", Seconds(totals.seconds)), ">\n");
  xml += Concat("    <properties>\n", Property("solver", report.tools.solver.version),
                Property("checker", report.tools.final_checker().version),
                Property("passed_over", Concat(report.passed_over)));
  for (const std::string& assumption : report.assumptions)
    xml += Property("assumption", assumption);
  xml += "    </properties>\n";
  for (const Record& record : report.records) xml += TestCase(record, report.tools, name);
  return xml + "  </testsuite>\n";
}

}  // namespace

std::string ToJunit(std::span<const Report> reports) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
  for (const Report& report : reports) xml += TestSuite(report);
  return xml + "</testsuites>\n";
}

}  // namespace xnfkit::certify
