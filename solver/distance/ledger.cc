#include "solver/distance/ledger.h"

#include "common/resources.h"
#include "common/text.h"
#include "solver/distance/progress.h"

namespace xnfkit::distance {

Ledger::Ledger(const CodeFiles& files, const std::vector<CodeSide>& sides, Judge& judge)
    : files_(files), judge_(judge), reached_(sides.size()) {
  for (const CodeSide& one : sides) findings_.push_back({.side = &one});
}

std::string Ledger::LabelOf(size_t index) const {
  return files_.code().kind == CodeKind::kCss ? side(index).name + ": " : "";
}

const Claim* Ledger::StoredClaim(size_t index) const {
  return folder_ ? folder_->ClaimOf(side(index)) : nullptr;
}

absl::Status Ledger::AsRefusal(const absl::Status& status) const {
  return IsRejection(status) ? folder_->Refusal(MessageOf(status)) : status;
}

// Even the claim of a side that is not asked for has to fit, since the record covers it.
absl::Status Ledger::OpenFolder(const std::string& path) {
  XNF_ASSIGN_OR_RETURN(all_sides_, SidesOf(files_.code()));
  XNF_ASSIGN_OR_RETURN(folder_, CertificateFolder::Open(path, all_sides_));
  for (const CodeSide& one : all_sides_) {
    const Claim* stored = folder_->ClaimOf(one);
    if (stored) XNF_RETURN_IF_ERROR(AsRefusal(judge_.ConfirmWitness(one, *stored).status()));
  }
  return absl::OkStatus();
}

absl::Status Ledger::ConfirmFirstWitness(size_t index, SideSearch& search) {
  if (const Claim* stored = StoredClaim(index)) search.witnesses().Offer(stored->witness);
  return ConfirmWitness(index, search);
}

absl::Status Ledger::ConfirmWitness(size_t index, const SideSearch& search) {
  Finding& finding = findings_[index];
  const Claim claim = search.ClaimOf(1);
  XNF_ASSIGN_OR_RETURN(const Bounds confirmed, judge_.ConfirmWitness(side(index), claim));
  if (finding.witness.empty()) finding.bounds.lower = confirmed.lower;
  finding.bounds.upper = confirmed.upper;
  finding.witness = claim.witness;
  return absl::OkStatus();
}

absl::Status Ledger::ConfirmStoredProof(size_t index) {
  const Claim* stored = StoredClaim(index);
  if (stored == nullptr) return absl::OkStatus();
  Bounds& known = findings_[index].bounds;
  if (stored->lower > 1) {
    LogStanding(bounds(), Concat(LabelOf(index), "checking the stored ", stored->proof));
    const double start = ChildCpuSeconds();
    const auto confirmed = judge_.ConfirmStored(side(index), *stored, folder_->path());
    XNF_RETURN_IF_ERROR(AsRefusal(confirmed.status()));
    known.lower = confirmed->lower;
    reached_[index] = {known.lower, ChildCpuSeconds() - start};
  }
  const Json record = folder_->RecordOf(side(index));
  const uint64_t lower = record.CountAt("reached").value_or(0);
  const double seconds = record.NumberAt("reached_cpu_seconds").value_or(0);
  if (known.lower <= lower && lower <= known.upper && seconds > 0) {
    reached_[index] = {static_cast<uint32_t>(lower), seconds};
  }
  return absl::OkStatus();
}

absl::Status Ledger::StoreWitnesses(const std::vector<std::unique_ptr<SideSearch>>& searches) {
  for (size_t index = 0; index < searches.size(); ++index) {
    XNF_RETURN_IF_ERROR(StoreWitness(index, *searches[index]));
  }
  return StoreRecord();
}

absl::Status Ledger::TakeWitness(size_t index, const SideSearch& search) {
  const uint32_t weight = search.witnesses().weight();
  if (weight == findings_[index].bounds.upper) return absl::OkStatus();
  XNF_RETURN_IF_ERROR(ConfirmWitness(index, search));
  LogStanding(bounds(), Concat(LabelOf(index), "a witness of weight ", weight));
  XNF_RETURN_IF_ERROR(StoreWitness(index, search));
  return StoreRecord();
}

absl::Status Ledger::TakeRung(size_t index, const Claim& claim, Bounds confirmed,
                              double cpu_seconds, std::string_view proof_ending) {
  findings_[index].bounds.lower = confirmed.lower;
  if (confirmed.lower >= reached_[index].lower) reached_[index] = {confirmed.lower, cpu_seconds};
  if (!proof_ending.empty()) {
    XNF_RETURN_IF_ERROR(folder_->StoreClaimWithProof(side(index), claim, proof_ending));
  }
  return StoreRecord();
}

// A stored proof keeps the observables that it is about.
absl::Status Ledger::StoreWitness(size_t index, const SideSearch& search) {
  if (!folder_) return absl::OkStatus();
  const Claim* stored = StoredClaim(index);
  if (stored && WeightOf(side(index), stored->witness) == findings_[index].bounds.upper) {
    return absl::OkStatus();
  }
  Claim claim = stored ? *stored : search.ClaimOf(1);
  search.PutWitness(claim);
  return folder_->StoreClaim(side(index), claim);
}

absl::Status Ledger::StoreRecord() const {
  if (!folder_) return absl::OkStatus();
  Json sides = Json::Object();
  for (const CodeSide& one : all_sides_) {
    if (folder_->ClaimOf(one)) sides.Set(one.name, folder_->RecordOf(one));
  }
  for (size_t index = 0; index < findings_.size(); ++index) {
    const Claim& claim = *StoredClaim(index);
    const Finding stored{&side(index), {claim.lower, findings_[index].bounds.upper}, claim.witness};
    sides.Set(side(index).name, ToJson(stored, judge_)
                                    .Set("reached", reached_[index].lower)
                                    .Set("reached_cpu_seconds", reached_[index].cpu_seconds));
  }
  return folder_->StoreRecord(HeadingJson(files_)
                                  .Set("sides", sides)
                                  .Set("seconds", WallSeconds())
                                  .Set("cpu_seconds", CpuSeconds() + ChildCpuSeconds()));
}

}  // namespace xnfkit::distance
