#include "common/json.h"

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "common/output.h"
#include "common/utf8.h"

namespace xnfkit {
namespace {

constexpr int kIndentation = 2;
// Up to here a double holds every whole number.
constexpr double kLargestExactInteger = 0x1p53;

std::string AsUtf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::optional<Utf8Character> character = DecodeUtf8(bytes);
    text += character ? bytes.substr(0, character->length) : kReplacementCharacter;
    bytes.remove_prefix(character ? character->length : 1);
  }
  return text;
}

}  // namespace

struct Json::Value {
  nlohmann::ordered_json json;
};

Json::Json() : value_(std::make_unique<Value>()) {}
Json::Json(bool value) : Json() { value_->json = value; }
Json::Json(int64_t value) : Json() { value_->json = value; }
Json::Json(uint64_t value) : Json() { value_->json = value; }
Json::Json(std::string_view value) : Json() { value_->json = AsUtf8(value); }
Json::Json(const std::string& value) : Json(std::string_view{value}) {}
Json::Json(const char* value) : Json(std::string_view{value}) {}

// Typed readers refuse 5.0 for an integer, and take 5 for either.
Json::Json(double value) : Json() {
  if (std::abs(value) <= kLargestExactInteger && value == std::trunc(value)) {
    value_->json = static_cast<int64_t>(value);
  } else {
    value_->json = value;
  }
}

Json::Json(const Json& other) : Json() { value_->json = other.value_->json; }
Json::Json(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::operator=(Json other) noexcept {
  value_ = std::move(other.value_);
  return *this;
}

Json Json::Object() {
  Json object;
  object.value_->json = nlohmann::ordered_json::object();
  return object;
}

Json Json::Array() {
  Json array;
  array.value_->json = nlohmann::ordered_json::array();
  return array;
}

Json& Json::Set(std::string_view key, Json value) {
  value_->json[AsUtf8(key)] = std::move(value.value_->json);
  return *this;
}

Json& Json::Append(Json value) {
  value_->json.push_back(std::move(value.value_->json));
  return *this;
}

std::string Json::Text() const { return value_->json.dump(kIndentation); }

absl::Status Json::WriteFile(const std::string& path) const {
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.atomic = true}));
  output->Write(Text() + '\n');
  return output->Close();
}

Json Json::ReadFile(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  auto parsed = nlohmann::ordered_json::parse(text.str(), nullptr, /*allow_exceptions=*/false);
  Json json;
  if (!parsed.is_discarded()) json.value_->json = std::move(parsed);
  return json;
}

std::optional<std::string> Json::StringAt(std::string_view key) const {
  const auto found = value_->json.find(std::string(key));
  if (found == value_->json.end() || !found->is_string()) return std::nullopt;
  return found->get<std::string>();
}

std::optional<uint64_t> Json::CountAt(std::string_view key) const {
  const auto found = value_->json.find(std::string(key));
  if (found == value_->json.end() || !found->is_number_integer()) return std::nullopt;
  if (!found->is_number_unsigned() && found->get<int64_t>() < 0) return std::nullopt;
  return found->get<uint64_t>();
}

std::optional<double> Json::NumberAt(std::string_view key) const {
  const auto found = value_->json.find(std::string(key));
  if (found == value_->json.end() || !found->is_number()) return std::nullopt;
  return found->get<double>();
}

std::optional<Json> Json::ObjectAt(std::string_view key) const {
  const auto found = value_->json.find(std::string(key));
  if (found == value_->json.end() || !found->is_object()) return std::nullopt;
  Json object;
  object.value_->json = *found;
  return object;
}

}  // namespace xnfkit
