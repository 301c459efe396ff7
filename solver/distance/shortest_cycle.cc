#include "solver/distance/shortest_cycle.h"

#include <cstddef>
#include <vector>

#include "formats/clause.h"
#include "solver/distance/algebra.h"

namespace xnfkit::distance {
namespace {

// A shortest tagged cycle through a node is two paths of its breadth-first tree and one more edge.
class CycleSearch {
 public:
  CycleSearch(const SparseMatrix& checks, std::span<const uint64_t> tags)
      : tags_(tags), nodes_(checks.rows.size() + 1) {
    const auto boundary = static_cast<uint32_t>(checks.rows.size());
    SparseMatrix by_column = Transpose(checks);
    for (uint32_t column = 0; column < checks.columns; ++column) {
      SparseRow& ends = by_column.rows[column];
      if (ends.size() > 2) continue;
      ends.resize(2, boundary);
      nodes_[ends[0]].edges.push_back({ends[1], column});
      nodes_[ends[1]].edges.push_back({ends[0], column});
      if (tags[column] != 0) roots_.push_back(ends[1]);
    }
  }

  SparseRow Run() {
    for (const uint32_t root : roots_) {
      if (nodes_[root].is_done) continue;
      GrowTree(root);
      nodes_[root].is_done = true;
    }
    return best_;
  }

 private:
  static constexpr uint32_t kUnreached = UINT32_MAX;

  struct Edge {
    uint32_t to = 0;
    uint32_t column = 0;
  };
  struct Node {
    std::vector<Edge> edges = {};
    // Every cycle through it has been considered.
    bool is_done = false;
    // In the current tree: the length and the sum of tags of its path, and the first step back.
    uint32_t depth = kUnreached;
    uint64_t tag = 0;
    Edge back = {};
  };

  bool IsShorter(size_t length) const { return best_.empty() || length < best_.size(); }

  void GrowTree(uint32_t root) {
    std::vector<uint32_t> queue = {root};
    nodes_[root].depth = 0;
    for (size_t next = 0; next < queue.size(); ++next) {
      const uint32_t from = queue[next];
      const Node& node = nodes_[from];
      if (!IsShorter(size_t{2} * node.depth + 1)) break;
      for (const Edge edge : node.edges) {
        Node& other = nodes_[edge.to];
        if (other.is_done) continue;
        const uint64_t tag = node.tag ^ tags_[edge.column];
        if (other.depth == kUnreached) {
          other.depth = node.depth + 1;
          other.tag = tag;
          other.back = {from, edge.column};
          queue.push_back(edge.to);
        } else if (other.tag != tag && IsShorter(node.depth + other.depth + 1)) {
          Close(from, edge);
        }
      }
    }
    for (const uint32_t reached : queue) nodes_[reached].depth = kUnreached;
  }

  void Close(uint32_t from, Edge edge) {
    best_ = {edge.column};
    for (uint32_t end : {from, edge.to}) {
      for (; nodes_[end].depth > 0; end = nodes_[end].back.to) {
        best_.push_back(nodes_[end].back.column);
      }
    }
    NormalizeVariables(best_);
  }

  std::span<const uint64_t> tags_;
  std::vector<Node> nodes_;
  // Every tagged cycle has one of them.
  std::vector<uint32_t> roots_;
  SparseRow best_;
};

}  // namespace

SparseRow ShortestTaggedCycle(const SparseMatrix& checks, std::span<const uint64_t> column_tags) {
  return CycleSearch(checks, column_tags).Run();
}

}  // namespace xnfkit::distance
