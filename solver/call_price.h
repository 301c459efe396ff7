// What an engine has lately spent for each call that it answered. Short calls have too few
// conflicts for glue to tell the engines apart, but they can be timed whole.
#pragma once

namespace xnfkit::solver {

class CallPrice {
 public:
  void NoteTurn(double ticks, bool answered) {
    total_ticks_ += ticks;
    ticks_ += ticks;
    if (!answered) return;
    ticks_ *= kKept;
    answers_ = kKept * (answers_ + 1);
  }

  bool is_known() const { return answers_ > 0; }
  double total_ticks() const { return total_ticks_; }
  double TicksPerAnswer() const { return ticks_ / answers_; }

 private:
  // Remembers about fifty answers.
  static constexpr double kKept = 0.98;

  double total_ticks_ = 0;
  double ticks_ = 0;
  double answers_ = 0;
};

}  // namespace xnfkit::solver
