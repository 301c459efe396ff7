// A few errors that no check sees and that flip an observable, or that explain a syndrome.
#include "formats/linerals.h"
#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/counters.h"
#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

// Brute force takes about a millisecond on so many.
constexpr size_t kErrorsWithKnownAnswer = 18;

// The errors are the variables from 1. Each sum is to be true.
struct ErrorModel {
  Variable error_count = 0;
  std::vector<Lineral> checks;
  // One of these is to be true, unless there is none.
  std::vector<Lineral> observables;
};

ErrorModel DrawErrorModel(const Arguments& arguments, Random& random) {
  ErrorModel model = {VariableCount(arguments), {}, {}};
  const auto check_count = static_cast<Variable>(arguments.at("checks"));
  model.checks.resize(check_count, Constant(true));
  for (Variable error = 1; error <= model.error_count; ++error) {
    // As at the boundary of a surface code, some errors meet fewer checks.
    const uint64_t degree = arguments.at("degree") - (random.OneIn(5) ? 1 : 0);
    for (const Variable check : RandomVariables(degree, check_count, random)) {
      model.checks[check - 1].variables.push_back(error);
    }
  }
  std::erase(model.checks, Constant(true));
  if (IsOn(arguments, "even")) {
    Lineral& all = model.checks.emplace_back(Constant(true));
    for (Variable error = 1; error <= model.error_count; ++error) all.variables.push_back(error);
  }
  for (uint64_t left = arguments.at("observables"); left > 0; --left) {
    const uint64_t length = random.Between(1, (model.error_count + 1) / 2);
    model.observables.push_back({RandomVariables(length, model.error_count, random), false});
  }
  if (model.observables.empty()) {
    for (Lineral& check : model.checks) check.negated = !random.OneIn(3);
  }
  return model;
}

// As one clause, or as clauses of at most three variables along a chain of partial sums.
void AddParity(Lineral sum, bool as_chain, Instance& instance) {
  if (!as_chain) return instance.clauses.Add(ClauseOf({sum}));
  Lineral link = Literal(sum.variables[0]);
  for (size_t index = 1; index < sum.variables.size(); ++index) {
    link = link ^ Literal(sum.variables[index]);
    if (index + 2 >= sum.variables.size()) continue;
    const Lineral partial = Literal(++instance.variable_count);
    AddXorAsClauses(!(link ^ partial), instance.clauses);
    link = partial;
  }
  link.negated = sum.negated;
  AddXorAsClauses(link, instance.clauses);
}

Instance ParitiesOf(const ErrorModel& model, bool as_chains) {
  Instance instance;
  instance.variable_count = model.error_count;
  instance.x_lines = true;
  for (const Lineral& check : model.checks) AddParity(check, as_chains, instance);
  if (model.observables.size() == 1) AddParity(model.observables[0], as_chains, instance);
  if (model.observables.size() <= 1) return instance;
  std::vector<Lineral> flipped;
  for (const Lineral& observable : model.observables) {
    flipped.push_back(Literal(++instance.variable_count));
    AddParity(!(observable ^ flipped.back()), as_chains, instance);
  }
  instance.clauses.Add(ClauseOf(flipped));
  return instance;
}

// `at_most` is in units of the mean weight.
Bound FewErrors(const std::vector<Weight>& weights, Weight at_most) {
  Bound bound = {{}, weights, 0};
  Weight total = 0;
  for (Variable error = 1; error <= weights.size(); ++error) {
    bound.linerals.AddLiteral(error, true);
    total += weights[error - 1];
  }
  bound.at_least = total - std::min(total, at_most * total / weights.size());
  return bound;
}

// From the errors alone, so that it is known however many variables an encoding adds.
Verdict AnswerUnder(const Bound& bound, const ErrorModel& model) {
  Instance direct;
  direct.clauses = ParitiesOf({model.error_count, model.checks, {}}, false).clauses;
  if (!model.observables.empty()) direct.clauses.Add(ClauseOf(model.observables));
  direct.bounds = {bound};
  return SolveByBruteForce(direct, kErrorsWithKnownAnswer).verdict;
}

absl::StatusOr<Instance> Distance(const Arguments& arguments, Random& random) {
  const ErrorModel model = DrawErrorModel(arguments, random);
  Instance instance = ParitiesOf(model, IsOn(arguments, "chains"));
  std::vector<Weight> weights(model.error_count);
  for (Weight& weight : weights)
    weight = random.Between(1, arguments.at("heaviest")) * arguments.at("scale");
  const Bound bound = FewErrors(weights, arguments.at("errors"));
  if (!IsOn(arguments, "minimize")) {
    instance.bounds = {bound};
    instance.answer = AnswerUnder(bound, model);
    return instance;
  }
  instance.dialect = DrawDialect(random);
  instance.objective = {{}, weights};
  for (const LineralView absent : bound.linerals) {
    instance.objective->clauses.Add(xnfkit::ClauseOf({absent}));
  }
  return instance;
}

absl::StatusOr<Instance> CountedDistance(const Arguments& arguments, Random& random) {
  const uint64_t at_most = arguments.at("errors");
  XNF_RETURN_IF_ERROR(CheckSize(VariableCount(arguments) * (at_most + 2), 6 * (at_most + 2)));
  const ErrorModel model = DrawErrorModel(arguments, random);
  Instance instance = ParitiesOf(model, IsOn(arguments, "chains"));
  instance.answer =
      AnswerUnder(FewErrors(std::vector<Weight>(model.error_count, 1), at_most), model);
  std::vector<Lineral> errors;
  for (Variable error = 1; error <= model.error_count; ++error) errors.push_back(Literal(error));
  if (IsOn(arguments, "shuffled")) random.Shuffle(errors);
  AddCounter(errors, at_most,
             IsOn(arguments, "totalizer") ? CounterShape::kTotalizer : CounterShape::kSequential,
             IsOn(arguments, "both-ways"), instance);
  if (IsOn(arguments, "shuffled")) ShuffleClauses(instance.clauses, random);
  instance.has_counter = true;
  return instance;
}

std::vector<Parameter> ErrorParametersAnd(const std::vector<Parameter>& more) {
  std::vector<Parameter> parameters = {
      {"variables", 30, 1, 10'000, "Number of possible errors"},
      {"checks", 20, 1, 10'000, "Number of parity checks"},
      {"degree", 3, 1, 100, "Checks that see an error"},
      {"observables", 2, 0, 100, "One of so many must flip; with none, the syndrome is random"},
      {"errors", 4, 0, 10'000, "Most errors that may happen"},
      {"even", 0, 0, 1, "Add a check that sees every error"},
      {"chains", 0, 0, 1, "Write parities as chains of clauses, not as x lines"}};
  parameters.insert(parameters.end(), more.begin(), more.end());
  return parameters;
}

}  // namespace

std::vector<Family> DistanceFamilies() {
  return {{"distance", "Parities under a bound or an objective, as for a code's distance",
           ErrorParametersAnd({{"heaviest", 1, 1, 1'000'000'000, "Largest weight of an error"},
                               {"scale", 1, 1, 1000, "Multiplies every weight"},
                               {"minimize", 0, 0, 1, "Write WCNF, with no bound"}}),
           Distance},
          {"counter", "The same parities, with the bound as the clauses of a counter",
           ErrorParametersAnd({{"totalizer", 0, 0, 1, "In place of a sequential counter"},
                               {"both-ways", 0, 0, 1, "Make the counter's variables exact"},
                               {"shuffled", 0, 0, 1, "Shuffle its inputs, and all clauses"}}),
           CountedDistance}};
}

}  // namespace xnfkit::fuzz
