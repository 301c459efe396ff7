#include "common/json.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "common/output.h"

namespace xnfkit {
namespace {

// The length of the well-formed UTF-8 sequence of several bytes that starts `text`, or 0.
size_t SequenceLength(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const size_t length = size_t{2} + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  if (text.size() < length) return 0;
  uint32_t point = lead & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return 0;
    point = point << 6 | (static_cast<uint8_t>(byte) & 0x3fU);
  }
  constexpr std::array<uint32_t, 5> kSmallest = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = point >= 0xd800 && point <= 0xdfff;
  return point < kSmallest[length] || point > 0x10ffff || surrogate ? 0 : length;
}

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const auto byte = static_cast<uint8_t>(text[0]);
    const size_t length = byte < 0x80 ? 1 : SequenceLength(text);
    if (length == 0) {
      quoted += "\xef\xbf\xbd";
    } else if (byte == '\n') {
      quoted += "\\n";
    } else if (byte < ' ') {
      absl::StrAppendFormat(&quoted, "\\u%04x", byte);
    } else {
      if (byte == '"' || byte == '\\') quoted += '\\';
      quoted += text.substr(0, length);
    }
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return quoted + '"';
}

std::string NumberText(double value) {
  if (!std::isfinite(value)) return "null";
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

}  // namespace

Json::Json() : text_("null") {}
Json::Json(bool value) : text_(value ? "true" : "false") {}
Json::Json(double value) : text_(NumberText(value)) {}
Json::Json(std::string_view value) : text_(Quote(value)) {}
Json::Json(const std::string& value) : text_(Quote(value)) {}
Json::Json(const char* value) : text_(Quote(value)) {}

Json Json::Object() {
  Json object;
  object.kind_ = Kind::kObject;
  return object;
}

Json Json::Array() {
  Json array;
  array.kind_ = Kind::kArray;
  return array;
}

Json& Json::Set(std::string_view key, Json value) {
  kind_ = Kind::kObject;
  const auto index = static_cast<size_t>(std::ranges::find(keys_, key) - keys_.begin());
  if (index == keys_.size()) {
    keys_.emplace_back(key);
    elements_.emplace_back();
  }
  elements_[index] = std::move(value);
  return *this;
}

Json& Json::Append(Json value) {
  kind_ = Kind::kArray;
  elements_.push_back(std::move(value));
  return *this;
}

void Json::Print(size_t depth, std::string& text) const {
  if (kind_ == Kind::kScalar) {
    text += text_;
    return;
  }
  const bool is_object = kind_ == Kind::kObject;
  text += is_object ? '{' : '[';
  for (size_t i = 0; i < elements_.size(); ++i) {
    text.append(i == 0 ? "\n" : ",\n").append(2 * depth + 2, ' ');
    if (is_object) text.append(Quote(keys_[i])).append(": ");
    elements_[i].Print(depth + 1, text);
  }
  if (!elements_.empty()) text.append("\n").append(2 * depth, ' ');
  text += is_object ? '}' : ']';
}

std::string Json::Text() const {
  std::string text;
  Print(0, text);
  return text;
}

absl::Status Json::WriteFile(const std::string& path) const {
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.atomic = true}));
  output->Write(Text() + '\n');
  return output->Close();
}

}  // namespace xnfkit
