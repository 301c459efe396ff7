#include "fuzz/driver/shell_words.h"

#include <algorithm>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace xnfkit::fuzz {
namespace {

bool IsOneOf(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

absl::Status BadCommand(const std::string& command, const std::string& cause) {
  return absl::InvalidArgumentError(absl::StrCat("in the command '", command, "': ", cause));
}

}  // namespace

absl::StatusOr<std::vector<std::string>> SplitWords(const std::string& command) {
  std::vector<std::string> words;
  bool in_word = false;
  char open_quote = 0;
  for (size_t index = 0; index < command.size(); ++index) {
    const char letter = command[index];
    if (open_quote == 0 && IsOneOf(letter, " \t\n")) {
      in_word = false;
      continue;
    }
    if (open_quote == 0 && IsOneOf(letter, "|&;<>")) {
      return BadCommand(command, std::string("'") + letter +
                                     "' needs a shell; use a script, or sh -c '... \"$1\"' sh "
                                     "{formula}");
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    const bool escapes =
        letter == '\\' && index + 1 < command.size() &&
        (open_quote == 0 || (open_quote == '"' && IsOneOf(command[index + 1], "\"\\$`")));
    if (escapes) {
      words.back() += command[++index];
    } else if (open_quote == 0 && IsOneOf(letter, "'\"")) {
      open_quote = letter;
    } else if (letter == open_quote) {
      open_quote = 0;
    } else {
      words.back() += letter;
    }
  }
  if (open_quote != 0) return BadCommand(command, "a quote is not closed");
  return words;
}

bool NeedsQuotes(const std::string& word) {
  return word.empty() || std::ranges::any_of(word, [](char letter) {
           return !absl::ascii_isalnum(static_cast<unsigned char>(letter)) &&
                  !IsOneOf(letter, "-_./=+:@%{}");
         });
}

std::string JoinWords(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) {
    if (!text.empty()) text += ' ';
    text += NeedsQuotes(word) ? "'" + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + "'" : word;
  }
  return text;
}

}  // namespace xnfkit::fuzz
