#include "app/cli/timbre_support.h"

#include <chrono>

#include "app/cli/batch.h"

namespace wavematch::cli {

Signal readAudibleSound(const Path& path, Channel channel) {
  AudioFile audio = readSound(path, channel);
  std::ranges::for_each(audio.warnings, printWarning);
  if (peakOf(audio.signal.samples) == 0) {
    throw FileError(path, "the sound is silent");
  }
  return std::move(audio.signal);
}

ProgressMeter::ProgressMeter()
    : watcher_([this](const std::stop_token& stop) {
        constexpr Index kSteps = 100;
        ProgressBar bar(kSteps);
        for (Index shown = 0; !stop.stop_requested();
             std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
          for (; shown < std::lrint(kSteps * progress_.share()); ++shown) {
            bar.advance([] {});
          }
        }
      }) {}

}  // namespace wavematch::cli
