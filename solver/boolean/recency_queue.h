// VMTF: atoms in the order in which conflicts last met them.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/boolean/literal.h"

namespace xnfkit::solver::boolean {

// A ring through atom 0, which is never moved and ends every walk.
class RecencyQueue {
 public:
  void AddAtom() {
    const auto atom = static_cast<Atom>(links_.size());
    links_.emplace_back();
    stamps_.push_back(0);
    if (atom == 0) return;
    LinkAsNewest(atom);
    cursor_ = atom;
  }

  uint64_t StampOf(Atom atom) const { return stamps_[atom]; }
  // No candidate is newer than this atom.
  Atom cursor() const { return cursor_; }
  void Advance() { cursor_ = links_[cursor_].older; }
  void Rewind() { cursor_ = links_[0].older; }
  void NoteCandidate(Atom atom) { cursor_ = stamps_[atom] > stamps_[cursor_] ? atom : cursor_; }

  // `atom` is assigned.
  void MoveToFront(Atom atom) {
    if (atom == cursor_) Advance();
    const Link link = links_[atom];
    links_[link.older].newer = link.newer;
    links_[link.newer].older = link.older;
    LinkAsNewest(atom);
  }

 private:
  struct Link {
    Atom older = 0;
    Atom newer = 0;
  };

  void LinkAsNewest(Atom atom) {
    const Atom newest = links_[0].older;
    links_[atom] = {.older = newest, .newer = 0};
    links_[newest].newer = links_[0].older = atom;
    stamps_[atom] = ++last_stamp_;
  }

  std::vector<Link> links_;
  std::vector<uint64_t> stamps_;
  uint64_t last_stamp_ = 0;
  Atom cursor_ = 0;
};

}  // namespace xnfkit::solver::boolean
