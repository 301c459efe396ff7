// The bounds that a checker has confirmed in this run, and the certificate that keeps up with them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "solver/distance/certificate_folder.h"
#include "solver/distance/findings.h"
#include "solver/distance/side_search.h"

namespace xnfkit::distance {

// A side's highest rung, in this run or by the record in an earlier one. It is only a hint.
struct Reached {
  uint32_t lower = 1;
  double cpu_seconds = 0;
};

// Sides are known by their index. The arguments must outlive the ledger.
class Ledger {
 public:
  Ledger(const CodeFiles& files, const std::vector<CodeSide>& sides, Judge& judge);

  // The steps of a start, in this order. Nothing in the folder changes before the last has passed.
  absl::Status OpenFolder(const std::string& path);
  // The lighter of the search's witness and the stored one. From then on the side has bounds.
  absl::Status ConfirmFirstWitness(size_t index, SideSearch& search);
  absl::Status ConfirmStoredProof(size_t index);
  absl::Status StoreWitnesses(const std::vector<std::unique_ptr<SideSearch>>& searches);

  // Has the search's witness confirmed and stored, if it is lighter than the last.
  absl::Status TakeWitness(size_t index, const SideSearch& search);
  // `confirmed` is the judge's answer to `claim`. Unless `proof_ending` is empty, the folder holds
  // the proof that is on its way in.
  absl::Status TakeRung(size_t index, const Claim& claim, Bounds confirmed, double cpu_seconds,
                        std::string_view proof_ending);

  const std::vector<Finding>& findings() const { return findings_; }
  Bounds bounds() const { return BoundsOf(findings_); }
  const CodeSide& side(size_t index) const { return *findings_[index].side; }
  Reached reached(size_t index) const { return reached_[index]; }
  // Null without --certificate.
  const CertificateFolder* folder() const { return folder_.get(); }
  // For the log: "x: " for a side of a CSS code.
  std::string LabelOf(size_t index) const;

 private:
  const Claim* StoredClaim(size_t index) const;
  absl::Status AsRefusal(const absl::Status& status) const;
  absl::Status ConfirmWitness(size_t index, const SideSearch& search);
  absl::Status StoreWitness(size_t index, const SideSearch& search);
  absl::Status StoreRecord() const;

  const CodeFiles& files_;
  Judge& judge_;
  std::vector<Finding> findings_;
  std::vector<Reached> reached_;
  // These two only with --certificate.
  std::vector<CodeSide> all_sides_;
  std::unique_ptr<CertificateFolder> folder_;
};

}  // namespace xnfkit::distance
