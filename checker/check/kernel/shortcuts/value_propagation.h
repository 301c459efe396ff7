// A first try at a step, which knows only the values of single variables. That is enough for most
// steps about a circuit, and needs no elimination. All that it concludes the sparse algebra would
// conclude too, and where it fails that algebra decides.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "formats/clause.h"

namespace xnfkit::check {

class ValuePropagation {
 public:
  // From now on a short unit gives a value to the last of its variables that has none.
  void KeepUnit(LineralView lineral);

  // As in effect.h, but kOpen also stands for what values do not show. A step visits kept units at
  // most `unit_visits` times.
  bool Begin(ClauseView lemma, size_t unit_visits);
  Effect Propagate(ClauseView hint);

 private:
  // The sum of a full adder. Longer units would slow down the visits to all.
  static constexpr size_t kUnitWidth = 4;
  // Higher variables never get a value, which bounds the tables by variable to 20 MiB.
  static constexpr Variable kVariableLimit = 1U << 22;

  enum class Value : uint8_t { kFalse, kTrue, kUnknown };

  // A lineral with the values put in.
  struct Rest {
    uint32_t unknown_count = 0;
    // The last one, if there is any.
    Variable unknown = 0;
    // If all unknown variables were false.
    bool value = false;

    void Add(Variable variable, Value its_value);
  };
  // A kept unit, in the list of one of its variables. A short one is filled up with variable 0.
  struct Occurrence {
    std::array<Variable, kUnitWidth> variables{};
    bool negated = false;
    uint32_t next = 0;
  };

  bool MakeRoomFor(Variable variable);
  Rest Evaluate(LineralView lineral) const;
  // These two are false at a conflict.
  bool Assume(Rest rest, bool value);
  bool FollowUnits();
  void RetractStep();

  // By variable. Variable 0 is always false, and occurrence 0 ends every list.
  std::vector<Value> values_ = {Value::kFalse};
  std::vector<uint32_t> first_occurrences_ = {0};
  std::vector<Occurrence> occurrences_ = std::vector<Occurrence>(1);
  // The variables that the step gave a value. The units of the first `followed_` have been visited.
  std::vector<Variable> trail_;
  size_t followed_ = 0;
  size_t unit_visits_left_ = 0;
};

}  // namespace xnfkit::check
