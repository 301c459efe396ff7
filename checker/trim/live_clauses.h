// What a pass over a StepFile remembers of each clause until its last use.
#pragma once

#include <cassert>
#include <cstdint>
#include <vector>

#include "checker/trim/numbers.h"

namespace xnfkit::trim {

// Costs four bytes for every step, live or not. A hash table here took a tenth of the time on
// Grain.
template <typename Record>
class LiveClauses {
 public:
  explicit LiveClauses(StepNumber last) : slots_(size_t{Raw(last)} + 1), records_(1) {}

  // Null if there is no record.
  Record* Find(StepNumber number) {
    return slots_[number] == 0 ? nullptr : &records_[slots_[number]];
  }

  // Moves the other records.
  Record& Insert(StepNumber number) {
    assert(slots_[number] == 0);
    if (free_slots_.empty()) {
      slots_[number] = static_cast<uint32_t>(records_.size());
      return records_.emplace_back();
    }
    slots_[number] = free_slots_.back();
    free_slots_.pop_back();
    return records_[slots_[number]];
  }

  // Does nothing if there is no record.
  void Erase(StepNumber number) {
    if (slots_[number] == 0) return;
    records_[slots_[number]] = {};
    free_slots_.push_back(slots_[number]);
    slots_[number] = 0;
  }

  // With empty records among them.
  const std::vector<Record>& records() const { return records_; }

 private:
  Table<StepNumber, uint32_t> slots_;
  std::vector<Record> records_;
  std::vector<uint32_t> free_slots_;
};

}  // namespace xnfkit::trim
