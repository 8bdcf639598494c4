#include "app/cli/console.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/system/paths.h"

namespace wavematch::cli {

void printError(std::string_view message) {
  fmt::print(stderr, "wavematch-cli: {}\n", nativeText(message));
}

void printWarning(std::string_view message) {
  fmt::print(stderr, "wavematch-cli: warning: {}\n", nativeText(message));
}

void printJson(const Json& json) {
  fmt::print("{}\n", json.dump(2, ' ', false, Json::error_handler_t::replace));
}

AudioFile readAndWarn(const Path& path, Channel channel) {
  AudioFile audio = readAudioFile(path, channel);
  std::ranges::for_each(audio.warnings, printWarning);
  return audio;
}

std::string clippingWarning(const Path& path, const Sound& sound) {
  return fmt::format(
      "{}: the sound peaks {:.1f} dB over full scale and was clipped; --bits float keeps it whole",
      path.string(), decibelsOfGain(peakOfSound(sound)));
}

void writeAndWarn(const Path& path, const Sound& sound, SampleFormat format) {
  writeSound(path, sound, format);
  if (soundWouldClip(sound, format)) {
    printWarning(clippingWarning(path, sound));
  }
}

Json jsonOf(const Measures& measures, std::optional<Decibels> fineError,
            const std::optional<PitchGap>& pitchGap) {
  return {{"match_db", measures.match},
          {"tone_error_db", measures.toneError},
          {"level_error_db", measures.levelError},
          {"fine_error_db", fineError ? Json(*fineError) : Json()},
          {"pitch_error_cents", pitchGap ? Json(pitchGap->mean) : Json()},
          {"worst_pitch_cents", pitchGap ? Json(pitchGap->worst) : Json()}};
}

void printLeftOut(const std::vector<std::string>& reasons) {
  for (const std::string& reason : reasons) {
    printWarning(reason + " (not in the instrument)");
  }
}

}  // namespace wavematch::cli
