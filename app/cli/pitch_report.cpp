#include "app/cli/pitch_report.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/match/advice.h"
#include "core/model/pitch_name.h"

namespace wavematch::cli {
namespace {

constexpr std::size_t kMostListed = 12;

std::string listOf(std::span<const TimeRange> ranges) {
  std::vector<std::string> texts;
  for (const TimeRange& times : ranges.first(std::min(ranges.size(), kMostListed))) {
    texts.push_back(fmt::format("{:.2f} to {:.2f} s", times.start, times.end));
  }
  return fmt::format(
      "{}{}", fmt::join(texts, ", "),
      ranges.size() > kMostListed ? fmt::format(" and {} more", ranges.size() - kMostListed) : "");
}

}  // namespace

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

std::vector<std::string> leftOutWarningsOn(const Path& file, const Take& take) {
  std::vector<std::string> warnings;
  if (!take.unpitched.empty()) {
    warnings.push_back(
        fmt::format("{}: left out what has no pitch: {}", file.string(), listOf(take.unpitched)));
  }
  if (!take.slight.empty()) {
    warnings.push_back(fmt::format("{}: left out what is too brief or faint for a note: {}", file.string(),
                                   listOf(take.slight)));
  }
  return warnings;
}

}  // namespace wavematch::cli
