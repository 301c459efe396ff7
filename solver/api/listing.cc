#include "solver/api/listing.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/str_join.h"
#include "formats/encoding.h"
#include "formats/formula_writer.h"
#include "formats/model.h"

namespace xnfkit {

// The lister's variables are numbered as in files, and the assumptions are unit clauses to it, so
// that level 0 can use them.
Solver::Listing::Impl::Impl(api::Problem problem, const solver::GivenClauses& clauses,
                            const solver::Options& options, std::shared_ptr<api::Controls> controls,
                            const ListOptions& request)
    : problem_(std::move(problem)), controls_(std::move(controls)) {
  const std::vector<xnfkit::Lineral> units = problem_.Admit(request.assumptions);
  std::vector<Variable> projection = ChooseProjection(request);
  projection_.assign(projection.begin(), projection.end());
  const api::FileProblem file(problem_, clauses, units, std::nullopt);
  ProofWriter* const proof = OpenFiles(request, file);
  const bool hides_values = projection.size() < file.variables.CountInFiles();
  lister_.emplace(
      options, file.clauses(), proof,
      solver::ListRequest{.projection = std::move(projection), .witnesses = hides_values},
      file.TakeExtension());
}

std::vector<Variable> Solver::Listing::Impl::ChooseProjection(const ListOptions& request) {
  constexpr Variable kMaxUnnamedVariables = 1 << 24;
  std::vector<Variable> projection;
  if (request.projection) {
    for (const int32_t number : *request.projection) projection.push_back(api::AsVariable(number));
  } else if (problem_.projection) {
    projection = *problem_.projection;
  } else if (problem_.variables.largest() <= kMaxUnnamedVariables) {
    projection.resize(problem_.variables.largest());
    std::iota(projection.begin(), projection.end(), 1);
  } else {
    throw Error(
        Concat("with variables above ", kMaxUnnamedVariables, " a list needs a projection"));
  }
  std::ranges::sort(projection);
  projection.erase(std::unique(projection.begin(), projection.end()), projection.end());
  problem_.variables.Check({projection});
  problem_.variables.Note({projection});
  return projection;
}

ProofWriter* Solver::Listing::Impl::OpenFiles(const ListOptions& request,
                                              const api::FileProblem& file) {
  const bool is_wanted = !request.trace_path.empty();
  if (request.formula_path.empty() == is_wanted || request.list_path.empty() == is_wanted)
    throw Error("the certificate of a list needs three paths: a formula, a trace and the list");
  if (!is_wanted) return nullptr;
  api::GuardOutputs(problem_.input_paths, request.trace_path,
                    {request.formula_path, request.list_path});
  list_ = api::ValueOrThrow(Output::Open(request.list_path, {.atomic = true}));
  files_.emplace(request.formula_path, request.trace_path, /*atomic=*/true);
  WriteComment(*files_->formula(), Concat("p show ", absl::StrJoin(projection_, " "), " 0"));
  return &files_->Start(*file.formula, file.is_extended);
}

Solver::Result Solver::Listing::Impl::Next() {
  if (result_ == Result::kUnsatisfiable) return result_;
  result_ = Result::kUnknown;
  api::Call call(*controls_, [this] { return files_ && !files_->status().ok(); });
  call.Watch([this] { return lister_->progress(); });
  const Result result = call.ShouldStop()
                            ? Result::kUnknown
                            : api::ResultOf(api::ValueOrThrow(lister_->Next(call.limits())));
  if (result == Result::kSatisfiable && !problem_.systems.empty())
    problem_.TestSystems(lister_->model());
  if (files_) {
    if (result == Result::kSatisfiable) WriteModel();
    api::ThrowIfError(files_->status());
    api::ThrowIfError(list_->status());
    if (result == Result::kUnsatisfiable) CloseFiles();
  }
  return result_ = result;
}

void Solver::Listing::Impl::WriteModel() {
  if (!std::exchange(has_found_any_, true))
    list_->Write(Concat(VerdictLine(Verdict::kSatisfiable), "\n"));
  list_->Write("v ");
  for (const int32_t variable : projection_) {
    if (!lister_->Value(variable)) WriteByte(*list_, '-');
    WriteDecimal(*list_, variable, ' ');
  }
  list_->Write("0\n");
}

void Solver::Listing::Impl::CloseFiles() {
  if (!has_found_any_) list_->Write(Concat(VerdictLine(Verdict::kUnsatisfiable), "\n"));
  files_->Close();
  api::ThrowIfError(list_->Close());
}

bool Solver::Listing::Impl::Value(const Lineral& lineral) {
  if (result_ != Result::kSatisfiable)
    throw Error("there is no model: Next has not just found one");
  return api::Evaluate(lineral, [this](Variable variable) {
    return variable <= problem_.variables.largest() && lister_->Value(variable);
  });
}

Solver::Listing::Listing(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Solver::Listing::~Listing() = default;
Solver::Listing::Listing(Listing&& other) noexcept = default;
Solver::Listing& Solver::Listing::operator=(Listing&& other) noexcept = default;

Solver::Result Solver::Listing::Next() { return impl_->Next(); }
bool Solver::Listing::Value(const Lineral& lineral) const { return impl_->Value(lineral); }
const std::vector<int32_t>& Solver::Listing::Projection() const { return impl_->projection(); }

}  // namespace xnfkit
