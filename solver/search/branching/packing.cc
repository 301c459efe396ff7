#include "solver/search/branching/packing.h"

#include <algorithm>
#include <numeric>

namespace xnfkit::solver::branching {
namespace {

// A weight can be shared exactly among up to so many rows.
constexpr size_t kLargestExactCover = 10;
constexpr size_t kTabledCovers = 256;

}  // namespace

Packing::Packing(const Sequences<Atom>& members, const std::vector<Value>& values,
                 std::span<const Weight> weights, size_t degree)
    : members_(members),
      values_(values),
      degree_(std::max<size_t>(degree, 1)),
      covers_(weights.size()),
      loads_(weights.size()) {
  Weight total = 1;
  for (const Weight weight : weights) {
    if (weight > 0) lightest_ = std::min(lightest_, weight);
    heaviest_ = std::max(heaviest_, weight);
    total += weight;
  }
  // Clauses add to the degree, and may be all that there is.
  const size_t exact = degree == 0 ? kLargestExactCover : std::min(degree + 1, kLargestExactCover);
  for (uint64_t cover = 2; cover <= exact && std::lcm(parts_, cover) <= UINT64_MAX / total; ++cover)
    parts_ = std::lcm(parts_, cover);
  for (const Weight weight : weights) capacities_.push_back(weight * parts_);
  for (size_t cover = 0; cover < kTabledCovers && lightest_ == heaviest_; ++cover)
    shares_.push_back(lightest_ * parts_ / std::max<size_t>(cover, 1));
}

bool Packing::Exceeds(std::span<const RowIndex> violated, bool are_parities, Weight slack) {
  terms_.clear();
  if (slack < lightest_) {
    terms_.push_back({violated.front(), lightest_});
    limit_multiplier_ = 1;
    return true;
  }
  if (are_parities && ExceedsByDegree(violated, slack)) return true;
  if (!ListOpenAtoms(violated)) {
    terms_.push_back({shortest_});
    limit_multiplier_ = 0;
    return true;
  }
  return violated.size() > slack / heaviest_ && Pack(violated, slack);
}

// This needs no look at the rows, and closes most nodes.
bool Packing::ExceedsByDegree(std::span<const RowIndex> violated, Weight slack) {
  if (__uint128_t{violated.size()} * lightest_ <= __uint128_t{slack} * degree_) return false;
  for (__uint128_t sum = 0; sum <= __uint128_t{slack} * degree_; sum += lightest_)
    terms_.push_back({violated[terms_.size()], lightest_});
  limit_multiplier_ = degree_;
  return true;
}

// False if a row has none.
bool Packing::ListOpenAtoms(std::span<const RowIndex> violated) {
  for (const Atom atom : std::span(open_).first(open_count_)) covers_[atom] = loads_[atom] = 0;
  starts_.resize(violated.size() + 1);
  size_t count = 0;
  size_t fewest = SIZE_MAX;
  for (size_t index = 0; index < violated.size() && fewest > 0; ++index) {
    const std::span<const Atom> members = members_[violated[index]];
    if (open_.size() < count + members.size()) open_.resize(2 * (count + members.size()));
    const size_t start = count;
    for (const Atom atom : members) {
      const uint32_t is_open = values_[atom] == Value::kOpen ? 1 : 0;
      open_[count] = atom;
      count += is_open;
      covers_[atom] += is_open;
    }
    starts_[index + 1] = static_cast<uint32_t>(count);
    scanned_ += members.size();
    if (count - start < fewest) {
      fewest = count - start;
      shortest_index_ = index;
    }
  }
  open_count_ = count;
  shortest_ = violated[shortest_index_];
  return fewest > 0;
}

// First each atom's weight is shared evenly among its rows, and a row takes the least of its
// shares. Then the rows in turn take what all their atoms have left.
bool Packing::Pack(std::span<const RowIndex> violated, Weight slack) {
  const uint64_t allowed = slack * parts_;
  limit_multiplier_ = parts_;
  uint64_t sum = 0;
  scanned_ += open_count_;
  for (size_t index = 0; index < violated.size(); ++index) {
    uint64_t share = UINT64_MAX;
    for (const Atom atom : OpenAtomsOf(index)) {
      const uint32_t cover = covers_[atom];
      share = std::min(share, cover < shares_.size() ? shares_[cover] : capacities_[atom] / cover);
    }
    terms_.push_back({violated[index], share});
    sum += share;
    if (sum > allowed) return true;
  }
  scanned_ += 2 * open_count_;
  for (size_t index = 0; index < violated.size(); ++index) {
    for (const Atom atom : OpenAtomsOf(index)) loads_[atom] += terms_[index].multiplier;
  }
  for (size_t index = 0; index < violated.size(); ++index) {
    uint64_t spare = UINT64_MAX;
    for (const Atom atom : OpenAtomsOf(index))
      spare = std::min(spare, capacities_[atom] - loads_[atom]);
    if (spare == 0) continue;
    terms_[index].multiplier += spare;
    sum += spare;
    if (sum > allowed) return true;
    for (const Atom atom : OpenAtomsOf(index)) loads_[atom] += spare;
  }
  return false;
}

// An atom that mends many rows has the largest subtree, and gains most if the others are false by
// then.
void Packing::ListBranches(std::vector<Atom>& branches) const {
  const std::span<const Atom> atoms = OpenAtomsOf(shortest_index_);
  const auto start = branches.insert(branches.end(), atoms.begin(), atoms.end());
  std::sort(start, branches.end(), [this](Atom left, Atom right) {
    return std::pair(covers_[left], left) < std::pair(covers_[right], right);
  });
}

}  // namespace xnfkit::solver::branching
