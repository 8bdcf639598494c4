// Whatever opens must save, open the same again, and play.

#include <cstdlib>

#include "core/io/project/project.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace wavematch;
  Project project;
  try {
    project = parseProject({bytes, size}, "/nowhere");
  } catch (const std::invalid_argument&) {
    return 0;
  }
  if (parseProject(formatProject({project.note}, "/nowhere"), "/nowhere").note != project.note) {
    std::abort();
  }
  for (const Side side : sidesOf(project.note)) {
    const Synth synth(channelOf(project.note, side));
    std::array<float, 300> block{};
    for (const Frames first : {Frames{0}, synth.frames() / 2}) {
      synth.render(first, block);
    }
  }
  return 0;
}
