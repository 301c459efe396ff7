#include "formats/projection.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/log.h"
#include "common/text.h"

namespace xnfkit {
namespace {

// Spares long comments of other kinds from being held in memory.
bool MayBeProjection(std::string_view start) {
  const size_t second_word = start.find_first_not_of(" \t", 1);
  return second_word == std::string_view::npos ||
         (second_word > 1 && std::string_view("iIpP").find(start[second_word]) != start.npos);
}

// The words after "c ind" or "c p show". A line that goes on with words, as in "c ind is short
// for...", is a comment like any other and has none.
std::vector<absl::string_view> ListIn(std::string_view comment) {
  const std::vector<absl::string_view> words =
      absl::StrSplit(ToAbsl(comment), absl::ByAnyChar(" \t\x1a"), absl::SkipEmpty());
  const auto is = [&](size_t index, const char* word) {
    return index < words.size() && absl::EqualsIgnoreCase(words[index], word);
  };
  size_t first = words.size();
  if (is(1, "ind")) first = 2;
  if (is(1, "p") && is(2, "show")) first = 3;
  if (first == words.size() || (!TextScanner::IsDigit(words[first][0]) && words[first][0] != '-')) {
    return {};
  }
  const auto begin = words.begin() + static_cast<ptrdiff_t>(first);
  return {begin, std::find_if(begin, words.end(), [](absl::string_view word) {
            return TextScanner::IsComment(word[0]);
          })};
}

}  // namespace

bool ProjectionReader::ReadComment() {
  constexpr size_t kSample = 8;
  if (!MayBeProjection(scanner_.Ahead(kSample).substr(0, kSample)))
    return scanner_.SkipRestOfLine();
  const Position start = scanner_.position();
  std::string comment;
  if (!scanner_.SkipRestOfLine(&comment)) return false;
  Parse(comment, start);
  return true;
}

void ProjectionReader::Parse(std::string_view comment, const Position& start) {
  std::vector<Mention> mentions;
  for (const absl::string_view word : ListIn(comment)) {
    const auto offset = static_cast<uint64_t>(word.data() - comment.data());
    Mention mention{0, {start.line, start.column + offset, start.offset + offset}};
    const bool closed = !mentions.empty() && mentions.back().variable == 0;
    if (closed || !absl::SimpleAtoi(word, &mention.variable) || mention.variable > kMaxVariable) {
      LogWarning("{}: warning: not a list of variables, so the line counts as a plain comment",
                 scanner_.Locate(mention.position));
      return;
    }
    mentions.push_back(mention);
  }
  if (mentions.empty()) return;
  if (!variables_) variables_.emplace();
  saw_show_ |= absl::ascii_tolower(comment[comment.find_first_not_of(" \t", 1)]) == 'p';
  for (const Mention& mention : mentions) {
    if (mention.variable > largest_.variable) largest_ = mention;
    if (mention.variable != 0) variables_->insert(mention.variable);
  }
}

bool ProjectionReader::CheckRange(Variable header_count) {
  return largest_.variable <= header_count ||
         on_flaw_(largest_.position, Concat("the projection's variable ", largest_.variable,
                                            " is above the header's count of ", header_count));
}

std::optional<std::vector<Variable>> ProjectionReader::Variables(Variable variable_count) const {
  if (!variables_) return std::nullopt;
  std::vector<Variable> sorted(variables_->begin(), variables_->end());
  std::erase_if(sorted, [&](Variable variable) { return variable > variable_count; });
  std::ranges::sort(sorted);
  return sorted;
}

}  // namespace xnfkit
