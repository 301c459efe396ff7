// One text in the many forms in which people save it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xnfkit::testing {

struct FileForm {
  std::string name;
  std::string bytes;
};

// The programs that Compress can run.
std::vector<std::string> Compressors();
std::string Compress(const std::string& compressor, std::string_view bytes);

// Forms of any bytes: compressed, in several members, and compressed twice.
std::vector<FileForm> CompressedForms(std::string_view bytes);
// Those, and forms with other line ends, blanks, encodings and comments. `text` is ASCII with
// "\n" after each line.
std::vector<FileForm> TextForms(std::string_view text);

}  // namespace xnfkit::testing
