#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <random>
#include <thread>

#include "common/input.h"
#include "common/json.h"
#include "common/output.h"
#include "common/temporary.h"
#include "common/text.h"
#include "common/utf8.h"
#include "tests/support/file_forms.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

std::string ReadAll(Input& input) {
  std::string bytes;
  for (std::string_view chunk = input.Peek(); !chunk.empty(); chunk = input.Peek()) {
    bytes += chunk;
    input.Skip(chunk.size());
  }
  return bytes;
}

absl::Status StatusAfterReading(const std::string& bytes) {
  const auto input = Input::FromBytes("file", bytes);
  ReadAll(*input);
  return input->status();
}

std::string RandomText(size_t size) {
  std::mt19937 random(1);
  std::string text(size, ' ');
  for (char& byte : text) byte = static_cast<char>('0' + random() % 40);
  return text;
}

TEST(Input, DecompressesByContent) {
  const std::string text = RandomText(300'000);
  for (const FileForm& form : CompressedForms(text)) {
    const auto input = Input::Open(WriteScratchFile("misnamed.txt", form.bytes)).value();
    EXPECT_TRUE(ReadAll(*input) == text) << form.name;
    EXPECT_TRUE(input->status().ok()) << input->status();
    EXPECT_EQ(input->offset(), text.size());
    EXPECT_EQ(input->stored_bytes_read(), form.bytes.size());
    EXPECT_EQ(input->stored_size(), form.bytes.size());
  }
}

TEST(Input, ReadsAPipeThatDeliversOneByteAtATime) {
  for (const FileForm& form : CompressedForms("p cnf 1 1\n1 0\n")) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe2(ends.data(), O_DIRECT), 0);
    const auto input = Input::Open(Concat("/dev/fd/", ends[0])).value();
    const std::jthread writer([&] {
      for (const char byte : form.bytes) EXPECT_EQ(write(ends[1], &byte, 1), 1);
      close(ends[1]);
    });
    EXPECT_EQ(ReadAll(*input), "p cnf 1 1\n1 0\n") << form.name;
    EXPECT_TRUE(input->status().ok());
    EXPECT_EQ(input->stored_size(), 0U);
    close(ends[0]);
  }
}

TEST(Input, PeeksFurtherThanItsBuffer) {
  const std::string text = RandomText(400'000);
  const auto input = Input::FromBytes("file", text);
  input->Peek(10);
  input->Skip(7);
  EXPECT_TRUE(input->Peek(300'000).substr(0, 300'000) == text.substr(7, 300'000));
  EXPECT_EQ(input->Peek(500'000).size(), text.size() - 7);
}

TEST(Input, NoticesEveryCutOfAnArchive) {
  for (const std::string& compressor : Compressors()) {
    const std::string whole = Compress(compressor, RandomText(100));
    for (size_t size = 6; size < whole.size(); ++size) {
      const absl::Status status = StatusAfterReading(whole.substr(0, size));
      EXPECT_TRUE(IsCutOff(status)) << size << ": " << status;
      EXPECT_EQ(MessageOf(status), "file: the " + compressor + " stream is cut off");
    }
  }
}

TEST(Input, NoticesDamageAndTrailingBytes) {
  for (const std::string& compressor : Compressors()) {
    std::string bytes = Compress(compressor, RandomText(1000));
    EXPECT_TRUE(IsMalformed(StatusAfterReading(bytes + "1 2 0\n-1 2 0\n1 -2 0\n"))) << compressor;
    bytes[bytes.size() / 2] ^= 1;
    EXPECT_FALSE(StatusAfterReading(bytes).ok()) << compressor;
  }
}

TEST(Input, RefusesWhatIsPastALimit) {
  const absl::Status window =
      StatusAfterReading(std::string("\x28\xb5\x2f\xfd\x00\xf8\x01\x00\x00", 9));
  EXPECT_TRUE(IsLimit(window));
  EXPECT_THAT(MessageOf(window), HasSubstr("window above the limit of 2048 MiB"));

  std::string bytes = "text";
  for (int layer = 0; layer < 8; ++layer) bytes = Compress("gzip", bytes);
  EXPECT_TRUE(StatusAfterReading(bytes).ok());
  EXPECT_TRUE(IsLimit(StatusAfterReading(Compress("gzip", bytes))));
}

TEST(Input, NamesWhatItCannotRead) {
  EXPECT_THAT(MessageOf(StatusAfterReading("PK\3\4 and so on")), HasSubstr("zip archive"));
  EXPECT_THAT(MessageOf(StatusAfterReading({"\xff\xfe\0\0p\0\0\0", 8})), HasSubstr("UTF-32"));
  EXPECT_TRUE(IsCutOff(StatusAfterReading({"\xff\xfep\0 ", 5})));
  EXPECT_THAT(MessageOf(Input::Open(ScratchPath("absent")).status()),
              HasSubstr("absent: cannot open: No such file"));
  EXPECT_THAT(MessageOf(Input::Open(ScratchPath("")).status()), HasSubstr("Is a directory"));
}

// The standard output of a script in which $0 is a file that holds `bytes`.
std::string Filter(const std::string& script, std::string_view bytes) {
  ProcessOptions options;
  options.arguments = {"sh", "-c", script, WriteScratchFile("to-filter", bytes)};
  const ProcessResult result = RunProcess(options).value();
  EXPECT_EQ(result.exit_code, 0) << script << ": " << result.errors;
  return result.output;
}

TEST(Input, ReadsLzmaWithAnyProperties) {
  const std::string text = RandomText(1000);
  const auto lzma = [&](const char* properties) {
    return Filter(Concat("xz -c --format=lzma --lzma1=preset=0,", properties, " \"$0\""), text);
  };
  for (const char* properties :
       {"lc=3", "lc=2,pb=0", "lc=0,pb=0", "lc=1,lp=1", "lc=0,lp=4,pb=4", "dict=4KiB"}) {
    const std::string bytes = lzma(properties);
    EXPECT_TRUE(ReadAll(*Input::FromBytes("file", bytes)) == text) << properties;
    EXPECT_EQ(MessageOf(StatusAfterReading(bytes.substr(0, 100))),
              "file: the lzma stream is cut off");
  }
  // These make the first byte a 'c'.
  EXPECT_THAT(MessageOf(StatusAfterReading(lzma("lc=0,lp=1"))),
              HasSubstr("an lzma stream that also reads as a comment"));
}

TEST(Input, SaysThatAZstdStreamNeedsADictionary) {
  // A frame header that names dictionary 7.
  EXPECT_EQ(MessageOf(StatusAfterReading({"\x28\xb5\x2f\xfd\x01\x00\x07\x01\x00\x00", 10})),
            "file: the zstd stream was made with a dictionary; unpack it first, with zstd -d -D "
            "DICTIONARY");
  const std::string unnamed = Filter(R"(zstd -c -D "$0" < "$0")", RandomText(1000));
  EXPECT_THAT(MessageOf(StatusAfterReading(unnamed)), HasSubstr("made with a dictionary"));
}

TEST(Output, IsCompressedAsItsNameSays) {
  const std::string text = RandomText(200'000);
  const std::vector<std::pair<std::string, std::string>> programs = {
      {".gz", "gzip"},
      {".xz", "xz --format=xz"},
      {".lzma", "xz --format=lzma"},
      {".bz2", "bzip2"},
      {".ZST", "zstd --format=zstd"}};
  for (const auto& [suffix, program] : programs) {
    for (const std::string& content : {std::string(), text}) {
      const std::string path = ScratchPath("named" + suffix);
      const auto output = Output::Open(path, {.compress = content.empty()}).value();
      output->Write(content);
      output->Flush();
      output->Flush();
      output->Write(content);
      ASSERT_TRUE(output->Close().ok()) << suffix;
      EXPECT_TRUE(Filter(program + " -dc < \"$0\"", ReadFile(path)) == content + content) << suffix;
      EXPECT_TRUE(ReadAll(*Input::Open(path).value()) == content + content) << suffix;
    }
  }
}

TEST(Output, CompressesWhatInputReadsBack) {
  const std::string text = RandomText(300'000);
  std::string bytes;
  const auto output = Output::ToString(&bytes, {.compress = true});
  output->Write("ab");
  output->Commit(std::copy(text.begin(), text.end(), output->Reserve(text.size())));
  output->SetTrailer("end");
  output->Flush();
  EXPECT_TRUE(IsCutOff(StatusAfterReading(bytes)));
  ASSERT_TRUE(output->Close().ok());
  EXPECT_EQ(output->stored_bytes(), bytes.size());
  EXPECT_LT(bytes.size(), text.size());
  EXPECT_TRUE(ReadAll(*Input::FromBytes("file", bytes)) == "ab" + text + "end");
  bytes.back() ^= 1;
  EXPECT_TRUE(IsMalformed(StatusAfterReading(bytes))) << "the frame has no checksum";
}

TEST(Output, AtomicFileAppearsOnlyOnClose) {
  const auto folder = TemporaryFolder::Create().value();
  const std::string path = folder->PathOf("file");
  const std::string link = folder->PathOf("link");
  fs::create_symlink("file", link);
  const auto write = [&](std::string_view text, bool close) {
    const auto output = Output::Open(link, {.atomic = true}).value();
    output->Write(text);
    output->Flush();
    EXPECT_TRUE(!close || output->Close().ok());
  };
  write("never", false);
  EXPECT_FALSE(fs::exists(path));
  write("old", true);
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  write("never", false);
  EXPECT_EQ(ReadFile(path), "old");
  write("new", true);
  EXPECT_EQ(ReadFile(path), "new");
  EXPECT_TRUE(fs::is_symlink(link));
  EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder->path()), {}), 2);
}

TEST(Output, AnOlderFileSurvivesWhenStagingNamesAreTaken) {
  const auto folder = TemporaryFolder::Create().value();
  const std::string path = folder->PathOf("file");
  std::ofstream(path) << "old";
  constexpr int kTaken = 200;
  for (int i = 0; i < kTaken; ++i)
    std::ofstream(folder->PathOf(Concat(".xnfkit-", getpid(), "-", i))) << "another's";
  Output::Open(path, {.atomic = true}).value()->Write("never");
  EXPECT_EQ(ReadFile(path), "old");
  const auto output = Output::Open(path, {.atomic = true}).value();
  output->Write("new");
  ASSERT_TRUE(output->Close().ok());
  EXPECT_EQ(ReadFile(path), "new");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder->path()), {}), kTaken + 1);
}

TEST(Output, AnOlderFileSurvivesInAFolderThatTakesNoNewOne) {
  const auto folder = TemporaryFolder::Create().value();
  const std::string path = folder->PathOf("file");
  std::ofstream(path) << "old";
  chmod(path.c_str(), 0666);
  chmod(folder->path().c_str(), 0555);
  const auto write_as_ordinary_user = [&] {
    constexpr uid_t kNobody = 65534;
    if (getuid() == 0 && setuid(kNobody) != 0) _exit(2);
    Output::Open(path, {.atomic = true}).value()->Write("never");
    const bool survived = ReadFile(path) == "old";
    const auto output = Output::Open(path, {.atomic = true}).value();
    output->Write("new");
    _exit(survived && output->Close().ok() ? 0 : 1);
  };
  EXPECT_EXIT(write_as_ordinary_user(), ::testing::ExitedWithCode(0), "");
  EXPECT_EQ(ReadFile(path), "new");
  chmod(folder->path().c_str(), 0700);
}

TEST(Printable, EscapesWhatCouldBreakALineOrSteerATerminal) {
  const std::string escaped = Printable("a\ns UNSAT\r\t\x1b[2K\x7f\u0085\u2028\xff é⊕\\");
  EXPECT_EQ(escaped, R"(a\ns UNSAT\r\t\x1b[2K\x7f\xc2\x85\xe2\x80\xa8\xff é⊕\)");
  EXPECT_EQ(Printable(escaped), escaped);
  EXPECT_THAT(MessageOf(Input::Open(ScratchPath("a\nb")).status()),
              HasSubstr(R"(a\nb: cannot open)"));
  EXPECT_EQ(MessageOf(CheckDistinctFiles({"a\nb"}, {"a\nb"})),
            R"(a\nb: the output would overwrite the input a\nb)");
}

TEST(Output, ReportsAFullDiskAndAMissingFolder) {
  for (const bool compress : {false, true}) {
    const auto output = Output::Open("/dev/full", {.compress = compress, .atomic = true}).value();
    output->Write("a little");
    const absl::Status status = output->Close();
    EXPECT_TRUE(IsIo(status));
    EXPECT_EQ(MessageOf(status), "/dev/full: cannot write: No space left on device");
  }
  EXPECT_THAT(MessageOf(Output::Open(ScratchPath("absent/file"), {.atomic = true}).status()),
              HasSubstr("absent/file: cannot create: No such file"));
}

TEST(CheckDistinctFiles, SeesThroughOtherNames) {
  const std::string input = WriteScratchFile("input", "x");
  fs::create_symlink(input, ScratchPath("soft"));
  fs::create_hard_link(input, ScratchPath("hard"));
  fs::create_symlink("new", ScratchPath("dangling"));
  for (const char* name : {"input", "./input", "soft", "hard"}) {
    EXPECT_THAT(MessageOf(CheckDistinctFiles({input}, {ScratchPath(name)})),
                HasSubstr("overwrite"));
  }
  EXPECT_FALSE(CheckDistinctFiles({}, {ScratchPath("new"), ScratchPath("./new")}).ok());
  EXPECT_FALSE(CheckDistinctFiles({}, {ScratchPath("new"), ScratchPath("dangling")}).ok());
  EXPECT_FALSE(CheckDistinctFiles({}, {"-", "-"}).ok());
  EXPECT_FALSE(CheckDistinctFiles({"-", "-"}, {}).ok());
  EXPECT_TRUE(CheckDistinctFiles({input, input, ""}, {ScratchPath("new"), "", "", "-"}).ok());
  EXPECT_TRUE(CheckDistinctFiles({"/dev/null"}, {"/dev/null", "/dev/null"}).ok());
}

TEST(TemporaryFolder, GoesWithItsContent) {
  auto folder = TemporaryFolder::Create().value();
  const std::string path = folder->path();
  ASSERT_TRUE(fs::create_directories(folder->PathOf("a/b")));
  folder.reset();
  EXPECT_FALSE(fs::exists(path));
}

TEST(Json, KeepsOrderAndPrecision) {
  Json json = Json::Object();
  json.Set("z", 1).Set("a", Json::Array().Append(0.1).Append(true).Append(Json()));
  json.Set("empty", Json::Object()).Set("z", UINT64_MAX);
  EXPECT_EQ(json.Text(),
            "{\n  \"z\": 18446744073709551615,\n  \"a\": [\n    0.1,\n    true,\n    null\n  ],\n"
            "  \"empty\": {}\n}");
  EXPECT_EQ(Json(std::numeric_limits<double>::infinity()).Text(), "null");
}

TEST(Json, WritesWholeNumbersWithoutAFraction) {
  EXPECT_EQ(Json(5.0).Text(), "5");
  EXPECT_EQ(Json(-7).Text(), "-7");
  EXPECT_EQ(Json(1e300).Text(), "1e+300");
  EXPECT_EQ(Json(std::numeric_limits<double>::quiet_NaN()).Text(), "null");
}

TEST(Json, ReadsOnlyWhatIsThere) {
  const Json json = Json::ReadFile(
      WriteScratchFile("read.json", R"({"word": "a", "count": 18446744073709551615, "low": -1})"));
  EXPECT_EQ(json.StringAt("word"), "a");
  EXPECT_EQ(json.CountAt("count"), UINT64_MAX);
  EXPECT_EQ(json.StringAt("count"), std::nullopt);
  for (const char* key : {"word", "low", "absent"}) EXPECT_EQ(json.CountAt(key), std::nullopt);
  for (const std::string& path :
       {WriteScratchFile("cut.json", R"({"word": "a")"), ScratchPath("absent"), ScratchPath("")}) {
    EXPECT_EQ(Json::ReadFile(path).Text(), "null");
    EXPECT_EQ(Json::ReadFile(path).StringAt("word"), std::nullopt);
  }
}

TEST(Json, QuotesAnyBytes) {
  EXPECT_EQ(Json("\"\\\n\x01⊕").Text(), R"("\"\\\n\u0001⊕")");
  EXPECT_EQ(Json("\xff|\xc0\x80|\xed\xa0\x80|\xe2\x8a").Text(),
            "\"\ufffd|\ufffd\ufffd|\ufffd\ufffd\ufffd|\ufffd\ufffd\"");
}

}  // namespace
}  // namespace xnfkit::testing
