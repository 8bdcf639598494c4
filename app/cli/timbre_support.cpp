#include "app/cli/timbre_support.h"

#include <chrono>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"

namespace wavematch::cli {

namespace {

Sound audibleSoundOf(const Path& path, AudioChannels audio) {
  std::ranges::for_each(audio.warnings, printWarning);
  if (peakOfSound(audio.sound) == 0) {
    throw FileError(path, "the sound is silent");
  }
  return std::move(audio.sound);
}

}  // namespace

Sound readAudibleChannels(const Path& path) {
  return audibleSoundOf(path, readSoundChannels(path));
}

Signal readAudibleSound(const Path& path, Channel channel) {
  return std::move(audibleSoundOf(path, AudioChannels::of(readSound(path, channel))).channels.front());
}

Argument foldedChannelOption(Channel& channel) {
  return channelsOption("The channel, from 1, or their mean (default: both, folded so that nothing cancels)",
                        channel);
}

ProgressMeter::ProgressMeter()
    : watcher_([this](const std::stop_token& stop) {
        constexpr Index kSteps = 100;
        ProgressBar bar(kSteps);
        for (Index shown = 0; !stop.stop_requested();
             std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
          for (; shown < nearestWhole(kSteps * progress_.share()); ++shown) {
            bar.advance([] {});
          }
        }
      }) {}

}  // namespace wavematch::cli
