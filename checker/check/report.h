// How a check ends: verified, rejected, or with an error that leaves no verdict.
#pragma once

#include <cassert>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "common/status.h"
#include "formats/clause.h"
#include "formats/weights.h"

namespace xnfkit::check {

enum class Outcome : uint8_t {
  kVerified,
  kWrongStep,
  kNoEmptyClause,
  kWrongModel,
  // The proof or model ends too early.
  kCutOff,
  // It is damaged, or another kind of file.
  kMalformed,
  kWrongEncoding,
  // Some cubes are not refuted, or some assignments are in no cube.
  kOpenCubes,
  // The witness or the evidence in a certificate of a distance does not hold.
  kWrongClaim,
};

// Why a claim is not verified. None can be made whose outcome is kVerified, so untrusted code may
// make them.
class Rejection {
 public:
  static Rejection WrongStep(std::string text) { return {Outcome::kWrongStep, std::move(text)}; }
  static Rejection Unfinished(std::string text) {
    return {Outcome::kNoEmptyClause, std::move(text)};
  }
  static Rejection WrongModel(std::string text) { return {Outcome::kWrongModel, std::move(text)}; }
  static Rejection CutOff(std::string text) { return {Outcome::kCutOff, std::move(text)}; }
  static Rejection Malformed(std::string text) { return {Outcome::kMalformed, std::move(text)}; }
  static Rejection WrongEncoding(std::string text) {
    return {Outcome::kWrongEncoding, std::move(text)};
  }
  static Rejection OpenCubes(std::string text) { return {Outcome::kOpenCubes, std::move(text)}; }
  static Rejection WrongClaim(std::string text) { return {Outcome::kWrongClaim, std::move(text)}; }

  Outcome outcome() const { return outcome_; }

  // "file:position: cause".
  std::string message;
  std::vector<std::string> details;

 private:
  Rejection(Outcome outcome, std::string text) : message(std::move(text)), outcome_(outcome) {}

  Outcome outcome_;
};

// What ends a check early, if anything does: a rejection, or an error that leaves no verdict.
class [[nodiscard]] Objection {
 public:
  Objection() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Objection(absl::Status error) : error_(std::move(error)) {}
  Objection(Rejection rejection) : rejection_(std::move(rejection)) {}
  // NOLINTEND(google-explicit-constructor)

  bool ok() const { return error_.ok() && !rejection_; }
  const absl::Status& error() const { return error_; }
  const std::optional<Rejection>& rejection() const { return rejection_; }
  bool Is(Outcome outcome) const { return rejection_ && rejection_->outcome() == outcome; }

 private:
  absl::Status error_;
  std::optional<Rejection> rejection_;
};

// A value, or an objection that is not ok. XNF_ASSIGN_OR_RETURN takes it as it does absl::StatusOr.
template <typename Value>
class [[nodiscard]] Checked {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  Checked(Value value) : content_(std::in_place_index<0>, std::move(value)) {}
  template <std::convertible_to<Objection> Cause>
  Checked(Cause cause) : content_(std::in_place_index<1>, std::move(cause)) {
    assert(!status().ok());
  }
  // NOLINTEND(google-explicit-constructor)

  bool ok() const { return content_.index() == 0; }
  const Objection& status() const { return std::get<1>(content_); }
  Value& operator*() & { return std::get<0>(content_); }
  const Value& operator*() const& { return std::get<0>(content_); }
  Value&& operator*() && { return std::get<0>(std::move(content_)); }
  Value* operator->() { return &**this; }

 private:
  std::variant<Value, Objection> content_;
};

// On the distance of one side of a code.
struct SideBounds {
  std::string name;
  Weight lower = 0;
  Weight upper = 0;
};

struct Report {
  Outcome outcome = Outcome::kMalformed;
  // "file:position: cause", unless verified.
  std::string message = {};
  std::vector<std::string> details = {};
  // After a refutation: assumptions that suffice for it.
  std::vector<Lineral> failed = {};
  // The solutions or cubes that were verified.
  uint64_t count = 0;
  // For each open cube, its number and perhaps why it is open.
  std::vector<std::string> open_cubes = {};
  // With an objective: what the model costs at most, and what every model costs at least. For a
  // code, the bounds on its distance.
  std::optional<Weight> upper_bound = std::nullopt;
  std::optional<Weight> lower_bound = std::nullopt;
  std::vector<SideBounds> sides = {};

  bool verified() const { return outcome == Outcome::kVerified; }
};

inline Report Verified() { return {.outcome = Outcome::kVerified}; }

inline Report ReportOf(const Rejection& rejection) {
  return {rejection.outcome(), rejection.message, rejection.details};
}

// For an objection that arose while a proof, a model or a list was read. Damage to these is a
// rejection, and any other failure to read them leaves no verdict. Never verified.
inline absl::StatusOr<Report> ReportOnEvidence(const Objection& objection) {
  assert(!objection.ok());
  if (objection.rejection()) return ReportOf(*objection.rejection());
  const absl::Status& error = objection.error();
  const std::string message(MessageOf(error));
  if (IsCutOff(error)) return ReportOf(Rejection::CutOff(message));
  if (IsMalformed(error) || IsLimit(error)) return ReportOf(Rejection::Malformed(message));
  return error;
}

}  // namespace xnfkit::check

#define XNF_RETURN_IF_OBJECTION(expression)                                             \
  do {                                                                                  \
    if (::xnfkit::check::Objection xnf_objection = (expression); !xnf_objection.ok()) { \
      return xnf_objection;                                                             \
    }                                                                                   \
  } while (false)
