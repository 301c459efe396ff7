#include "tests/support/file_forms.h"

#include <stdexcept>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "common/text.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

std::string Replace(std::string_view text, std::string_view from, std::string_view to) {
  return absl::StrReplaceAll(ToAbsl(text), {{ToAbsl(from), ToAbsl(to)}});
}

std::string ToUtf16(std::string_view text, bool big_endian) {
  std::string units;
  for (const char byte : text)
    units += big_endian ? std::string{'\0', byte} : std::string{byte, '\0'};
  return units;
}

std::string CommentOfAllBytes() {
  std::string comment = "c ";
  for (int byte = 0; byte < 256; ++byte) {
    if (byte != '\n') comment += static_cast<char>(byte);
  }
  return comment + '\n';
}

}  // namespace

std::vector<std::string> Compressors() { return {"gzip", "xz", "bzip2", "zstd"}; }

std::string Compress(const std::string& compressor, std::string_view bytes) {
  ProcessOptions options;
  options.arguments = {compressor, "-1", "-c", WriteScratchFile("to-compress", bytes)};
  const absl::StatusOr<ProcessResult> result = RunProcess(options);
  if (!result.ok() || result->exit_code != 0) throw std::runtime_error("cannot run " + compressor);
  return result->output;
}

std::vector<FileForm> CompressedForms(std::string_view bytes) {
  std::vector<FileForm> forms;
  const size_t half = bytes.size() / 2;
  for (const std::string& compressor : Compressors()) {
    forms.push_back({compressor, Compress(compressor, bytes)});
    forms.push_back({compressor + " in three members",
                     Compress(compressor, bytes.substr(0, half)) + Compress(compressor, "") +
                         Compress(compressor, bytes.substr(half))});
  }
  forms.push_back({"gzip with padding", Compress("gzip", bytes) + std::string(512, '\0')});
  forms.push_back({"zstd inside gzip", Compress("gzip", Compress("zstd", bytes))});
  return forms;
}

std::vector<FileForm> TextForms(std::string_view text) {
  const std::string windows = Replace(text, "\n", "\r\n");
  const std::string power_shell = "\xff\xfe" + ToUtf16(windows, false);
  std::vector<FileForm> forms = {
      {"clean", std::string(text)},
      {"CRLF", windows},
      {"CRLF converted twice", Replace(text, "\n", "\r\r\n")},
      {"CR", Replace(text, "\n", "\r")},
      {"CR with comments", Replace(Concat("c first\n", text), "\n", "\rc note\r")},
      {"tabs", Replace(text, " ", "\t")},
      {"blanks and empty lines", Replace(Replace(text, " ", "  "), "\n", " \t\n\n ")},
      {"byte-order mark", Concat("\xef\xbb\xbf", text)},
      {"UTF-16 from PowerShell", power_shell},
      {"UTF-16, big-endian", "\xfe\xff" + ToUtf16(text, true)},
      {"UTF-16 without a mark", ToUtf16(text, false)},
      {"UTF-16 in gzip", Compress("gzip", power_shell)},
      {"any bytes in comments",
       CommentOfAllBytes() + Replace(text, "\n", Concat("\n", CommentOfAllBytes()))},
      {"comments after lines", Replace(text, "\n", " c 1 2 0\n")},
      {"a long comment", Concat("c", std::string(200'000, '-'), "\n", text)},
      {"upper case", Replace(absl::AsciiStrToUpper(ToAbsl(text)), " D ", " d ")},
      {"no final newline", std::string(text.substr(0, text.size() - 1))},
      {"Control-Z at the end", windows + '\x1a'},
  };
  for (FileForm& form : CompressedForms(text)) forms.push_back(std::move(form));
  return forms;
}

}  // namespace xnfkit::testing
