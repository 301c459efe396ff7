#include "checker/trim/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "common/descriptor.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/temporary.h"
#include "common/text.h"

namespace xnfkit::trim {
namespace {

constexpr size_t kChunkBytes = 1 << 20;
constexpr size_t kMaxNumberBytes = 10;

// A record is its size in eight bytes and then LEB128 numbers, the dependencies first.
char* PutNumber(char* next, uint64_t number) {
  for (; number >= 0x80; number >>= 7) *next++ = static_cast<char>(number | 0x80);
  *next++ = static_cast<char>(number);
  return next;
}

uint64_t GetNumber(const char*& next) {
  uint64_t number = 0;
  for (int shift = 0;; shift += 7) {
    const auto byte = static_cast<uint8_t>(*next++);
    number |= uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
}

template <typename Value>
char* PutRaw(char* next, Value value) {
  std::memcpy(next, &value, sizeof value);
  return next + sizeof value;
}

template <typename Value>
Value GetRaw(const char*& next) {
  Value value;
  std::memcpy(&value, next, sizeof value);
  next += sizeof value;
  return value;
}

char* PutList(char* next, const std::vector<StepNumber>& numbers) {
  next = PutNumber(next, numbers.size());
  for (const StepNumber number : numbers) next = PutRaw(next, number);
  return next;
}

void GetList(const char*& next, std::vector<StepNumber>& numbers) {
  numbers.resize(GetNumber(next));
  for (StepNumber& number : numbers) number = GetRaw<StepNumber>(next);
}

// A block of one column takes a byte for its bits.
char* PutBlock(char* next, const Block& block) {
  const bool single = (block.bits & (block.bits - 1)) == 0;
  next = PutNumber(next, 2 * uint64_t{block.head} + single);
  next = PutNumber(next, block.index);
  return single ? PutNumber(next, std::countr_zero(block.bits)) : PutRaw(next, block.bits);
}

Block GetBlock(const char*& next) {
  const uint64_t head = GetNumber(next);
  const auto index = static_cast<uint32_t>(GetNumber(next));
  const uint64_t bits = head % 2 != 0 ? uint64_t{1} << GetNumber(next) : GetRaw<uint64_t>(next);
  return {bits, index, static_cast<uint32_t>(head / 2)};
}

void PutStep(const Step& step, std::string& bytes) {
  const size_t start = bytes.size();
  bytes.resize(start + 9 * kMaxNumberBytes + 2 * kMaxNumberBytes * step.rows.blocks().size() +
               sizeof(StepNumber) * (step.hints.size() + step.unnamed.size()));
  char* const record = bytes.data() + start + sizeof(uint64_t);
  char* next = PutList(PutList(record, step.hints), step.unnamed);
  for (const uint64_t number :
       {static_cast<uint64_t>(step.kind), step.position.line, step.position.column,
        step.position.offset, uint64_t{step.rows.blocks().size()}}) {
    next = PutNumber(next, number);
  }
  for (const Block& block : step.rows.blocks()) next = PutBlock(next, block);
  PutRaw(bytes.data() + start, static_cast<uint64_t>(next - record));
  bytes.resize(static_cast<size_t>(next - bytes.data()));
}

void GetHead(const char*& next, Step& step) {
  GetList(next, step.hints);
  GetList(next, step.unnamed);
  step.kind = static_cast<Step::Kind>(GetNumber(next));
}

void GetStep(const char* next, Step& step) {
  GetHead(next, step);
  step.position = {GetNumber(next), GetNumber(next), GetNumber(next)};
  step.rows.blocks().resize(GetNumber(next));
  for (Block& block : step.rows.blocks()) block = GetBlock(next);
}

}  // namespace

absl::Status TooManyClausesError() {
  return LimitError("xnf-trim", Concat("more than ", kMaxStepNumber, " clauses and lemmas"));
}

StepNumber Spool::Append(const Step& step) {
  if (last_ == kMaxStepNumber) status_.Update(TooManyClausesError());
  if (!status_.ok()) return last_;
  PutStep(step, tail_);
  ++last_;
  if (tail_.size() >= kChunkBytes) status_ = WriteChunk();
  return last_;
}

// The file loses its name at once, so that nothing is left behind however the process ends.
absl::Status Spool::OpenFile() {
  XNF_ASSIGN_OR_RETURN(const auto folder, TemporaryFolder::Create());
  file_name_ = folder->PathOf("steps");
  XNF_ASSIGN_OR_RETURN(descriptor_, OpenDescriptor(file_name_, O_RDWR | O_CREAT | O_EXCL));
  return absl::OkStatus();
}

absl::Status Spool::WriteChunk() {
  if (!descriptor_.is_open()) XNF_RETURN_IF_ERROR(OpenFile());
  XNF_RETURN_IF_ERROR(WriteAll(descriptor_.number(), file_name_, tail_));
  const uint64_t offset = chunks_.empty() ? 0 : chunks_.back().offset + chunks_.back().size;
  chunks_.push_back({offset, tail_.size(), tail_first_});
  tail_.clear();
  tail_first_ = last_ + 1;
  return absl::OkStatus();
}

absl::Status Spool::LoadChunk(size_t index, std::vector<const char*>& records) {
  if (StopRequested()) return StoppedError();
  std::string_view bytes = tail_;
  if (index < chunks_.size()) {
    buffer_.resize(chunks_[index].size);
    for (size_t done = 0; done < buffer_.size();) {
      const ssize_t count =
          pread(descriptor_.number(), buffer_.data() + done, buffer_.size() - done,
                static_cast<off_t>(chunks_[index].offset + done));
      if (count == 0) return IoError(file_name_, "read", EIO);
      if (count < 0 && errno != EINTR) return IoError(file_name_, "read", errno);
      if (count > 0) done += static_cast<size_t>(count);
    }
    bytes = buffer_;
  }
  records.clear();
  for (const char* next = bytes.data(); next != bytes.data() + bytes.size();) {
    const auto size = GetRaw<uint64_t>(next);
    records.push_back(next);
    next += size;
  }
  return absl::OkStatus();
}

StepNumber Spool::FirstOf(size_t chunk) const {
  return chunk < chunks_.size() ? chunks_[chunk].first : tail_first_;
}

void Spool::Keep(const char* record, StepNumber number, Step& scratch) {
  GetHead(record, scratch);
  (scratch.kind == Step::Kind::kHelper ? kept_helpers_ : kept_lemmas_).Count(scratch.hints.size());
  for (const auto* dependencies : {&scratch.hints, &scratch.unnamed}) {
    for (const StepNumber dependency : *dependencies) {
      if (last_uses_[dependency] == 0) last_uses_[dependency] = number;
    }
  }
}

absl::Status Spool::Trim(const std::vector<bool>& roots) {
  XNF_RETURN_IF_ERROR(status_);
  last_uses_.assign(size_t{last_} + 1, 0);
  std::vector<const char*> records;
  Step step;
  for (size_t chunk = chunks_.size() + 1; chunk-- > 0;) {
    XNF_RETURN_IF_ERROR(LoadChunk(chunk, records));
    for (size_t index = records.size(); index-- > 0;) {
      const auto number = static_cast<StepNumber>(FirstOf(chunk) + index);
      if (last_uses_[number] == 0 && roots[number]) last_uses_[number] = number;
      if (last_uses_[number] != 0) Keep(records[index], number, step);
    }
  }
  return absl::OkStatus();
}

absl::Status Spool::Read(std::string_view activity, const Visitor& visit, const bool& done) {
  std::vector<const char*> records;
  Step step;
  for (size_t chunk = 0; chunk <= chunks_.size(); ++chunk) {
    ShowProgress(Concat(activity, ": ", 100 * chunk / (chunks_.size() + 1), "%"));
    XNF_RETURN_IF_ERROR(LoadChunk(chunk, records));
    for (size_t index = 0; index < records.size(); ++index) {
      step.number = static_cast<StepNumber>(FirstOf(chunk) + index);
      if (last_uses_[step.number] == 0) continue;
      if (done) return absl::OkStatus();
      if (StopRequested()) return StoppedError();
      GetStep(records[index], step);
      XNF_RETURN_IF_ERROR(visit(step));
    }
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::trim
