#include <array>
#include <map>
#include <vector>

#include "solver/simplify/simplifier.h"
#include "tests/solver/techniques/circuits.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver {
namespace {

constexpr TableStyle kStyles[] = {TableStyle::kRows, TableStyle::kCovers, TableStyle::kJointRows,
                                  TableStyle::kJointCover};
// That of the cipher PRESENT.
const std::vector<uint32_t> kBox = {12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2};

// The values of each output, by its variable, in the gates that read just the variables 1 to
// `count`.
std::map<Variable, std::vector<bool>> FunctionsOf(const ClauseList& clauses, Variable count,
                                                  Options options = {}) {
  options.drop_unread_gates = false;
  SimplifiedProblem simplified(clauses, options);
  Ticks ticks = 0;
  const Gates& gates = *simplified.simplifier.UpdateGates(ticks);
  std::map<Variable, std::vector<bool>> functions;
  for (const Gate& gate : gates.list) {
    if (gate.kind != Gate::Kind::kTable || AtomOf(std::ranges::max(gate.inputs)) > count) continue;
    for (size_t output = 0; output < gate.outputs.size(); ++output) {
      std::vector<bool>& values = functions[AtomOf(gate.outputs[output])];
      for (uint32_t point = 0; point < 1U << count; ++point) {
        size_t index = 0;
        for (size_t input = 0; input < gate.inputs.size(); ++input)
          index |= size_t{point >> (AtomOf(gate.inputs[input]) - 1) & 1} << input;
        values.push_back(gate.tables[output][index]);
      }
    }
  }
  return functions;
}

void ExpectTableIsFound(const std::vector<uint32_t>& table, Variable inputs, Variable outputs,
                        TableStyle style, Random& random) {
  std::vector<Clause> clauses;
  AddTable(VariablesFrom(1, inputs), VariablesFrom(inputs + 1, outputs), table, style, random,
           clauses);
  const auto functions = FunctionsOf(Shuffled(random, clauses), inputs, {.recover_xors = false});
  ASSERT_EQ(functions.size(), outputs) << static_cast<int>(style);
  for (const auto& [variable, values] : functions) {
    for (size_t point = 0; point < table.size(); ++point)
      ASSERT_EQ(values.at(point), (table[point] >> (variable - inputs - 1) & 1) != 0);
  }
}

TEST(Gates, IncludeSmallTablesHoweverTheyAreWritten) {
  Random random(1);
  for (int round = 0; round < 10; ++round) {
    for (const TableStyle style : kStyles) {
      ExpectTableIsFound({0, 0, 0, 1, 0, 1, 1, 1}, 3, 1, style, random);
      ExpectTableIsFound({0, 0, 1, 0, 0, 1, 1, 1}, 3, 1, style, random);
      ExpectTableIsFound(kBox, 4, 4, style, random);
      ExpectTableIsFound(RandomPermutation(5, random), 5, 5, style, random);
    }
  }
  ExpectTableIsFound(RandomPermutation(8, random), 8, 8, TableStyle::kCovers, random);
}

TEST(Gates, IncludeATableWhoseInputsAreRelated) {
  Random random(2);
  std::vector<Clause> clauses = {testing::ParseClause("1+2"), testing::ParseClause("2+3+4")};
  AddTable(VariablesFrom(1, 6), VariablesFrom(7, 6), RandomPermutation(6, random),
           TableStyle::kCovers, random, clauses);
  EXPECT_EQ(FunctionsOf(Shuffled(random, clauses), 6).size(), 6);
}

TEST(Gates, DoNotIncludeATableWithAGapAndCanBeSwitchedOff) {
  Random random(3);
  std::vector<Clause> clauses;
  AddTable(VariablesFrom(1, 4), {{{5}}}, kBox, TableStyle::kRows, random, clauses);
  EXPECT_EQ(FunctionsOf(Shuffled(random, clauses), 4, {.recover_xors = false}).size(), 1);
  EXPECT_EQ(FunctionsOf(Shuffled(random, clauses), 4, {.recover_xors = false, .find_tables = false})
                .size(),
            0);
  clauses.pop_back();
  EXPECT_EQ(FunctionsOf(Shuffled(random, clauses), 4, {.recover_xors = false}).size(), 0);
}

TEST(Congruence, MergesTablesThatAreWrittenDifferently) {
  Random random(4);
  for (const TableStyle first : kStyles) {
    for (const TableStyle second : kStyles) {
      std::vector<Clause> clauses;
      std::array<std::vector<Lineral>, 2> wires = {VariablesFrom(1, 4), VariablesFrom(1, 4)};
      Variable last = 4;
      for (int layer = 0; layer < 6; ++layer) {
        for (size_t copy = 0; copy < 2; ++copy) {
          std::vector<Lineral> inputs = VariablesFrom(last + 1, 4);
          std::vector<Lineral> outputs = VariablesFrom(last + 5, 4);
          last += 8;
          Shuffle(random, outputs);
          for (size_t bit = 0; bit < 4; ++bit) {
            outputs[bit].negated = random.Flip();
            clauses.push_back(ClauseOf({SumOf(inputs[bit], wires[copy][bit])}));
          }
          AddTable(inputs, outputs, kBox, copy == 0 ? first : second, random, clauses);
          wires[copy] = outputs;
        }
      }
      clauses.push_back(
          ClauseOf({SumOf(wires[0][1], wires[1][1]), SumOf(wires[0][2], wires[1][2])}));
      const Solved solved = SolveAndCheck(Shuffled(random, clauses), last, {.recover_xors = false});
      EXPECT_EQ(solved.outcome, Outcome::kUnsatisfiable);
      EXPECT_EQ(solved.statistics.conflicts + solved.statistics.enumerator_cases, 0);
      EXPECT_GE(solved.statistics.merged_gates, 22);
    }
  }
}

TEST(Congruence, MergesAProductInCnfWithItsTwinsInXnfAndAsATableAndDropsTheirClauses) {
  const Formula formula = testing::ParseFormula(
      "p xnf 6 10\n1 -3 0\n2 -3 0\n-1 -2 3 0\n2 -4 0\n-2 -1+4 0\n"
      "1 2 -5 0\n1 -2 -5 0\n-1 2 -5 0\n-1 -2 5 0\n3 4 5 6 0\n");
  SimplifiedProblem simplified(formula.clauses, {.recover_xors = false});
  EXPECT_EQ(simplified.context.statistics.merged_gates, 2);
  EXPECT_EQ(simplified.problem.clause_count(), 4);
  EXPECT_EQ(SolveAndCheck(formula.clauses, 6).outcome, Outcome::kSatisfiable);
}

TEST(UnreadGates, AreTakenOutRestoredInTheModelAndPutBackForAnAssumption) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestCircuit circuit(5, random);
    circuit.AddRandomGates(12, /*has_sums=*/false);
    circuit.Require(RandomClause(random, 8, 3, 1));
    Solver solver({}, std::make_shared<ClauseList>(circuit.Clauses()));
    const auto expected = [&circuit](Outcome otherwise) {
      return circuit.model_count() > 0 ? Outcome::kSatisfiable : otherwise;
    };
    ASSERT_EQ(solver.Solve().value(), expected(Outcome::kUnsatisfiable));
    if (circuit.model_count() == 0) continue;
    EXPECT_GT(solver.statistics().unread_gates, 0);
    const Lineral other{{circuit.last()}, solver.Value(circuit.last())};
    circuit.Require(ClauseOf({other}));
    if (seed % 2 == 0) {
      EXPECT_EQ(solver.Solve({&other, 1}).value(), expected(Outcome::kAssumptionsFail));
    } else {
      ASSERT_TRUE(solver.AddClause(ClauseOf({other})).ok());
      EXPECT_EQ(solver.Solve().value(), expected(Outcome::kUnsatisfiable));
    }
  }
}

}  // namespace
}  // namespace xnfkit::solver
