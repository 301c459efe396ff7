// Classes of literals that are equal. The negations of a class form one too.
#pragma once

#include <cassert>
#include <cstddef>
#include <vector>

#include "solver/core/literal.h"

namespace xnfkit::solver {

class UnionFind {
 public:
  explicit UnionFind(size_t atom_count) {
    parents_.reserve(atom_count);
    for (Atom atom{0}; atom < atom_count; ++atom) parents_.push_back(LiteralOf(atom));
  }

  // The literal that represents the class. Halves the path on its way.
  Literal Find(Literal literal) {
    for (Literal parent = ParentOf(literal); parent != literal; parent = ParentOf(literal)) {
      const Literal grandparent = ParentOf(parent);
      parents_[AtomOf(literal)] = NotIf(grandparent, IsNegated(literal));
      literal = grandparent;
    }
    return literal;
  }
  // Both represent their classes, and `kept` goes on doing so.
  void Join(Literal kept, Literal absorbed) {
    assert(AtomOf(kept) != AtomOf(absorbed) && Find(kept) == kept && Find(absorbed) == absorbed);
    parents_[AtomOf(absorbed)] = NotIf(kept, IsNegated(absorbed));
  }

 private:
  Literal ParentOf(Literal literal) const {
    return NotIf(parents_[AtomOf(literal)], IsNegated(literal));
  }

  std::vector<Literal> parents_;
};

}  // namespace xnfkit::solver
