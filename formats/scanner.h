// The cursor under all readers, and the pieces that the binary formats share.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "common/input.h"
#include "formats/limits.h"
#include "formats/proof.h"

namespace xnfkit {

// Methods that return bool return false after recording an error in status(). Those called for each
// number are inlined by force: GCC stops doing so when all readers are compiled as one unit.
class Scanner {
 public:
  static constexpr int kEnd = -1;

  explicit Scanner(Input& input) : input_(input), window_offset_(input.offset()) {}

  // The next byte, or kEnd.
  [[gnu::always_inline]] int Peek() {
    return cursor_ != end_ || Refill(1) ? static_cast<uint8_t>(*cursor_) : kEnd;
  }
  // At least `count` unread bytes, unless the input ends first.
  [[gnu::always_inline]] std::string_view Ahead(size_t count) {
    if (static_cast<size_t>(end_ - cursor_) < count) Refill(count);
    return {cursor_, static_cast<size_t>(end_ - cursor_)};
  }
  // Passes over bytes that Peek or Ahead returned.
  void Advance(size_t count = 1) { cursor_ += count; }

  Position position() const {
    const uint64_t offset = window_offset_ + static_cast<uint64_t>(cursor_ - window_);
    return {line_, line_ == 0 ? 0 : offset - line_offset_ + 1, offset};
  }
  std::string Locate(const Position& place) const { return xnfkit::Locate(input_.name(), place); }
  const absl::Status& status() const { return status_; }

  bool Fail(const Position& place, std::string_view cause);
  bool FailCutOff(std::string_view cause);
  bool FailLimit(const Position& place, std::string_view what, uint64_t limit);
  // At kEnd: whether the input ended there, rather than failed.
  bool EndedCleanly();

  [[gnu::always_inline]] bool AddId(ClauseId id, std::vector<ClauseId>& ids) {
    ids.push_back(id);
    return ids.size() <= kMaxStepIds ||
           FailLimit(position(), "the number of ids in a step", kMaxStepIds);
  }
  bool CheckLength(const Clause& clause) {
    return clause.view().words().size() <= kMaxClauseLength ||
           FailLimit(position(), "the length of a clause", kMaxClauseLength);
  }

 protected:
  // Makes the cursor the start of the next line.
  void StartLine() {
    ++line_;
    line_offset_ = position().offset;
  }

 private:
  bool Refill(size_t count);
  bool Record(absl::Status error);

  Input& input_;
  // What Input::Peek last returned, and where it lies in the content.
  const char* window_ = nullptr;
  const char* cursor_ = nullptr;
  const char* end_ = nullptr;
  uint64_t window_offset_;
  uint64_t line_ = 0;
  uint64_t line_offset_ = 0;
  absl::Status status_;
};

class BinaryScanner : public Scanner {
 public:
  using Scanner::Scanner;

  // LEB128.
  [[gnu::always_inline]] bool ReadNumber(uint64_t& number) {
    constexpr unsigned kLastShift = 63;
    const std::string_view bytes = Ahead(kLastShift / 7 + 1);
    uint64_t value = 0;
    for (size_t i = 0; i < bytes.size(); ++i) {
      const auto byte = static_cast<uint8_t>(bytes[i]);
      if (7 * i == kLastShift && byte > 1) return FailLimit(position(), "a number", UINT64_MAX);
      value |= uint64_t{byte & 0x7fU} << (7 * i);
      if (byte < 0x80) {
        Advance(i + 1);
        number = value;
        return true;
      }
    }
    Advance(bytes.size());
    return FailInStep();
  }
  // Reads the variables of the lineral that starts with `header`, 2k + negated.
  bool ReadLineral(uint64_t header, Clause& clause);

  bool FailInStep() { return FailCutOff("the proof is cut off in the middle of a step"); }

 private:
  std::vector<Variable> variables_;
};

// Makes `step` an empty step of this kind.
inline void ResetStep(ProofStep::Kind kind, const Position& position, ProofStep& step) {
  step.kind = kind;
  step.position = position;
  step.id = 0;
  step.clause.clear();
  step.is_packed = false;
  step.packed.clear();
  step.ids.clear();
  step.candidates.clear();
}

}  // namespace xnfkit
