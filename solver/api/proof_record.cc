#include "solver/api/proof_record.h"

#include "formats/proof_reader.h"
#include "solver/api/records.h"

namespace xnfkit::api {

ProofRecord::ProofRecord(ClauseId last_input_id)
    : last_input_id_(last_input_id), folder_(ValueOrThrow(TemporaryFolder::Create())) {
  BeginPart();
}

// If this throws, the part before stays open.
void ProofRecord::BeginPart() {
  std::unique_ptr<Output> next =
      ValueOrThrow(Output::Open(folder_->PathOf(Concat(part_count_)), {.compress = true}));
  if (output_ != nullptr) ThrowIfError(output_->Close());
  writer_ = MakeProofWriter(*next, ProofFormat::kTrace, std::nullopt, nullptr,
                            /*is_extended=*/true);
  output_ = std::move(next);
  ++part_count_;
}

void ProofRecord::Replay(const std::function<bool(const ProofStep&)>& visit) {
  BeginPart();
  ProofStep step;
  for (size_t part = 0; part + 1 < part_count_; ++part) {
    const std::unique_ptr<Input> input = ValueOrThrow(Input::Open(folder_->PathOf(Concat(part))));
    const std::unique_ptr<ProofReader> reader =
        ValueOrThrow(OpenProofAs(*input, ProofFormat::kTrace, /*keep_packed=*/true));
    while (ValueOrThrow(reader->Next(step))) {
      if (!visit(step)) return;
    }
  }
}

}  // namespace xnfkit::api
