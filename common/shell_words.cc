#include "common/shell_words.h"

#include <algorithm>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit {
namespace {

bool IsOneOf(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

absl::Status BadText(const std::string& text, const std::string& cause) {
  return absl::InvalidArgumentError(absl::StrCat("in '", Printable(text), "': ", cause));
}

}  // namespace

absl::StatusOr<std::vector<std::string>> SplitWords(const std::string& text,
                                                    ShellOperators operators) {
  std::vector<std::string> words;
  bool in_word = false;
  char open_quote = 0;
  for (size_t index = 0; index < text.size(); ++index) {
    const char letter = text[index];
    if (open_quote == 0 && IsOneOf(letter, " \t\n")) {
      in_word = false;
      continue;
    }
    if (open_quote == 0 && operators == ShellOperators::kRefused && IsOneOf(letter, "|&;<>")) {
      return BadText(text, std::string("'") + letter +
                               "' needs a shell; use a script, or sh -c '... \"$1\"' sh "
                               "{formula}");
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    const bool escapes =
        letter == '\\' && index + 1 < text.size() &&
        (open_quote == 0 || (open_quote == '"' && IsOneOf(text[index + 1], "\"\\$`")));
    if (escapes) {
      words.back() += text[++index];
    } else if (open_quote == 0 && IsOneOf(letter, "'\"")) {
      open_quote = letter;
    } else if (letter == open_quote) {
      open_quote = 0;
    } else {
      words.back() += letter;
    }
  }
  if (open_quote != 0) return BadText(text, "a quote is not closed");
  return words;
}

bool NeedsQuotes(const std::string& word) {
  // zsh expands a leading '=', and a leading '%' names a job.
  return word.empty() || IsOneOf(word[0], "=%") || std::ranges::any_of(word, [](char letter) {
           return !absl::ascii_isalnum(static_cast<unsigned char>(letter)) &&
                  !IsOneOf(letter, "-_./=+:@%");
         });
}

std::string JoinWords(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) {
    const bool reads_as_assignment = text.empty() && word[0] != '-' && IsOneOf('=', word);
    if (!text.empty()) text += ' ';
    text += NeedsQuotes(word) || reads_as_assignment
                ? Concat("'", absl::StrReplaceAll(word, {{"'", "'\\''"}}), "'")
                : word;
  }
  return text;
}

}  // namespace xnfkit
