// Each atom in turn is the pivot of a window, the rarest first. A table takes its clauses out of
// the search, so by the time that an input has its turn, the gates that read it are gone.
#include <algorithm>
#include <array>
#include <utility>

#include "solver/core/lists.h"
#include "solver/problem/window.h"
#include "solver/simplify/gates/directions.h"
#include "solver/simplify/gates/gate_finder.h"

namespace xnfkit::solver {
namespace {

// A pivot that has more gates than this comes back when some of them have been taken.
constexpr size_t kMaxSeeds = 4;
constexpr Ticks kGatherClause = 10;
// Most large formulas have no table, so it gives up after this much work, and more for each clause
// that it has placed in one.
constexpr Cost kPatience{.fixed = 20'000'000, .per_item = 20'000};

class TableFinder {
 public:
  TableFinder(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken)
      : clauses_(clauses),
        gates_(gates),
        is_taken_(is_taken),
        occurrences_(gates.atoms.size()),
        is_waiting_(gates.atoms.size()) {
    ForEachOccurrence([this](Atom atom, uint32_t /*clause*/) { occurrences_.Expect(atom); });
    occurrences_.LayOut(/*spare=*/0);
    ForEachOccurrence([this](Atom atom, uint32_t clause) { occurrences_.Push(atom, clause); });
    for (Atom atom{1}; atom < gates.atoms.size(); ++atom) {
      if (occurrences_.SizeOf(atom) > 1) queue_.push_back(atom);
    }
    std::ranges::stable_sort(queue_, {}, [this](Atom atom) { return occurrences_.SizeOf(atom); });
  }

  void Run(Interruption& interruption) {
    for (size_t next = 0; next < queue_.size() && interruption.spent() < patience_; ++next) {
      TryPivot(queue_[next]);
      if (interruption.After(std::exchange(ticks_, 0))) return;
    }
  }

 private:
  template <typename Visit>
  void ForEachOccurrence(Visit visit) const {
    for (uint32_t clause = 0; clause < clauses_.size(); ++clause) {
      if (is_taken_[clause] || clauses_.literals[clause].size() > kMaxTableAtoms) continue;
      for (const Literal literal : clauses_.literals[clause]) visit(AtomOf(literal), clause);
    }
  }

  // False if the clauses force too few points to define the pivot.
  bool Gather(Atom pivot) {
    places_.clear();
    literals_.clear();
    std::array<size_t, 2> forced = {};
    for (const uint32_t clause : occurrences_[pivot]) {
      if (is_taken_[clause]) continue;
      const Literals literals = clauses_.literals[clause];
      places_.push_back(clause);
      literals_.push_back(literals);
      forced[std::ranges::binary_search(literals, LiteralOf(pivot)) ? 1 : 0] +=
          size_t{2} << (kMaxTableAtoms - literals.size());
    }
    ticks_ += occurrences_.SizeOf(pivot) + kGatherClause * places_.size();
    return forced[0] > 0 && forced[1] > 0 && forced[0] + forced[1] >= size_t{1} << kMaxTableAtoms;
  }

  void TryPivot(Atom pivot) {
    if (!Gather(pivot)) return;
    is_tried_.assign(places_.size(), false);
    for (size_t seed = 0, seeds = 0; seed < places_.size(); ++seed) {
      if (is_tried_[seed]) continue;
      if (++seeds > kMaxSeeds) {
        is_waiting_[pivot] = true;
        return;
      }
      const bool is_forced = window_.Grow(pivot, literals_, seed);
      for (const Window::Member& member : window_.members()) is_tried_[member.clause] = true;
      // A relation's clauses without the pivot can rule out the points that are left.
      if (is_forced ? TakeTable(pivot)
                    : window_.members().size() > window_.inputs().size() && TakeRelation(pivot))
        return;
    }
  }

  // A pivot that is forced both ways at some point has another output among its inputs. That may be
  // a gate that reads it, or a second output of its own.
  bool TakeTable(Atom pivot) {
    Window narrow = window_;
    if (!IsFunction(narrow)) narrow.DropNeedlessInputs();
    if (IsFunction(narrow) && TakeMembers(pivot, narrow)) return true;
    do {
      if (TakeRelation(pivot)) return true;
    } while (window_.Widen());
    return false;
  }

  static bool IsFunction(const Window& window) {
    return window.Forcing(false).Weight() + window.Forcing(true).Weight() ==
           size_t{1} << window.inputs().size();
  }

  bool TakeMembers(Atom pivot, const Window& window) {
    std::vector<uint32_t> members;
    for (const Window::Member& member : window.members()) members.push_back(places_[member.clause]);
    return Take(AtomsOf(pivot, window), members);
  }

  // With all clauses inside the window, also those that lack the pivot or are in a smaller table.
  bool TakeRelation(Atom pivot) {
    const std::vector<Atom> atoms = AtomsOf(pivot, window_);
    const auto is_inside = [&atoms](Literal literal) {
      return std::ranges::binary_search(atoms, AtomOf(literal));
    };
    std::vector<uint32_t> inside;
    for (const Atom atom : atoms) {
      ticks_ += kGatherClause * occurrences_.SizeOf(atom);
      for (const uint32_t clause : occurrences_[atom]) {
        const Literals literals = clauses_.literals[clause];
        if (AtomOf(literals[0]) == atom && std::ranges::all_of(literals, is_inside))
          inside.push_back(clause);
      }
    }
    return Take(atoms, inside);
  }

  // Sorted, since encoders tend to number inputs before outputs.
  static std::vector<Atom> AtomsOf(Atom pivot, const Window& window) {
    std::vector<Atom> atoms = window.inputs();
    atoms.push_back(pivot);
    std::sort(atoms.begin(), atoms.end());
    return atoms;
  }

  TruthTable ModelsOf(const std::vector<Atom>& atoms, const std::vector<uint32_t>& members) {
    TruthTable excluded(size_t{1} << atoms.size());
    for (const uint32_t clause : members) {
      Subcube subcube;
      for (const Literal literal : clauses_.literals[clause]) {
        const auto place = std::ranges::find(atoms, AtomOf(literal)) - atoms.begin();
        subcube.fixed |= 1U << place;
        subcube.values |= uint32_t{IsNegated(literal)} << place;
      }
      AddSubcube(subcube, atoms.size(), excluded);
    }
    ticks_ += members.size() * (kGatherClause + atoms.size() + excluded.words().size());
    TruthTable models(size_t{1} << atoms.size());
    AddSubcube({}, atoms.size(), models);
    return models ^= excluded;
  }

  bool Take(const std::vector<Atom>& atoms, const std::vector<uint32_t>& members) {
    std::vector<Gate> directions = DirectRelation(atoms, ModelsOf(atoms, members), ticks_);
    if (directions.empty()) return false;
    for (Gate& gate : directions) {
      for (const uint32_t clause : members) gate.clauses.push_back(clauses_.indices[clause]);
      gates_.list.push_back(std::move(gate));
    }
    for (const uint32_t clause : members) is_taken_[clause] = true;
    patience_ += kPatience.per_item * members.size();
    // Each of them may be in a further table.
    for (const Atom atom : atoms) {
      if (is_waiting_[atom] || atom == window_.pivot()) queue_.push_back(atom);
      is_waiting_[atom] = false;
    }
    return true;
  }

  const AtomClauses& clauses_;
  Gates& gates_;
  std::vector<bool>& is_taken_;
  // By atom.
  Lists<uint32_t> occurrences_;
  std::vector<bool> is_waiting_;
  std::vector<Atom> queue_;
  // Since the last poll.
  Ticks ticks_ = 0;
  Ticks patience_ = kPatience.fixed;

  Window window_{kMaxTableAtoms - 1, ticks_};
  // By clause of the pivot.
  std::vector<uint32_t> places_;
  std::vector<Literals> literals_;
  std::vector<bool> is_tried_;
};

}  // namespace

void FindTables(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                Interruption& interruption) {
  TableFinder(clauses, gates, is_taken).Run(interruption);
}

}  // namespace xnfkit::solver
