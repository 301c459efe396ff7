#include "fuzz/incremental/session.h"

#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "fuzz/driver/option_table.h"
#include "fuzz/generators/draw.h"
#include "solver/core/options.h"

namespace xnfkit::fuzz {
namespace {

OptionTable SolverOptions() {
  std::string listing;
  for (const solver::OptionInfo& row : solver::OptionTable()) {
    absl::StrAppend(&listing,
                    absl::StrJoin({row.name, row.kind, row.default_value, row.min, row.max}, "\t"),
                    "\n");
  }
  return OptionTable::Parse(listing).value();
}

// From "--name=value", "--name" or "--no-name".
Call OptionCall(const std::string& argument) {
  if (argument.starts_with("--no-")) return {Call::Kind::kSetOption, argument.substr(5), "false"};
  const std::pair<std::string, std::string> parts = absl::StrSplit(argument.substr(2), '=');
  return {Call::Kind::kSetOption, parts.first, parts.second.empty() ? "true" : parts.second};
}

// They may be constant, depend on one another, or name variables that no clause has.
std::vector<Lineral> DrawAssumptions(Variable variable_count, Random& random) {
  std::vector<Lineral> assumptions;
  for (uint64_t left = random.Below(5); left > 0; --left) {
    const auto terms = random.Pick<uint64_t>({1, 1, 1, 1, 1, 2, 2, 3, 3, 6, 0});
    Lineral assumption = RandomSparseLineral(terms, variable_count + 1, random);
    if (!assumptions.empty() && random.OneIn(5))
      assumption = Constant(assumption.negated) ^ assumptions.front() ^ random.Pick(assumptions);
    assumptions.push_back(assumption);
  }
  return assumptions;
}

// Enough overlapping sums to fail together. Each is reduced by those before it and by what they
// imply, so a failure depends on assumptions that its own expansion does not show.
std::vector<Lineral> DrawEntangledAssumptions(Variable variable_count, Random& random) {
  std::vector<Lineral> assumptions(random.Between(3, variable_count + 3));
  for (Lineral& assumption : assumptions)
    assumption = RandomSparseLineral(random.Between(1, 3), variable_count, random);
  return assumptions;
}

std::vector<int32_t> DrawVariables(uint64_t most, Variable variable_count, Random& random) {
  const std::vector<Variable> drawn =
      RandomVariables(random.Between(0, most), variable_count, random);
  std::vector<int32_t> variables(drawn.begin(), drawn.end());
  random.Shuffle(variables);
  return variables;
}

void AddSolveCalls(Session& session, Variable variable_count, Random& random) {
  Call call{.certifies = random.OneIn(session.proof == Session::Proof::kRecorded ? 2 : 12)};
  call.linerals = random.OneIn(3) ? DrawEntangledAssumptions(variable_count + 1, random)
                                  : DrawAssumptions(variable_count, random);
  // As in a search tree, the call may share the first assumptions of the one before.
  if (const Call& last = session.calls.back(); last.kind == Call::Kind::kSolve && random.Coin()) {
    const auto shared = static_cast<ptrdiff_t>(random.Between(0, last.linerals.size()));
    call.linerals.insert(call.linerals.begin(), last.linerals.begin(),
                         last.linerals.begin() + shared);
  }
  while (random.OneIn(4)) {
    session.calls.push_back(call);
    session.calls.back().conflict_limit = random.Below(4);
  }
  if (!random.OneIn(8)) session.calls.push_back(call);
}

void AddQuestions(Session& session, Variable variable_count, Random& random) {
  constexpr uint64_t kMaxProjected = 9;
  if (random.OneIn(12)) {
    session.calls.push_back(
        {.kind = Call::Kind::kSetOrder, .variables = DrawVariables(4, variable_count + 1, random)});
  }
  if (random.OneIn(10)) {
    Call& call = session.calls.emplace_back(Call{.kind = Call::Kind::kList});
    call.variables = DrawVariables(kMaxProjected, variable_count + 2, random);
    if (random.OneIn(3)) call.linerals = DrawAssumptions(variable_count, random);
    if (random.OneIn(4)) call.conflict_limit = 1;
    call.certifies = random.Coin();
  }
  do {
    AddSolveCalls(session, variable_count, random);
  } while (random.OneIn(3));
}

// The linerals and weights are often those of an earlier call, whose counter is then reused.
Call DrawSum(Call::Kind kind, const Session& session, Variable variable_count, Random& random) {
  std::vector<const Call*> earlier;
  for (const Call& call : session.calls) {
    if (call.kind == Call::Kind::kAddAtMost || call.kind == Call::Kind::kAddAtLeast ||
        call.kind == Call::Kind::kMinimize) {
      earlier.push_back(&call);
    }
  }
  if (!earlier.empty() && random.Coin()) {
    const Call& twin = *random.Pick(earlier);
    return {.kind = kind, .linerals = twin.linerals, .weights = twin.weights};
  }
  Call call = {.kind = kind};
  const auto longest = random.Pick<uint64_t>({1, 1, 3});
  const auto heaviest = random.Pick<Weight>({0, 0, 3, 50, Weight{1} << 56});
  for (uint64_t left = random.Between(0, variable_count + 3); left > 0; --left) {
    const uint64_t terms = random.OneIn(20) ? 0 : random.Between(1, longest);
    call.linerals.push_back(RandomSparseLineral(terms, variable_count, random));
    if (heaviest > 0) call.weights.push_back(random.Between(0, heaviest));
  }
  return call;
}

// A bound that holds for good is mostly loose, so that later calls still have models.
void AddWeightedBound(Session& session, Variable variable_count, bool may_solve, Random& random) {
  const bool is_at_most = random.Coin();
  Call bound = DrawSum(is_at_most ? Call::Kind::kAddAtMost : Call::Kind::kAddAtLeast, session,
                       variable_count, random);
  const Weight total = bound.weights.empty()
                           ? bound.linerals.size()
                           : std::reduce(bound.weights.begin(), bound.weights.end());
  const bool is_assumed = random.Coin();
  const Weight demand = random.Between(0, is_assumed || random.OneIn(4) ? total : total * 2 / 3);
  bound.number = is_at_most ? total - demand : demand + (random.OneIn(20) ? 1 : 0);
  if (is_assumed) {
    const uint64_t selector = random.Between(variable_count, variable_count + 2);
    bound.conditions = {Literal(static_cast<Variable>(selector), random.OneIn(4))};
  }
  session.calls.push_back(bound);
  if (is_assumed && may_solve) {
    session.calls.push_back({.linerals = bound.conditions, .certifies = random.OneIn(3)});
  }
}

void AddWeightedQuestions(Session& session, Variable variable_count, Random& random) {
  if (random.OneIn(4)) {
    Call preference = {.kind = Call::Kind::kPrefer,
                       .variables = DrawVariables(6, variable_count + 1, random)};
    for (int32_t& literal : preference.variables) literal = random.Coin() ? literal : -literal;
    session.calls.push_back(preference);
  }
  if (random.Coin()) AddWeightedBound(session, variable_count, /*may_solve=*/true, random);
  while (random.Coin()) {
    Call call = DrawSum(Call::Kind::kMinimize, session, variable_count, random);
    if (random.OneIn(3)) call.conditions = DrawAssumptions(variable_count, random);
    if (random.OneIn(5)) call.conflict_limit = random.Below(6);
    call.certifies = random.OneIn(3);
    session.calls.push_back(call);
  }
}

std::string BracedList(const std::vector<Lineral>& linerals) {
  const auto braced = [](std::string* text, const Lineral& lineral) {
    absl::StrAppend(text, "{", absl::StrJoin(LiteralsOf(lineral), ", "), "}");
  };
  return absl::StrCat("{", absl::StrJoin(linerals, ", ", braced), "}");
}

}  // namespace

Session DrawSession(Random& random) {
  using Proof = Session::Proof;
  static const OptionTable table = SolverOptions();
  Session session;
  session.proof = random.Pick({Proof::kNone, Proof::kNone, Proof::kNone, Proof::kAttached,
                               Proof::kRecorded, Proof::kRecorded, Proof::kRecorded});
  session.listens = random.OneIn(3);
  for (const std::string& argument : table.Draw(random)) {
    session.calls.push_back(OptionCall(argument));
  }
  session.calls.push_back(OptionCall(absl::StrCat("--seed=", random.Below(1000))));
  if (random.OneIn(5)) session.calls.push_back(OptionCall("--plain"));
  const bool is_attached = session.proof == Proof::kAttached;
  if (!is_attached && random.OneIn(10))
    session.calls.push_back({.kind = Call::Kind::kSetThreads, .number = random.Between(2, 3)});

  DrawSettings settings;
  settings.size = 70;
  settings.families = {"mixed", "dense", "sparse", "cnf", "cnf-xor", "tseitin", "matching"};
  settings.max_variables = kSessionVariables - 2;
  const Instance instance = DrawInstance(settings, random).value().instance;
  const Variable variable_count = instance.variable_count;
  const uint64_t rarity = instance.clauses.size() / random.Between(1, 8) + 1;
  const bool has_weights = random.OneIn(3);
  if (random.OneIn(has_weights ? 3 : 10)) session.calls.push_back(OptionCall("--extended"));
  for (std::vector<Lineral>& clause : Editable(instance.clauses)) {
    if (has_weights && random.OneIn(2 * rarity)) {
      if (is_attached) {
        AddWeightedBound(session, variable_count, /*may_solve=*/false, random);
      } else {
        AddWeightedQuestions(session, variable_count, random);
      }
    }
    if (!is_attached && random.OneIn(rarity)) AddQuestions(session, variable_count, random);
    if (random.OneIn(8 * instance.clauses.size())) {
      session.calls.push_back({.kind = Call::Kind::kAddAtMost,
                               .linerals = DrawEntangledAssumptions(variable_count / 2 + 1, random),
                               .number = random.Below(6)});
    }
    session.calls.push_back({.kind = Call::Kind::kAddClause, .linerals = std::move(clause)});
  }
  for (uint64_t left = random.Below(4); left > 0; --left)
    AddQuestions(session, variable_count, random);
  session.calls.push_back({.certifies = session.proof == Proof::kRecorded});
  return session;
}

std::vector<int32_t> LiteralsOf(const Lineral& lineral) {
  if (lineral == Constant(true)) return {1, -1};
  std::vector<int32_t> literals(lineral.variables.begin(), lineral.variables.end());
  if (lineral.negated) literals.front() = -literals.front();
  return literals;
}

std::string ProgramOf(const Session& session) {
  std::string text = "xnfkit::Solver solver;";
  const auto add = [&text](const auto&... parts) {
    absl::StrAppend(&text, "\nsolver.", parts..., ";");
  };
  if (session.proof == Session::Proof::kAttached) add(R"(AttachProof("trace", "formula.xnf"))");
  if (session.proof == Session::Proof::kRecorded) add("RecordProof()");
  std::optional<uint64_t> limit;
  for (const Call& call : session.calls) {
    const std::string linerals = BracedList(call.linerals);
    const std::string variables = absl::StrCat("{", absl::StrJoin(call.variables, ", "), "}");
    const std::string weights = absl::StrCat("{", absl::StrJoin(call.weights, ", "), "}");
    const std::string conditions = BracedList(call.conditions);
    if ((call.kind == Call::Kind::kSolve || call.kind == Call::Kind::kList ||
         call.kind == Call::Kind::kMinimize) &&
        std::exchange(limit, call.conflict_limit) != call.conflict_limit) {
      add("SetConflictLimit(", limit ? absl::StrCat(*limit) : "std::nullopt", ")");
    }
    switch (call.kind) {
      case Call::Kind::kSetOption:
        add("SetOption(\"", call.option_name, "\", \"", call.option_value, "\")");
        break;
      case Call::Kind::kSetThreads:
        add("SetThreads(", call.number, ")");
        break;
      case Call::Kind::kSetOrder:
        add("SetBranchingOrder(", variables, ")");
        break;
      case Call::Kind::kAddClause:
        add("AddClause(", linerals, ")");
        break;
      case Call::Kind::kPrefer:
        add("Prefer(", variables, ")");
        break;
      case Call::Kind::kAddAtMost:
      case Call::Kind::kAddAtLeast:
        add(call.kind == Call::Kind::kAddAtMost ? "AddSumAtMost(" : "AddSumAtLeast(", linerals,
            ", ", call.number, ", ", weights,
            call.conditions.empty() ? "" : absl::StrCat(", ", LiteralsOf(call.conditions[0])[0]),
            ")");
        break;
      case Call::Kind::kMinimize:
        add("Minimize(", linerals, ", ", weights, ", ", conditions, ")");
        break;
      case Call::Kind::kSolve:
        add("Solve(", linerals, ")");
        break;
      case Call::Kind::kList:
        add("List({std::vector<int32_t>", variables, ", ", linerals, "})");
        break;
    }
    if (call.certifies) text += "  // with a certificate";
  }
  return text;
}

}  // namespace xnfkit::fuzz
