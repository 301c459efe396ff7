#include "formats/codes/code_text.h"

#include <algorithm>
#include <charconv>

#include "common/text.h"
#include "common/utf8.h"
#include "formats/foreign_files.h"
#include "formats/line_breaks.h"

namespace xnfkit {
namespace {

bool IsSpaceOrTab(char byte) { return byte == ' ' || byte == '\t'; }

// Removes them from `text`.
std::string_view TakeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

// Removes the first byte of `text` if it is one of `bytes`.
bool TakeOneOf(std::string_view& text, std::string_view bytes) {
  if (text.empty() || bytes.find(text[0]) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

}  // namespace

absl::StatusOr<std::string> ReadWholeInput(Input& input) {
  std::string content;
  for (std::string_view bytes; !(bytes = input.Peek()).empty(); input.Skip(bytes.size())) {
    if (content.size() + bytes.size() > kMaxCodeFileSize) {
      return LimitError(input.name(), Concat("the size exceeds the limit of ", kMaxCodeFileSize));
    }
    content += bytes;
  }
  XNF_RETURN_IF_ERROR(input.status());
  return content;
}

absl::Status NormalizeLineEnds(std::string_view name, std::string& content) {
  // Control-Z, with which DOS tools end a file.
  if (content.ends_with('\x1a')) content.pop_back();
  if (content.find('\n') == std::string::npos) std::ranges::replace(content, '\r', '\n');
  Position place{1, 1};
  for (std::string_view rest = content; !rest.empty(); rest.remove_prefix(1)) {
    const auto byte = static_cast<uint8_t>(rest[0]);
    const DoubtfulBreak* doubtful = byte >= ' ' && byte < 0xc2 ? nullptr : DoubtfulBreakAt(rest);
    // Converting a file twice leaves CR CR LF.
    if (doubtful && rest != "\r" && !rest.starts_with("\r\n") && !rest.starts_with("\r\r\n")) {
      return MalformedError(Locate(name, place), Concat("mixed line ends: ", doubtful->name,
                                                        " may or may not end this line"));
    }
    place = byte == '\n' ? Position{place.line + 1, 1} : Position{place.line, place.column + 1};
  }
  std::erase(content, '\r');
  return absl::OkStatus();
}

std::string QuoteWord(std::string_view word) {
  constexpr size_t kLongest = 32;
  if (word.empty()) return "the end of the line";
  if (const auto description = DescribeLookalike(word)) return std::string(*description);
  return Concat("'", Printable(word.substr(0, kLongest)), word.size() > kLongest ? "...'" : "'");
}

std::optional<IntegerKind> ClassifyInteger(std::string_view word) {
  const bool is_negative = word.starts_with('-');
  TakeOneOf(word, "+-");
  std::string digits(TakeDigits(word));
  if (digits.empty()) return std::nullopt;
  // The number is `digits` times 10 to this power.
  int64_t power = 0;
  if (TakeOneOf(word, ".")) {
    const std::string_view fraction = TakeDigits(word);
    digits += fraction;
    power = -static_cast<int64_t>(fraction.size());
  }
  if (TakeOneOf(word, "eE")) {
    const int64_t sign = word.starts_with('-') ? -1 : 1;
    TakeOneOf(word, "+-");
    const std::string_view written = TakeDigits(word);
    int32_t exponent = 0;
    if (std::from_chars(written.begin(), written.end(), exponent).ec != std::errc()) {
      return std::nullopt;
    }
    power += sign * exponent;
  }
  if (!word.empty()) return std::nullopt;
  const size_t last = digits.find_last_not_of('0');
  if (last == std::string::npos) return IntegerKind::kZero;
  power += static_cast<int64_t>(digits.size() - 1 - last);
  if (power < 0) return std::nullopt;
  if (power > 0 || (digits[last] - '0') % 2 == 0) return IntegerKind::kOtherEven;
  const bool is_one = !is_negative && digits[last] == '1' && digits.find_first_not_of('0') == last;
  return is_one ? IntegerKind::kOne : IntegerKind::kOtherOdd;
}

bool CodeText::NextLine() {
  if (unread_.empty()) {
    mark_ = cursor_ = line_.size();
    return false;
  }
  line_ = unread_.substr(0, unread_.find('\n'));
  unread_.remove_prefix(std::min(line_.size() + 1, unread_.size()));
  ++line_number_;
  mark_ = cursor_ = 0;
  return true;
}

bool CodeText::FindWord() {
  while (AtLineEnd()) {
    if (!NextLine()) return false;
  }
  return true;
}

bool CodeText::AtLineEnd() {
  while (cursor_ < line_.size() && IsSpaceOrTab(line_[cursor_])) ++cursor_;
  mark_ = cursor_;
  return cursor_ == line_.size() || line_[cursor_] == comment_;
}

bool CodeText::Skip(std::string_view text) {
  if (AtLineEnd() || !rest().starts_with(text)) return false;
  cursor_ += text.size();
  return true;
}

std::string_view CodeText::Word(std::string_view stops) {
  AtLineEnd();
  const auto ends_word = [&](char byte) {
    return IsSpaceOrTab(byte) || byte == comment_ || stops.find(byte) != std::string_view::npos;
  };
  while (cursor_ < line_.size() && !ends_word(line_[cursor_])) ++cursor_;
  return line_.substr(mark_, cursor_ - mark_);
}

absl::StatusOr<uint64_t> CodeText::ParseCount(std::string_view word, std::string_view what,
                                              uint64_t limit) const {
  uint64_t count = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), count);
  if (word.empty() || end != word.end()) return Expected(what, word);
  if (error != std::errc() || count > limit) return TooLarge(what, limit);
  return count;
}

absl::Status CodeText::ExpectLineEnd() {
  return AtLineEnd() ? absl::OkStatus() : Expected("the end of the line", Word());
}

absl::Status CodeText::Expected(std::string_view what, std::string_view found) const {
  if (found.empty() && !rest().starts_with(comment_)) found = rest().substr(0, 1);
  return Error(Concat("expected ", what, ", found ", QuoteWord(found)));
}

absl::Status CodeText::TooLarge(std::string_view what, uint64_t limit) const {
  return LimitError(Where(), Concat(what, " exceeds the limit of ", limit));
}

}  // namespace xnfkit
