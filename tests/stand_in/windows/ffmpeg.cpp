// Debian has no ffmpeg for Windows. This one sends the file beside its input that has ".au" added to its
// name, and fails if there is one with ".fails" added.

#include <algorithm>
#include <cstdio>

#include "core/io/files.h"
#include "core/system/disk.h"
#include "core/system/terminal.h"

int main(int argc, char** argv) try {
  using namespace wavematch;
  const std::vector<std::string> words = beginCommand(argc, argv);
  const std::string input =
      words.at(std::ranges::find(words, "-i") - words.begin() + 1).substr(std::size("file"));
  const std::string decoded = readFile(input + ".au", 100'000'000);
  std::fwrite(decoded.data(), 1, decoded.size(), stdout);
  return isPresent(input + ".fails") ? 1 : 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
