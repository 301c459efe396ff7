// A JSON value for reports. Objects keep their keys in the order given.
// It wraps nlohmann's library, whose header takes seconds to compile.
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "common/status.h"

namespace xnfkit {

class Json {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  Json();  // null
  Json(bool value);
  Json(double value);
  Json(int64_t value);
  Json(uint64_t value);
  template <std::integral Integer>
  Json(Integer value)
      : Json(std::conditional_t<std::is_signed_v<Integer>, int64_t, uint64_t>{value}) {}
  // Any bytes; each that is not UTF-8 becomes U+FFFD.
  Json(std::string_view value);
  Json(const std::string& value);
  Json(const char* value);
  // NOLINTEND(google-explicit-constructor)

  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(Json other) noexcept;
  ~Json();

  static Json Object();
  static Json Array();
  // Replaces the value of a key that is already there.
  Json& Set(std::string_view key, Json value);
  Json& Append(Json value);

  std::string Text() const;
  // "-" is standard output.
  absl::Status WriteFile(const std::string& path) const;

  // Null if the file cannot be read, or is not JSON.
  static Json ReadFile(const std::string& path);
  // Absent unless this is an object that has such a value under `key`.
  std::optional<std::string> StringAt(std::string_view key) const;
  std::optional<uint64_t> CountAt(std::string_view key) const;
  std::optional<double> NumberAt(std::string_view key) const;
  std::optional<Json> ObjectAt(std::string_view key) const;

 private:
  struct Value;

  std::unique_ptr<Value> value_;
};

}  // namespace xnfkit
