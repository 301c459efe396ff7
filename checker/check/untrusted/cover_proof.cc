// Proposes a proof that cubes cover all assignments. The kernel checks it.
#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "checker/check/untrusted.h"
#include "common/text.h"
#include "formats/linerals.h"
#include "formats/proof_writer.h"

namespace xnfkit::check::untrusted {
namespace {

// The negation of the path to a node of the tree.
struct Node {
  ClauseView clause;
  ClauseId id;
};

// Where in its words the last lineral starts.
size_t LastLineralStart(ClauseView clause) {
  size_t start = 0;
  size_t end = 0;
  for (const LineralView lineral : clause) {
    start = end;
    end += 1 + lineral.variables.size();
  }
  return start;
}

ClauseView ParentOf(ClauseView clause) {
  return ClauseView(clause.words().first(LastLineralStart(clause)));
}

Clause SiblingOf(ClauseView clause) {
  Clause sibling(ParentOf(clause));
  sibling.Add(NegationOf(*ClauseView(clause.words().subspan(LastLineralStart(clause))).begin()));
  return sibling;
}

}  // namespace

absl::StatusOr<std::string> ProposeCoverProof(const ClauseList& negated_cubes) {
  std::vector<Node> leaves;
  for (size_t i = 0; i < negated_cubes.size(); ++i) leaves.push_back({negated_cubes[i], i + 1});
  // This order walks the tree from left to right.
  std::ranges::sort(leaves, [](const Node& left, const Node& right) {
    return std::ranges::lexicographical_compare(left.clause.words(), right.clause.words());
  });

  std::string bytes;
  const std::unique_ptr<Output> output = Output::ToString(&bytes);
  const auto proof = MakeProofWriter(*output, ProofFormat::kLrupBinary, std::nullopt);
  ClauseId last_id = leaves.size();
  std::vector<Node> waiting;
  for (Node node : leaves) {
    while (!node.clause.empty() && !waiting.empty() &&
           SiblingOf(node.clause) == Clause(waiting.back().clause)) {
      const std::array hints = {waiting.back().id, node.id};
      waiting.pop_back();
      node = {ParentOf(node.clause), ++last_id};
      proof->Add(node.id, node.clause, hints);
    }
    if (node.clause.empty()) {
      proof->Add(last_id + 1, node.clause, {&node.id, 1});
      XNF_RETURN_IF_ERROR(output->Close());
      return bytes;
    }
    waiting.push_back(node);
  }
  if (waiting.empty()) return absl::NotFoundError("there are no cubes");
  const auto depth = [](const Node& node) { return node.clause.CountLinerals(); };
  return absl::NotFoundError(
      Concat("the cubes are not all the leaves of a decision tree: none has the clause ",
             Quote(SiblingOf(std::ranges::max(waiting, {}, depth).clause))));
}

}  // namespace xnfkit::check::untrusted
