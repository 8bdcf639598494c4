#include "app/cli/pitch_report.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/match/advice.h"
#include "core/model/pitch_name.h"

namespace wavematch::cli {

std::vector<std::string> pitchWarningsOn(const Path& file, const Recording& recording) {
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& text) { warnings.push_back(file.string() + ": " + text); };
  if (mayBeOneCycle(recording)) {
    warn("it seems to hold a single cycle; to use it as one, match a recording with --cycle and this file");
  } else if (!recording.otherPitches.empty()) {
    std::vector<std::string> others;
    others.reserve(recording.otherPitches.size());
    for (const Hertz pitch : recording.otherPitches) {
      others.push_back(fmt::format("{} ({:.1f} Hz)", noteName(pitch), pitch));
    }
    warn(fmt::format("the pitch is in doubt: {} it may be {}; --pitch settles it",
                     recording.pitched ? fmt::format("it is taken as {}, but", noteName(recording.pitch))
                                       : "none was taken, but",
                     fmt::join(others, " or ")));
  }
  if (const auto cancelled = recording.cancelled) {
    warn(
        fmt::format("the mean of its channels loses {:.0f} dB of the harmonic at {:.0f} Hz; --channel takes "
                    "one channel alone",
                    cancelled->loss, cancelled->frequency));
  }
  return warnings;
}

}  // namespace wavematch::cli
