// A JSON value for reports. Objects keep their keys in the order given.
#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/status.h"

namespace xnfkit {

class Json {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  Json();  // null
  Json(bool value);
  Json(double value);
  template <std::integral Integer>
  Json(Integer value) : text_(std::to_string(value)) {}
  // Any bytes; what is not UTF-8 becomes U+FFFD.
  Json(std::string_view value);
  Json(const std::string& value);
  Json(const char* value);
  // NOLINTEND(google-explicit-constructor)

  static Json Object();
  static Json Array();
  // Replaces the value of a key that is already there.
  Json& Set(std::string_view key, Json value);
  Json& Append(Json value);

  std::string Text() const;
  // "-" is standard output.
  absl::Status WriteFile(const std::string& path) const;

 private:
  enum class Kind { kScalar, kObject, kArray };

  void Print(size_t depth, std::string& text) const;

  Kind kind_ = Kind::kScalar;
  // A scalar as it is printed.
  std::string text_;
  std::vector<std::string> keys_;
  std::vector<Json> elements_;
};

}  // namespace xnfkit
