// A record is its numbers, all as wide as the largest, and then a word with their count and width.
// Unlike LEB128, this takes no branch that depends on a number.
#include "checker/check/untrusted/drat/record_stack.h"

#include <fcntl.h>
#include <unistd.h>

#include <bit>
#include <cassert>
#include <cerrno>
#include <utility>

#include "common/log.h"
#include "common/temporary.h"
#include "common/text.h"

namespace xnfkit::check::drat {
namespace {

constexpr size_t kWordBytes = 4;

void PutWord(uint32_t word, uint8_t* bytes) {
  bytes[0] = static_cast<uint8_t>(word);
  bytes[1] = static_cast<uint8_t>(word >> 8);
  bytes[2] = static_cast<uint8_t>(word >> 16);
  bytes[3] = static_cast<uint8_t>(word >> 24);
}

uint32_t GetWord(const uint8_t* bytes) {
  return uint32_t{bytes[0]} | uint32_t{bytes[1]} << 8 | uint32_t{bytes[2]} << 16 |
         uint32_t{bytes[3]} << 24;
}

}  // namespace

void AppendPosition(const Position& position, std::vector<uint32_t>& record) {
  for (const uint64_t number :
       {position.line, position.line == 0 ? position.offset : position.column}) {
    record.push_back(static_cast<uint32_t>(number));
    record.push_back(static_cast<uint32_t>(number >> 32));
  }
}

Position PositionIn(std::span<const uint32_t> numbers) {
  const auto join = [&](size_t low) { return numbers[low] | uint64_t{numbers[low + 1]} << 32; };
  return {.line = join(0), .column = join(2), .offset = join(2)};
}

void RecordStack::Push(std::span<const uint32_t> record) {
  assert(record.size() < size_t{1} << 30);
  if (top_size_ >= chunk_bytes_) SetTopAside();
  uint32_t all_bits = 1;
  for (const uint32_t number : record) all_bits |= number;
  const size_t width = (static_cast<size_t>(std::bit_width(all_bits)) + 7) / 8;
  const size_t start = top_size_;
  top_size_ += width * record.size() + kWordBytes;
  if (top_.size() < top_size_) top_.resize(top_size_ + chunk_bytes_ / 64);
  uint8_t* next = top_.data() + start;
  for (const uint32_t number : record) {
    PutWord(number, next);
    next += width;
  }
  PutWord(static_cast<uint32_t>(record.size() * kWordBytes + width - 1), next);
}

absl::Status RecordStack::Pop(std::vector<uint32_t>& record) {
  assert(!empty());
  if (top_size_ == 0) XNF_RETURN_IF_ERROR(LoadTop());
  const uint32_t trailer = GetWord(top_.data() + top_size_ - kWordBytes);
  const size_t width = trailer % kWordBytes + 1;
  const uint32_t mask = UINT32_MAX >> 8 * (kWordBytes - width);
  record.resize(trailer / kWordBytes);
  top_size_ -= width * record.size() + kWordBytes;
  const uint8_t* next = top_.data() + top_size_;
  for (uint32_t& number : record) {
    number = GetWord(next) & mask;
    next += width;
  }
  return absl::OkStatus();
}

void RecordStack::SetTopAside() {
  if (can_write_) {
    const absl::Status status = WriteTop();
    can_write_ = status.ok();
    if (IsIo(status)) LogInfo(Concat(MessageOf(status), "; keeping the proof in memory instead"));
  }
  Chunk& chunk = chunks_.emplace_back(Chunk{top_size_, {}});
  if (!can_write_) chunk.bytes.assign(top_.data(), top_.data() + top_size_);
  top_size_ = 0;
}

absl::Status RecordStack::WriteTop() {
  if (!file_.is_open()) {
    // The file loses its name at once, so that nothing is left behind however the process ends.
    XNF_ASSIGN_OR_RETURN(const auto folder, TemporaryFolder::Create());
    file_name_ = folder->PathOf("steps");
    XNF_ASSIGN_OR_RETURN(file_, OpenDescriptor(file_name_, O_RDWR | O_CREAT | O_EXCL | O_APPEND));
  }
  XNF_RETURN_IF_ERROR(WriteAll(file_.number(), file_name_,
                               {reinterpret_cast<const char*>(top_.data()), top_size_}));
  file_size_ += top_size_;
  return absl::OkStatus();
}

absl::Status RecordStack::LoadTop() {
  Chunk chunk = std::move(chunks_.back());
  chunks_.pop_back();
  if (!chunk.bytes.empty()) {
    top_ = std::move(chunk.bytes);
    top_size_ = chunk.size;
    return absl::OkStatus();
  }
  file_size_ -= chunk.size;
  const auto offset = static_cast<off_t>(file_size_);
  if (lseek(file_.number(), offset, SEEK_SET) < 0) return IoError(file_name_, "read", errno);
  top_.resize(chunk.size);
  while (top_size_ < chunk.size) {
    XNF_ASSIGN_OR_RETURN(const size_t count, ReadSome(file_.number(), file_name_,
                                                      reinterpret_cast<char*>(&top_[top_size_]),
                                                      chunk.size - top_size_));
    if (count == 0) return IoError(file_name_, "read", EIO);
    top_size_ += count;
  }
  if (ftruncate(file_.number(), offset) != 0) return IoError(file_name_, "shorten", errno);
  return absl::OkStatus();
}

}  // namespace xnfkit::check::drat
