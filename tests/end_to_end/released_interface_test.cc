// A program may take the address of a released function, so a further overload or parameter would
// stop it from compiling. Whatever is new gets a name of its own.
#include <gtest/gtest.h>
#include <xnfkit/solver.h>

#include <type_traits>

namespace xnfkit::testing {
namespace {

using Numbers = std::vector<int32_t>;
using Text = const std::string&;
using Terms = const Solver::Linerals&;

// The type is deduced, which fails for an overloaded name.
template <typename Signature, typename Class = Solver, typename Pointer>
constexpr bool IsOnly(Pointer /*member*/) {
  return std::is_same_v<Pointer, Signature Class::*>;
}

static_assert(std::is_same_v<decltype(&Solver::Signature), const char* (*)()>);
static_assert(IsOnly<void(Text, Text)>(&Solver::SetOption));
static_assert(IsOnly<void(size_t)>(&Solver::SetThreads));
static_assert(IsOnly<void(const Numbers&)>(&Solver::SetBranchingOrder));
static_assert(IsOnly<void(const int32_t*, size_t)>(&Solver::AddClauses));
static_assert(IsOnly<void(const Numbers&, bool)>(&Solver::AddXor));
static_assert(IsOnly<int32_t() const>(&Solver::VariableCount));
static_assert(IsOnly<std::vector<std::string>() const>(&Solver::VariableNames));
static_assert(IsOnly<bool(const Solver::Lineral&) const>(&Solver::Value));
static_assert(IsOnly<Numbers() const>(&Solver::TrueVariables));
static_assert(IsOnly<const std::vector<size_t>&() const>(&Solver::FailedAssumptions));
static_assert(IsOnly<void(std::optional<uint64_t>)>(&Solver::SetConflictLimit));
static_assert(IsOnly<void(std::optional<double>)>(&Solver::SetTimeLimit));
static_assert(IsOnly<void() noexcept>(&Solver::Interrupt));
static_assert(IsOnly<void(std::function<bool()>)>(&Solver::SetStopCallback));
static_assert(IsOnly<void(std::function<void(Terms)>)>(&Solver::SetLearnCallback));
static_assert(IsOnly<void(size_t)>(&Solver::SetLearnLimit));
static_assert(IsOnly<void(Text, Text)>(&Solver::WriteCertificate));
static_assert(IsOnly<void()>(&Solver::RecordProof));
static_assert(IsOnly<void(Text, Text)>(&Solver::AttachProof));
static_assert(IsOnly<std::map<std::string, uint64_t>() const>(&Solver::Statistics));
static_assert(IsOnly<Solver::Result(), Solver::Listing>(&Solver::Listing::Next));
static_assert(IsOnly<bool(const Solver::Lineral&) const, Solver::Listing>(&Solver::Listing::Value));
static_assert(IsOnly<const Numbers&() const, Solver::Listing>(&Solver::Listing::Projection));

// The templates for containers of literals.
static_assert(IsOnly<void(const Numbers&)>(&Solver::AddClause<Numbers>));
static_assert(IsOnly<void(const Numbers&, size_t)>(&Solver::AddAtMost<Numbers>));
static_assert(IsOnly<Solver::Result(const Numbers&)>(&Solver::Solve<Numbers>));

TEST(ReleasedInterface, OverloadsKeepTheirTypes) {
  void (Solver::*add_clause)(Terms) = &Solver::AddClause;
  void (Solver::*add_at_most)(Terms, size_t) = &Solver::AddAtMost;
  int32_t (Solver::*add_file)(Text) = &Solver::AddFile;
  int32_t (Solver::*add_spelled_file)(Text, Text) = &Solver::AddFile;
  Solver::Result (Solver::*solve)(Terms) = &Solver::Solve;
  Solver::Listing (Solver::*list)() const = &Solver::List;
  Solver::Listing (Solver::*list_with)(const Solver::ListOptions&) const = &Solver::List;
  Solver& (Solver::*assign)(Solver &&) noexcept = &Solver::operator=;
  Solver::Listing& (Solver::Listing::*assign_listing)(Solver::Listing &&) noexcept =
      &Solver::Listing::operator=;

  Solver solver;
  (solver.*assign)(Solver());
  (solver.*add_clause)({1, 2});
  (solver.*add_at_most)({1, 2}, 1);
  EXPECT_THROW((solver.*add_file)(""), Error);
  EXPECT_THROW((solver.*add_spelled_file)("", "auto"), Error);
  EXPECT_EQ((solver.*solve)({1, 2}), Solver::Result::kUnsatisfiable);
  Solver::Listing listing = (solver.*list)();
  EXPECT_EQ(listing.Next(), Solver::Result::kSatisfiable);
  Solver::ListOptions options;
  options.assumptions = {-1, -2};
  (listing.*assign_listing)((solver.*list_with)(options));
  EXPECT_EQ(listing.Next(), Solver::Result::kUnsatisfiable);
}

}  // namespace
}  // namespace xnfkit::testing
