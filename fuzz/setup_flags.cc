#include "fuzz/setup_flags.h"

namespace xnfkit::fuzz {
namespace {

absl::Status FindToolsFor(const SolverUnderTest& solver, Setup& setup) {
  const bool hinted = solver.proof_kind() == ProofKind::kHinted;
  if (solver.proof_kind() != ProofKind::kNone || solver.is_xnf_solve()) {
    XNF_ASSIGN_OR_RETURN(setup.checker, FindTool("xnf-check"));
  }
  if (hinted || solver.encoding() != Encoding::kXnf) {
    XNF_ASSIGN_OR_RETURN(setup.trimmer, FindTool("xnf-trim"));
  }
  return absl::OkStatus();
}

}  // namespace

SetupFlags::SetupFlags(CommandLine& command_line) {
  command_line.AddOption(
      "--solver", "COMMAND", &solvers_,
      "A solver to test; repeat it to compare several. A preset (xnf-solve, the default, kissat, "
      "cadical, cryptominisat, minisat), or a command with one of {formula}, {cnf}, {cnf-xor} and "
      "{2xnf}, and optionally {proof}, {drat}, {model} and {options}");
  command_line.AddOption("--timeout", "SECONDS", &timeout_,
                         "A process that runs longer has hung (default 10; 0 is no limit)");
  command_line.AddFlag("--cake-lpr", &cake_lpr_, "Also give each LRAT translation to cake_lpr");
}

absl::StatusOr<Setup> SetupFlags::Resolve() const {
  Setup setup;
  setup.timeout = timeout_;
  for (const std::string& text :
       solvers_.empty() ? std::vector<std::string>{"xnf-solve"} : solvers_) {
    XNF_ASSIGN_OR_RETURN(SolverUnderTest solver, SolverUnderTest::Parse(text));
    XNF_RETURN_IF_ERROR(FindToolsFor(solver, setup));
    setup.solvers.push_back(std::move(solver));
  }
  setup.verifier = FindTool("xnf-verify").value_or("");
  if (cake_lpr_) {
    setup.cake_lpr = FindOnPath("cake_lpr").value_or("");
    if (setup.cake_lpr.empty()) return absl::NotFoundError("cake_lpr is not on PATH");
  }
  return setup;
}

void AddCaseFlags(CommandLine& command_line, CaseSettings& settings) {
  command_line.AddOption("--out", "DIR", &settings.folder,
                         "Where findings are written (default xnf-fuzz-out)");
  command_line.AddOption("--shrink-time", "SECONDS", &settings.shrink_seconds,
                         "Time to spend on shrinking a finding (default 60)");
}

}  // namespace xnfkit::fuzz
