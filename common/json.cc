#include "common/json.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "common/output.h"
#include "common/utf8.h"

namespace xnfkit {
namespace {

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const auto byte = static_cast<uint8_t>(text[0]);
    const std::optional<Utf8Character> character = DecodeUtf8(text);
    const size_t length = character ? character->length : 1;
    if (!character) {
      quoted += kReplacementCharacter;
    } else if (byte == '\n') {
      quoted += "\\n";
    } else if (byte < ' ') {
      quoted += fmt::format("\\u{:04x}", byte);
    } else {
      if (byte == '"' || byte == '\\') quoted += '\\';
      quoted += text.substr(0, length);
    }
    text.remove_prefix(length);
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
