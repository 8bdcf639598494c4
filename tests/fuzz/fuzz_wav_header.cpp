// A repair must stay within the file, and a stored loop must end after it starts.

#include <cstdlib>

#include "core/io/audio/sampler_marks.h"
#include "core/io/audio/wav_header.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  const std::string file(bytes, size);
  const auto read = [&](std::uint64_t place, std::size_t count) {
    return place < size ? file.substr(place, count) : "";
  };
  if (const auto marks = wavematch::samplerMarksOf(read); marks.loopEnd < marks.loopStart) {
    std::abort();
  }
  const auto repair = wavematch::repairFor(read, size);
  for (const auto& [place, patch] : repair.patches) {
    if (repair.skipped + place + patch.size() > size) {
      std::abort();
    }
  }
  return 0;
}
