// The folder of --certificate. Every change is a rename, and a proof is in place before its claim
// is, so the folder is a valid certificate at every moment. Only a claim's own proof is ever
// deleted.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/descriptor.h"
#include "common/json.h"
#include "common/output.h"
#include "formats/codes/claim.h"

namespace xnfkit::distance {

absl::StatusOr<Claim> ReadStoredClaim(const std::string& folder, const CodeSide& side);

class CertificateFolder {
 public:
  // Creates it if need be, and keeps other runs out. `sides` are all of the code's.
  static absl::StatusOr<std::unique_ptr<CertificateFolder>> Open(
      const std::string& path, const std::vector<CodeSide>& sides);
  ~CertificateFolder();

  const std::string& path() const { return path_; }
  // The error for a folder that is left as it is, because of `cause`.
  absl::Status Refusal(std::string_view cause) const;

  // As read or last stored; null if there is none. The caller must have it checked.
  const Claim* ClaimOf(const CodeSide& side) const;
  absl::Status StoreClaim(const CodeSide& side, const Claim& claim);

  // One proof at a time can be on its way in: written to this output, or moved from a job.
  absl::StatusOr<std::unique_ptr<Output>> BeginProof() const;
  absl::Status TakeProofFrom(const std::string& path) const;
  // Gives that proof a name with this ending, and stores the claim with it.
  absl::Status StoreClaimWithProof(const CodeSide& side, Claim claim, std::string_view ending);

  // Where xnf-cluster works on a rung.
  std::string JobFolder(const CodeSide& side, uint32_t lower) const;

  // What an earlier run noted of the side; an empty object if nothing.
  Json RecordOf(const CodeSide& side) const;
  absl::Status StoreRecord(const Json& record) const;

 private:
  explicit CertificateFolder(std::string path) : path_(std::move(path)) {}

  absl::Status Lock();
  absl::Status Read(const std::vector<CodeSide>& sides);
  std::string PathOf(std::string_view name) const;

  std::string path_;
  Descriptor lock_;
  // By the name of the side.
  std::map<std::string, Claim> claims_;
  Json record_;
};

}  // namespace xnfkit::distance
