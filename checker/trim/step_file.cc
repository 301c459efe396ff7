#include "checker/trim/step_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cassert>
#include <cerrno>
#include <cstring>
#include <numeric>

#include "common/log.h"
#include "common/stop.h"
#include "common/temporary.h"
#include "common/text.h"
#include "formats/encoding.h"

namespace xnfkit::trim {
namespace {

constexpr size_t kChunkBytes = 1 << 20;

// A record is its size in eight bytes, then a head with all that Trim needs, then the rest.
char* PutNumber(char* next, uint64_t number) { return PutLeb128(number, next); }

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

template <typename List, typename Number = typename List::value_type>
char* PutList(char* next, const List& numbers) {
  next = PutNumber(next, numbers.size());
  if (!numbers.empty()) std::memcpy(next, numbers.data(), sizeof(Number) * numbers.size());
  return next + sizeof(Number) * numbers.size();
}

template <typename List, typename Number = typename List::value_type>
void GetList(const char*& next, List& numbers) {
  numbers.resize(GetNumber(next));
  if (!numbers.empty()) std::memcpy(numbers.data(), next, sizeof(Number) * numbers.size());
  next += sizeof(Number) * numbers.size();
}

// A block of one column takes a byte for its bits.
char* PutBlock(char* next, const Block& block) {
  const bool single = HasOneBit(block);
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
  const uint64_t rule = step.extended ? static_cast<uint64_t>(step.extended->rule) : 0;
  const std::array<uint64_t, 8> numbers = {static_cast<uint64_t>(step.kind),
                                           rule,
                                           !step.extended && step.rows.IsBoolean(),
                                           step.id,
                                           step.position.line,
                                           step.position.column,
                                           step.position.offset,
                                           step.rows.blocks().size()};
  // Besides those: the size of the record and of five lists. A block is no longer than two.
  const size_t number_count = numbers.size() + 6 + 2 * step.rows.blocks().size();
  const size_t start = bytes.size();
  bytes.resize(start + kMaxLeb128Length * number_count +
               sizeof(uint32_t) * (step.hints.size() + step.candidates.size() +
                                   step.unnamed.size() + step.linerals.size()) +
               (step.extended ? step.extended->packed_numbers.size() : 0));
  char* const record = bytes.data() + start + sizeof(uint64_t);
  char* next = PutList(PutList(PutList(record, step.hints), step.candidates), step.unnamed);
  for (const uint64_t number : numbers) next = PutNumber(next, number);
  for (const Block& block : step.rows.blocks()) next = PutBlock(next, block);
  next = PutList(next, step.linerals);
  if (step.extended) next = PutList(next, step.extended->packed_numbers);
  PutRaw(bytes.data() + start, static_cast<uint64_t>(next - record));
  bytes.resize(static_cast<size_t>(next - bytes.data()));
}

// Returns whether the rows are Boolean.
bool GetHead(const char*& next, Step& step) {
  GetList(next, step.hints);
  GetList(next, step.candidates);
  GetList(next, step.unnamed);
  step.kind = static_cast<Step::Kind>(GetNumber(next));
  if (const uint64_t rule = GetNumber(next); rule == 0) {
    step.extended.reset();
  } else {
    if (!step.extended) step.extended.emplace();
    step.extended->rule = static_cast<ExtendedRule>(rule);
  }
  return GetNumber(next) != 0;
}

void GetStep(const char* next, Step& step) {
  GetHead(next, step);
  step.id = GetNumber(next);
  step.position = {GetNumber(next), GetNumber(next), GetNumber(next)};
  step.rows.blocks().resize(GetNumber(next));
  for (Block& block : step.rows.blocks()) block = GetBlock(next);
  GetList(next, step.linerals);
  if (step.extended) GetList(next, step.extended->packed_numbers);
}

}  // namespace

absl::Status TooManyClausesError() {
  return LimitError("xnf-trim", Concat("more than ", kMaxStepNumber, " clauses and lemmas"));
}

StepNumber StepFile::Append(const Step& step) {
  if (Raw(last_) == kMaxStepNumber) status_.Update(TooManyClausesError());
  if (!status_.ok()) return last_;
  PutStep(step, tail_);
  last_ = Next(last_);
  if (tail_.size() >= kChunkBytes) status_ = WriteChunk();
  return last_;
}

// The file loses its name at once, so that nothing is left behind however the process ends.
absl::Status StepFile::OpenFile() {
  XNF_ASSIGN_OR_RETURN(const auto folder, TemporaryFolder::Create());
  file_name_ = folder->PathOf("steps");
  XNF_ASSIGN_OR_RETURN(descriptor_, OpenDescriptor(file_name_, O_RDWR | O_CREAT | O_EXCL));
  return absl::OkStatus();
}

absl::Status StepFile::WriteChunk() {
  if (!descriptor_.is_open()) XNF_RETURN_IF_ERROR(OpenFile());
  XNF_RETURN_IF_ERROR(WriteAll(descriptor_.number(), file_name_, tail_));
  const uint64_t offset = chunks_.empty() ? 0 : chunks_.back().offset + chunks_.back().size;
  chunks_.push_back({offset, tail_.size(), tail_first_});
  tail_.clear();
  tail_first_ = Next(last_);
  return absl::OkStatus();
}

absl::Status StepFile::LoadChunk(size_t index, std::vector<const char*>& records) {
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

StepNumber StepFile::NumberOf(size_t chunk, size_t record) const {
  const StepNumber first = chunk < chunks_.size() ? chunks_[chunk].first : tail_first_;
  return static_cast<StepNumber>(Raw(first) + record);
}

void StepFile::MarkUsed(std::span<const StepNumber> clauses, StepNumber user) {
  for (const StepNumber clause : clauses) {
    assert(clause < user);
    if (last_uses_[clause] == kNoStep) last_uses_[clause] = user;
  }
}

// The hints of one candidate may cite another, which is then live at this step too.
size_t StepFile::MarkHintsOfLiveCandidates(const Step& step, StepNumber number) {
  std::vector<size_t> unmarked(step.candidates.size());
  std::iota(unmarked.begin(), unmarked.end(), 0);
  size_t hint_count = 0;
  const auto mark_if_live = [&](size_t index) {
    const Step::Candidate candidate = step.CandidateAt(index);
    if (!IsLiveAt(candidate.clause, number)) return false;
    MarkUsed(candidate.hints, number);
    hint_count += 1 + candidate.hints.size();
    return true;
  };
  while (std::erase_if(unmarked, mark_if_live) > 0) continue;
  return hint_count;
}

void StepFile::Keep(const char* record, StepNumber number, Step& scratch) {
  kept_.boolean &= GetHead(record, scratch);
  MarkUsed(scratch.LeadingHints(), number);
  MarkUsed(scratch.unnamed, number);
  size_t hint_count = scratch.LeadingHints().size();
  if (!scratch.candidates.empty()) hint_count += MarkHintsOfLiveCandidates(scratch, number);
  (scratch.kind == Step::Kind::kHelper ? kept_.helpers : kept_.lemmas).Count(hint_count);
  if (scratch.kind == Step::Kind::kRat) ++kept_.rat_lemmas;
  if (scratch.extended) ++kept_.extended_steps;
}

absl::Status StepFile::Trim(const Table<StepNumber, bool>& roots) {
  XNF_RETURN_IF_ERROR(status_);
  assert(last_uses_.size() == 0 && roots.size() == size_t{Raw(last_)} + 1);
  last_uses_.resize(roots.size());
  std::vector<const char*> records;
  Step step;
  for (size_t chunk = chunks_.size() + 1; chunk-- > 0;) {
    XNF_RETURN_IF_ERROR(LoadChunk(chunk, records));
    for (size_t index = records.size(); index-- > 0;) {
      const StepNumber number = NumberOf(chunk, index);
      if (last_uses_[number] == kNoStep && roots[number]) last_uses_[number] = number;
      if (last_uses_[number] != kNoStep) Keep(records[index], number, step);
    }
  }
  return absl::OkStatus();
}

absl::Status StepFile::Read(std::string_view activity, const Visitor& visit, const bool& done) {
  std::vector<const char*> records;
  Step step;
  for (size_t chunk = 0; chunk <= chunks_.size(); ++chunk) {
    ShowProgress(Concat(activity, ": ", 100 * chunk / (chunks_.size() + 1), "%"));
    XNF_RETURN_IF_ERROR(LoadChunk(chunk, records));
    for (size_t index = 0; index < records.size(); ++index) {
      step.number = NumberOf(chunk, index);
      if (last_uses_[step.number] == kNoStep) continue;
      if (done) return absl::OkStatus();
      if (StopRequested()) return StoppedError();
      GetStep(records[index], step);
      XNF_RETURN_IF_ERROR(visit(step));
    }
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::trim
