#include "solver/distance/certificate_folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "common/text.h"
#include "formats/codes/writers.h"
#include "solver/distance/arguments.h"

namespace xnfkit::distance {
namespace {

constexpr char kRecordFile[] = "record.json";
// One name is enough under the lock, and the next run then removes what a killed one has left.
constexpr char kUnfinishedProof[] = ".xnf-distance-unfinished";

// A link that leads nowhere counts too.
bool IsTaken(const std::string& path) {
  std::error_code error;
  return std::filesystem::exists(std::filesystem::symlink_status(path, error));
}

}  // namespace

absl::StatusOr<Claim> ReadStoredClaim(const std::string& folder, const CodeSide& side) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(Concat(folder, "/", ClaimFileName(side))));
  return ReadClaim(*input, side);
}

absl::StatusOr<std::unique_ptr<CertificateFolder>> CertificateFolder::Open(
    const std::string& path, const std::vector<CodeSide>& sides) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) return IoError(path, "create the folder", error.value());
  std::unique_ptr<CertificateFolder> folder(new CertificateFolder(path));
  XNF_RETURN_IF_ERROR(folder->Lock());
  XNF_RETURN_IF_ERROR(folder->Read(sides));
  return folder;
}

CertificateFolder::~CertificateFolder() {
  if (lock_.is_open()) unlink(PathOf(kUnfinishedProof).c_str());
}

// A file system without locks keeps nobody out.
absl::Status CertificateFolder::Lock() {
  XNF_ASSIGN_OR_RETURN(Descriptor folder, OpenDescriptor(path_, O_RDONLY | O_DIRECTORY));
  if (flock(folder.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    return MalformedError(path_, "another xnf-distance is at work there");
  }
  lock_ = std::move(folder);
  return absl::OkStatus();
}

absl::Status CertificateFolder::Read(const std::vector<CodeSide>& sides) {
  record_ = Json::ReadFile(PathOf(kRecordFile));
  if (IsTaken(PathOf(kRecordFile)) && record_.StringAt("program") != kProgram) {
    return Refusal(Concat("its ", kRecordFile, " is not one that ", kProgram, " wrote"));
  }
  for (const std::string name : {"code", "x", "z"}) {
    const std::string file = ClaimFileName({.name = name});
    if (!IsTaken(PathOf(file))) continue;
    const auto side = std::ranges::find(sides, name, &CodeSide::name);
    if (side == sides.end()) return Refusal(Concat(file, " is about another kind of code"));
    absl::StatusOr<Claim> claim = ReadStoredClaim(path_, *side);
    if (!claim.ok()) return Refusal(MessageOf(claim.status()));
    claims_[name] = *std::move(claim);
  }
  return absl::OkStatus();
}

std::string CertificateFolder::PathOf(std::string_view name) const {
  return Concat(path_, "/", name);
}

absl::Status CertificateFolder::Refusal(std::string_view cause) const {
  return MalformedError(path_, Concat("this is no certificate of these files, and is left as it "
                                      "is; choose another folder\n",
                                      cause));
}

const Claim* CertificateFolder::ClaimOf(const CodeSide& side) const {
  const auto found = claims_.find(side.name);
  return found == claims_.end() ? nullptr : &found->second;
}

absl::Status CertificateFolder::StoreClaim(const CodeSide& side, const Claim& claim) {
  XNF_ASSIGN_OR_RETURN(const auto file,
                       Output::Open(PathOf(ClaimFileName(side)), {.atomic = true}));
  WriteClaim(*file, claim);
  XNF_RETURN_IF_ERROR(file->Close());
  const std::string old_proof = std::exchange(claims_[side.name], claim).proof;
  const auto needs_it = [&old_proof](const auto& entry) { return entry.second.proof == old_proof; };
  if (!old_proof.empty() && std::ranges::none_of(claims_, needs_it)) {
    unlink(PathOf(old_proof).c_str());
  }
  return absl::OkStatus();
}

absl::StatusOr<std::unique_ptr<Output>> CertificateFolder::BeginProof() const {
  const std::string path = PathOf(kUnfinishedProof);
  unlink(path.c_str());
  XNF_ASSIGN_OR_RETURN(Descriptor file, OpenDescriptor(path, O_WRONLY | O_CREAT | O_EXCL));
  return Output::ToDescriptor(std::move(file), Concat("the proof in ", path_));
}

absl::Status CertificateFolder::TakeProofFrom(const std::string& path) const {
  if (std::rename(path.c_str(), PathOf(kUnfinishedProof).c_str()) == 0) return absl::OkStatus();
  return IoError(path, "move", errno);
}

absl::Status CertificateFolder::StoreClaimWithProof(const CodeSide& side, Claim claim,
                                                    std::string_view ending) {
  const std::string stem = Concat(side.name, "-", claim.lower);
  claim.proof = Concat(stem, ending);
  for (int serial = 2; IsTaken(PathOf(claim.proof)); ++serial) {
    claim.proof = Concat(stem, "-", serial, ending);
  }
  // The proof that it replaces may have taken days, so this one has to outlast a power cut.
  const std::string unfinished = PathOf(kUnfinishedProof);
  const std::string path = PathOf(claim.proof);
  XNF_ASSIGN_OR_RETURN(const Descriptor proof, OpenDescriptor(unfinished, O_WRONLY));
  if (fdatasync(proof.number()) != 0 && errno != EINVAL) return IoError(path, "write", errno);
  if (std::rename(unfinished.c_str(), path.c_str()) != 0) return IoError(path, "create", errno);
  absl::Status status = StoreClaim(side, claim);
  if (!status.ok()) unlink(path.c_str());
  return status;
}

std::string CertificateFolder::JobFolder(const CodeSide& side, uint32_t lower) const {
  return PathOf(Concat(side.name, "-", lower, ".cluster"));
}

Json CertificateFolder::RecordOf(const CodeSide& side) const {
  const Json sides = record_.ObjectAt("sides").value_or(Json::Object());
  return sides.ObjectAt(side.name).value_or(Json::Object());
}

absl::Status CertificateFolder::StoreRecord(const Json& record) const {
  return record.WriteFile(PathOf(kRecordFile));
}

}  // namespace xnfkit::distance
