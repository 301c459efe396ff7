#include "solver/cubes/cube_folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <numeric>
#include <system_error>
#include <utility>

#include "common/descriptor.h"
#include "common/output.h"
#include "common/text.h"
#include "formats/formula_writer.h"
#include "solver/core/linerals.h"
#include "solver/cubes/stored_system.h"

namespace xnfkit::solver {
namespace {

namespace fs = std::filesystem;

absl::Status SaveFormula(const std::string& path, std::string_view comment,
                         const Formula& formula) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output, Output::Open(path, {.atomic = true}));
  WriteComment(*output, comment);
  WriteFormula(*output, formula);
  return output->Close();
}

// A split that was cut short leaves its copy of the formula, then perhaps the files of a system,
// and perhaps a temporary file.
bool IsLeftOverFromSplit(const fs::path& file, const LoadedProblem& problem) {
  const std::string name = file.filename();
  if (name.starts_with(".")) return true;
  const bool is_of_system =
      problem.source != nullptr && (name == kSystemFile || name == kEncodingFile);
  if (name != "formula.xnf" && !is_of_system) return false;
  const absl::StatusOr<Formula> copy =
      ReadFormulaFile(file.parent_path() / "formula.xnf", {.takes_weights = true});
  return copy.ok() && copy->summary.fingerprint == problem.formula.summary.fingerprint;
}

}  // namespace

absl::Status MakeFolder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  return error ? IoError(path, "create", error.value()) : absl::OkStatus();
}

CubeFolder::CubeFolder(std::string path, Formula formula)
    : path_(std::move(path)),
      results_path_(path_),
      summary_(std::move(formula.summary)),
      clauses_(std::make_shared<const ClauseList>(std::move(formula.clauses))),
      bounds_(std::move(formula.bounds)),
      objective_(std::move(formula.objective)) {
  std::error_code error;
  is_extended_ = summary_.has_weights || fs::exists(Concat(path_, "/", kExtendedFile), error);
}

bool CubeFolder::Exists(const std::string& path) {
  std::error_code error;
  return fs::exists(path + "/manifest.xnf", error);
}

absl::StatusOr<CubeFolder> CubeFolder::Open(const std::string& path) {
  if (!Exists(path)) {
    return MalformedError(path, "not a folder of cubes; 'xnf-cubes split' makes one");
  }
  XNF_ASSIGN_OR_RETURN(Formula formula, ReadFormulaFile(path + "/formula.xnf",
                                                        {.strict = true, .takes_weights = true}));
  CubeFolder folder(path, std::move(formula));
  XNF_ASSIGN_OR_RETURN(const Formula manifest,
                       ReadFormulaFile(folder.ManifestPath(), {.strict = true}));
  if (manifest.summary.max_variable > folder.last_shared_variable()) {
    return MalformedError(folder.ManifestPath(), "a cube has a variable that the formula lacks");
  }
  for (size_t index = 0; index < manifest.clauses.size(); ++index) {
    Cube& cube = folder.cubes_.emplace_back();
    for (LineralView lineral : manifest.clauses[index]) cube.push_back(CopyOf(NegationOf(lineral)));
  }
  CubeTree tree(nullptr);
  XNF_RETURN_IF_ERROR(folder.Plant(tree).status());
  return folder;
}

absl::StatusOr<CubeFolder> CubeFolder::Create(const std::string& path, LoadedProblem problem,
                                              bool is_extended) {
  XNF_RETURN_IF_ERROR(MakeFolder(path));
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(path, error)) {
    if (!IsLeftOverFromSplit(entry.path(), problem)) {
      return MalformedError(path, "the folder is not empty, and has no manifest");
    }
  }
  if (error) return IoError(path, "list", error.value());
  // The file may be the user's own, with its comments.
  if (const std::string copy = path + "/formula.xnf"; !fs::exists(copy, error)) {
    XNF_RETURN_IF_ERROR(
        SaveFormula(copy, "The formula that manifest.xnf splits.", problem.formula));
  }
  XNF_RETURN_IF_ERROR(StoreSystem(path, problem));
  CubeFolder folder(path, std::move(problem.formula));
  folder.is_extended_ |= is_extended;
  folder.cubes_.emplace_back();
  return folder;
}

absl::Status CubeFolder::MakeExtended() {
  is_extended_ = true;
  const std::string path = Concat(path_, "/", kExtendedFile);
  if (std::error_code error; summary_.has_weights || fs::exists(path, error))
    return absl::OkStatus();
  XNF_ASSIGN_OR_RETURN(const auto mark, Output::Open(path, {.atomic = true}));
  mark->Write("The pieces in this folder may have extended steps.\n");
  return mark->Close();
}

absl::StatusOr<Extension> CubeFolder::NewExtension() const {
  Formula formula{.summary = summary_, .clauses = {}, .bounds = bounds_, .objective = objective_};
  // A cube may mention any of the shared variables.
  const Lineral last_shared{.variables = {last_shared_variable()}};
  return TakeExtension(formula, std::span(&last_shared, 1), is_extended_);
}

std::string CubeFolder::PiecePath(CubeNumber number) const {
  return Concat(PieceFolder(), "/", number, ".piece");
}

std::string CubeFolder::RecordPath(CubeNumber number) const {
  return Concat(RecordFolder(), "/", number, ".record");
}

absl::Status CubeFolder::CheckNumber(CubeNumber number) const {
  if (number >= 1 && number <= cube_count()) return absl::OkStatus();
  return MalformedError(path_, Concat("no cube ", number, "; they run from 1 to ", cube_count()));
}

FormulaFingerprint CubeFolder::FingerprintOf(CubeNumber number) const {
  FormulaFingerprint fingerprint = summary_.fingerprint;
  fingerprint.Add(NegationOf(cube(number)));
  return fingerprint;
}

CubeNumber CubeFolder::Split(CubeNumber number, const Lineral& lineral) {
  Cube other = cube(number);
  other.push_back(CopyOf(NegationOf(lineral)));
  cubes_[number - 1].push_back(lineral);
  cubes_.push_back(std::move(other));
  return cube_count();
}

absl::Status CubeFolder::SaveManifest() const {
  Formula negations;
  negations.summary.variable_count = summary_.variable_count;
  for (const Cube& cube : cubes_) negations.clauses.Add(NegationOf(cube));
  XNF_RETURN_IF_ERROR(
      SaveFormula(ManifestPath(), "Clause I is the negation of cube I.", negations));
  return MakePieceFolder();
}

// Two cubes first differ in the sign of a lineral.
void CubeFolder::SortByBranches(std::vector<CubeNumber>& numbers) const {
  std::ranges::sort(numbers, [this](CubeNumber left, CubeNumber right) {
    return std::ranges::lexicographical_compare(cube(left), cube(right), {}, &Lineral::negated,
                                                &Lineral::negated);
  });
}

absl::StatusOr<std::vector<CubeTree::Node>> CubeFolder::Plant(CubeTree& tree) const {
  // The cubes below a node, which share their first `depth` linerals.
  struct Branch {
    CubeTree::Node node;
    size_t depth;
    std::vector<size_t> cubes;
  };
  std::vector<CubeTree::Node> leaves(cubes_.size());
  std::vector<Branch> open = {{CubeTree::kRoot, 0, std::vector<size_t>(cubes_.size())}};
  std::iota(open[0].cubes.begin(), open[0].cubes.end(), 0);
  while (!open.empty()) {
    const auto [node, depth, members] = std::move(open.back());
    open.pop_back();
    if (members.empty()) {
      return MalformedError(ManifestPath(),
                            Concat("the cubes do not cover the case of the clause '",
                                   ToText(NegationOf(tree.CubeOf(node))), "'"));
    }
    const Cube& first = cubes_[members[0]];
    if (members.size() == 1 && first.size() == depth) {
      leaves[members[0]] = node;
      continue;
    }
    std::array<std::vector<size_t>, 2> sides;
    for (size_t member : members) {
      const Cube& cube = cubes_[member];
      if (cube.size() == depth || !SameVariables(cube[depth], first[depth])) {
        return MalformedError(
            ManifestPath(), Concat("cube ", member + 1, " does not branch as the other cubes do"));
      }
      sides[cube[depth] == first[depth] ? 0 : 1].push_back(member);
    }
    const auto [with, without] = tree.Split(node, first[depth]);
    open.push_back({with, depth + 1, std::move(sides[0])});
    open.push_back({without, depth + 1, std::move(sides[1])});
  }
  return leaves;
}

absl::StatusOr<std::unique_ptr<ManifestLock>> ManifestLock::Take(const std::string& folder) {
  const std::string path = folder + "/.manifest.lock";
  XNF_ASSIGN_OR_RETURN(Descriptor file, OpenDescriptor(path, O_WRONLY | O_CREAT));
  // Some cluster file systems have no locks, and there we do without.
  if (flock(file.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    return MalformedError(folder, "another process is splitting these cubes");
  }
  return std::make_unique<ManifestLock>(std::move(file));
}

}  // namespace xnfkit::solver
