#include "solver/core/linerals.h"
#include "solver/simplify/counters/user_bound.h"
#include "solver/simplify/simplifier.h"
#include "tests/solver/weights/weighted.h"

namespace xnfkit::solver {
namespace {

struct Style {
  bool is_chain = false;
  // Outputs are also false if too few inputs are true.
  bool is_two_way = false;
  // Outputs that are too low to matter are left out.
  bool is_pruned = false;
  // The inputs are read through copies.
  bool has_copies = false;
};

// At most `most` of some literals of either sign, which are all in one parity.
class WrittenCounter {
 public:
  WrittenCounter(Variable length, size_t most, Style style)
      : last(length), length_(length), most_(most), style_(style) {
    Lineral parity;
    for (Variable variable = 1; variable <= length; ++variable) {
      terms.push_back({{variable}, variable % 3 == 0});
      parity.variables.push_back(variable);
    }
    const Outputs root = Count(0, length);
    clauses.push_back(ClauseOf({NegationOf(*root[most])}));
    clauses.push_back(ClauseOf({parity}));
  }

  Variable last;
  std::vector<Lineral> terms;
  std::vector<Clause> clauses;

 private:
  using Outputs = std::vector<std::optional<Lineral>>;

  Outputs Count(size_t begin, size_t end) {
    if (end - begin == 1 && !style_.has_copies) return {terms[begin]};
    if (end - begin == 1) {
      clauses.push_back(ClauseOf({NegationOf(terms[begin]), Lineral{{++last}}}));
      return {Lineral{{last}}};
    }
    const size_t middle = style_.is_chain ? end - 1 : (begin + end) / 2;
    const Outputs left = Count(begin, middle);
    const Outputs right = Count(middle, end);
    Outputs sum(std::min(end - begin, most_ + 1));
    for (size_t level = 1; level <= sum.size(); ++level) {
      if (!style_.is_pruned || level + length_ - (end - begin) > most_) sum[level - 1] = {{++last}};
    }
    for (size_t first = 0; first <= left.size(); ++first) {
      for (size_t second = 0; second <= right.size(); ++second) {
        const size_t level = first + second;
        if (level > 0 && level <= sum.size() && sum[level - 1]) {
          Clause& up = clauses.emplace_back(ClauseOf({*sum[level - 1]}));
          if (first > 0) up.Add(NegationOf(*left[first - 1]));
          if (second > 0) up.Add(NegationOf(*right[second - 1]));
        }
        if (!style_.is_two_way || level >= sum.size()) continue;
        Clause& down = clauses.emplace_back(ClauseOf({NegationOf(*sum[level])}));
        if (first < left.size()) down.Add(*left[first]);
        if (second < right.size()) down.Add(*right[second]);
      }
    }
    return sum;
  }

  const size_t length_;
  const size_t most_;
  const Style style_;
};

// The same by adders, column by column, and clauses that compare the digits with `most`. The
// last `doubled` terms weigh 2. Where a carry would need more than `width` digits, it is forbidden.
struct WrittenAdders {
  WrittenAdders(Variable length, Weight most, bool has_x_lines, Variable doubled = 0,
                size_t width = 64)
      : last(length) {
    Lineral parity;
    for (Variable variable = 1; variable <= length; ++variable) {
      terms.push_back({{variable}, variable % 3 == 0});
      parity.variables.push_back(variable);
    }
    std::vector<Lineral> digits;
    std::vector<Lineral> carries(terms.end() - doubled, terms.end());
    for (std::vector<Lineral> column(terms.begin(), terms.end() - doubled); !column.empty();) {
      const bool has_carry = digits.size() + 1 < width;
      while (column.size() > 1) {
        const auto end = column.begin() + (column.size() > 2 ? 3 : 2);
        const Lineral carry = AddAdder({column.begin(), end}, has_x_lines, has_carry);
        if (has_carry) carries.push_back(carry);
        column.erase(column.begin(), end);
        column.push_back({{last - 1}});
      }
      digits.push_back(column.front());
      column = std::exchange(carries, {});
    }
    Clause matched;
    for (size_t digit = digits.size(); digit-- > 0;) {
      Clause& grown = (most >> digit & 1) != 0 ? matched : clauses.emplace_back(matched);
      grown.Add(NegationOf(digits[digit]));
    }
    // A parity of all terms would fix the last digit.
    parity.variables.pop_back();
    clauses.push_back(ClauseOf({parity}));
  }

  // Returns the carry. The sum is the variable before it.
  Lineral AddAdder(std::vector<Lineral> inputs, bool has_x_lines, bool has_carry) {
    Lineral carry{{last += 2}};
    for (size_t right = 0; right < inputs.size(); ++right) {
      if (has_carry && inputs.size() == 2)
        clauses.push_back(ClauseOf({inputs[right], NegationOf(carry)}));
      for (size_t left = 0; left < right; ++left) {
        clauses.push_back(ClauseOf({NegationOf(inputs[left]), NegationOf(inputs[right])}));
        if (has_carry) clauses.back().Add(carry);
        if (has_carry && inputs.size() == 3)
          clauses.push_back(ClauseOf({inputs[left], inputs[right], NegationOf(carry)}));
      }
    }
    inputs.push_back({{last - 1}, true});
    Lineral sum;
    for (const Lineral& input : inputs) sum = SumOf(sum, input);
    if (has_x_lines) clauses.push_back(ClauseOf({sum}));
    if (!has_x_lines) AddXorAsClauses(inputs, clauses);
    return carry;
  }

  Variable last;
  std::vector<Lineral> terms;
  std::vector<Clause> clauses;
};

// Checks the proof of whatever it finds.
template <typename Written>
std::optional<CountLimit> Recover(const Written& written, Random& random) {
  Formula formula = EmptyFormula(written.last);
  formula.clauses = Shuffled(random, written.clauses);
  ExtendedRun run(formula);
  Context context({});
  context.is_incremental = true;
  context.variables.KeepFirst(written.last);
  context.fresh_variable = run.extension.fresh_variable;
  context.proof.SetWriter(run.writer.get());
  context.proof.TakeIds(run.clauses->size());
  ProblemModel problem;
  problem.AddInput(*run.clauses);
  Simplifier simplifier(context, problem);
  EXPECT_EQ(simplifier.Simplify(), Outcome::kUnknown);
  Ticks ticks = 0;
  const CountLimit* limit = simplifier.UpdateLimit({}, ticks);
  run.ExpectProof(false);
  return limit != nullptr ? std::optional(*limit) : std::nullopt;
}

TEST(UserCounters, AreRecoveredHoweverTheyAreWritten) {
  Random random(1);
  for (const bool is_chain : {false, true}) {
    for (Style style :
         std::vector<Style>{{}, {.is_two_way = true}, {.is_pruned = true}, {.has_copies = true}}) {
      style.is_chain = is_chain;
      for (const size_t most : {1, 2, 7}) {
        SCOPED_TRACE(::testing::Message() << is_chain << style.is_two_way << style.is_pruned
                                          << style.has_copies << " at most " << most);
        const WrittenCounter written(37, most, style);
        const std::optional<CountLimit> limit = Recover(written, random);
        ASSERT_TRUE(limit);
        EXPECT_EQ(limit->most, most);
        EXPECT_THAT(limit->count->terms, ::testing::UnorderedElementsAreArray(written.terms));
      }
    }
  }
}

TEST(UserCounters, AreRecoveredFromAdders) {
  Random random(1);
  for (const bool has_x_lines : {false, true}) {
    for (const Variable length : {31, 36, 100}) {
      for (const Weight most : {1, 5, 7, 10}) {
        SCOPED_TRACE(::testing::Message() << has_x_lines << ": " << most << " of " << length);
        const WrittenAdders written(length, most, has_x_lines);
        const std::optional<CountLimit> limit = Recover(written, random);
        ASSERT_TRUE(limit);
        EXPECT_EQ(limit->most, most);
        EXPECT_THAT(limit->count->terms, ::testing::UnorderedElementsAreArray(written.terms));
      }
    }
  }
}

TEST(UserCounters, AreRecoveredFromAddersWithWeightsOrWithoutTheirLastCarries) {
  Random random(1);
  for (const Variable doubled : {0, 9}) {
    for (const size_t width : {4, 64}) {
      SCOPED_TRACE(::testing::Message() << doubled << " doubled, width " << width);
      const WrittenAdders written(60, 5, /*has_x_lines=*/true, doubled, width);
      const std::optional<CountLimit> limit = Recover(written, random);
      ASSERT_TRUE(limit);
      EXPECT_EQ(limit->most, 5);
      EXPECT_EQ(limit->count->total, 60 + doubled);
      EXPECT_THAT(limit->count->terms, ::testing::UnorderedElementsAreArray(written.terms));
    }
  }
}

// Two terms that share a clause, and each imply many other literals.
TEST(UserCounters, EndALookInVainAtItsBudget) {
  constexpr Variable kImplied = 5000;
  ClauseList clauses;
  clauses.Add(ClauseOf({Lineral{{1, 2, 3}}}));
  clauses.Add(ClauseOf({Lineral{{1}, true}, Lineral{{2}, true}}));
  for (Variable implied = 4; implied < 4 + 2 * kImplied; ++implied) {
    clauses.Add(ClauseOf({Lineral{{1 + implied % 2}, true}, Lineral{{implied}}}));
    clauses.Add(ClauseOf({Lineral{{3}, true}, Lineral{{implied}}}));
  }
  ProblemModel problem;
  problem.AddInput(clauses);
  const Context context({});
  constexpr Ticks kBudget = 10'000'000;
  Interruption interruption(context, kBudget);
  EXPECT_FALSE(FindUserBound(problem, interruption));
  EXPECT_NEAR(static_cast<double>(interruption.spent()), kBudget, kBudget / 2.0);
}

TEST(UserCounters, GiveOnlyWhatFollowsFromDamagedAdders) {
  Random random(2);
  int recovered = 0;
  for (int round = 0; round < 300; ++round) {
    WrittenAdders written(20, 4, round % 2 == 0);
    written.clauses[random.Below(static_cast<uint32_t>(written.clauses.size()))] =
        RandomClause(random, written.last, 3, 1);
    recovered += Recover(written, random) ? 1 : 0;
  }
  EXPECT_GT(recovered, 50);
}

TEST(UserCounters, GiveOnlyWhatFollowsIfAClauseIsMissingOrATermIsFixed) {
  Random random(2);
  int whole = 0;
  for (int round = 0; round < 200; ++round) {
    WrittenCounter written(14, 3, {.is_chain = round % 2 == 0});
    const bool is_damaged = round % 4 < 2;
    if (is_damaged) {
      written.clauses.erase(written.clauses.begin() +
                            random.Below(static_cast<uint32_t>(written.clauses.size()) - 2));
    } else {
      written.clauses.push_back(ClauseOf({RandomLineral(random, 14, 1)}));
    }
    const std::optional<CountLimit> limit = Recover(written, random);
    whole += !is_damaged && limit && limit->count->terms.size() == 14 ? 1 : 0;
  }
  EXPECT_GT(whole, 50);
}

}  // namespace
}  // namespace xnfkit::solver
