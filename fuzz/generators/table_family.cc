// A random circuit of small tables and XORs, some of whose signals are given. Its tables are
// written in several ways, some twice, and a few lack a clause.
#include <algorithm>
#include <numeric>
#include <utility>

#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

class TableCircuit {
 public:
  TableCircuit(Variable input_count, Random& random)
      : random_(random), values_(RandomAssignment(input_count, random)) {}

  Variable variable_count() const { return static_cast<Variable>(values_.size() - 1); }
  ClauseList TakeClauses() { return std::move(clauses_); }

  void AddSum() {
    const Lineral sum = Signal(random_.Between(1, 4));
    clauses_.Add(ClauseOf({!(sum ^ Define(Holds(sum, values_)))}));
  }

  void AddTable(uint64_t max_inputs) {
    std::vector<Lineral> inputs(random_.Between(2, max_inputs));
    for (Lineral& input : inputs) input = Signal(random_.OneIn(8) ? 2 : 1);
    std::vector<uint64_t> table(size_t{1} << inputs.size());
    std::iota(table.begin(), table.end(), 0);
    random_.Shuffle(table);
    const uint64_t output_count = random_.Between(1, std::min<uint64_t>(inputs.size(), 4));
    if (random_.OneIn(4))
      std::ranges::replace_if(
          table, [](uint64_t row) { return row != 1; }, 0);
    do {
      Write(inputs, table, output_count);
    } while (random_.OneIn(4));
  }

  // Mostly of the later signals. A wrong value usually leaves no model.
  void Reveal(bool wrong) {
    Lineral signal = Signal(random_.Between(1, 3));
    signal.negated ^= Holds(signal, values_) == wrong;
    clauses_.Add(random_.OneIn(4) ? ClauseOf({signal, Signal(1)}) : ClauseOf({signal}));
  }

 private:
  Lineral Signal(uint64_t terms) {
    Lineral sum = Constant(random_.Coin());
    for (; terms > 0; --terms) {
      const uint64_t reach = random_.Between(1, variable_count());
      sum = sum ^ Literal(static_cast<Variable>(variable_count() - random_.Below(reach)));
    }
    return sum;
  }

  Lineral Define(bool value) {
    const bool negated = random_.Coin();
    values_.push_back(value != negated);
    return Literal(variable_count(), negated);
  }

  // With clauses for one output at a time, or for all together.
  void Write(const std::vector<Lineral>& inputs, const std::vector<uint64_t>& table,
             uint64_t output_count) {
    size_t run = 0;
    for (size_t place = 0; place < inputs.size(); ++place)
      run |= size_t{Holds(inputs[place], values_)} << place;
    const uint64_t width = random_.Coin() ? 1 : output_count;
    for (uint64_t first = 0; first < output_count; first += width) {
      std::vector<Lineral> terms = inputs;
      for (uint64_t output = first; output < first + width; ++output)
        terms.push_back(Define((table[run] >> output & 1) != 0));
      std::vector<bool> is_wrong(size_t{1} << terms.size());
      for (size_t point = 0; point < is_wrong.size(); ++point)
        is_wrong[point] =
            point / table.size() != (table[point % table.size()] >> first) % (size_t{1} << width);
      Exclude(terms, is_wrong);
    }
  }

  // A clause may leave out the terms that do not matter, in a random order.
  void Exclude(const std::vector<Lineral>& terms, const std::vector<bool>& is_wrong) {
    const bool widens = !random_.OneIn(3);
    std::vector<bool> is_covered(is_wrong.size());
    if (random_.OneIn(30)) is_covered[random_.Below(is_covered.size())] = true;
    std::vector<size_t> order(terms.size());
    std::iota(order.begin(), order.end(), 0);
    for (size_t start = 0; start < is_wrong.size(); ++start) {
      if (!is_wrong[start] || is_covered[start]) continue;
      random_.Shuffle(order);
      std::vector<size_t> cube = {start};
      Clause clause;
      for (const size_t term : order) {
        const size_t bit = size_t{1} << term;
        if (widens &&
            std::ranges::all_of(cube, [&](size_t point) { return is_wrong[point ^ bit]; })) {
          for (size_t index = cube.size(); index-- > 0;) cube.push_back(cube[index] ^ bit);
        } else {
          clause.Add((start & bit) != 0 ? !terms[term] : terms[term]);
        }
      }
      for (const size_t point : cube) is_covered[point] = true;
      clauses_.Add(clause);
    }
  }

  Random& random_;
  // Of one run.
  Assignment values_;
  ClauseList clauses_;
};

absl::StatusOr<Instance> Tables(const Arguments& arguments, Random& random) {
  const auto inputs = static_cast<Variable>(arguments.at("inputs"));
  TableCircuit circuit(inputs, random);
  for (uint64_t gate = 0; gate < arguments.at("gates"); ++gate) {
    if (random.OneIn(3)) {
      circuit.AddSum();
    } else {
      circuit.AddTable(arguments.at("width"));
    }
  }
  const bool is_planted = IsOn(arguments, "planted");
  for (uint64_t count = random.Between(inputs / 2, 2 * uint64_t{inputs}); count > 0; --count)
    circuit.Reveal(!is_planted && random.Coin());
  Instance instance{.variable_count = circuit.variable_count(),
                    .clauses = circuit.TakeClauses(),
                    .answer = is_planted ? Verdict::kSatisfiable : Verdict::kUnknown};
  ShuffleClauses(instance.clauses, random);
  return instance;
}

}  // namespace

std::vector<Family> TableFamilies() {
  return {{"tables",
           "A circuit of small tables and XORs, written in several ways, with some signals given",
           {{"inputs", 10, 1, 1000, "Inputs of the circuit"},
            {"gates", 40, 0, 10'000, "Number of tables and XORs"},
            {"width", 4, 2, 6, "Most inputs of a table"},
            {"planted", 0, 0, 1, "Give the signals of one run, which makes it satisfiable"}},
           Tables}};
}

}  // namespace xnfkit::fuzz
