#include "tests/host/format_host.h"

#include "app/plugin/song_bytes.h"
#include "tests/host/clap_host.h"
#include "tests/host/vst3_host.h"

namespace wavematch::test {

void FormatHost::runBlock(Frames frames) {
  lastFrames_ = frames;
  // The plug-in must write over what it finds.
  std::fill_n(left_.begin(), frames, 9.0F);
  std::fill_n(right_.begin(), frames, 9.0F);
  std::array outputs{left_.data(), right_.data()};
  process(outputs, frames);
}

Sound FormatHost::hear(Seconds duration) {
  constexpr Frames kBlock = 256;
  Signal heardLeft{{}, sampleRate};
  Signal heardRight{{}, sampleRate};
  for (Frames rest = std::lround(duration * sampleRate); rest > 0; rest -= kBlock) {
    runBlock(std::min(rest, kBlock));
    std::ranges::copy(left(), std::back_inserter(heardLeft.samples));
    std::ranges::copy(right(), std::back_inserter(heardRight.samples));
  }
  return {{std::move(heardLeft), std::move(heardRight)}};
}

void FormatHost::load(const Path& file, const Path& second) {
  if (!restore(plugin::packSong({.engine = {.sounds = {{file}, {second}}}}))) {
    throw std::runtime_error("the plug-in declines a song");
  }
}

std::vector<ToldEdit> FormatHost::edits() const {
  const std::scoped_lock lock(mutex_);
  return edits_;
}

void FormatHost::noteEdit(ToldEdit edit) {
  const std::scoped_lock lock(mutex_);
  edits_.push_back(edit);
}

std::unique_ptr<FormatHost> hostOf(Format format) {
  if (format == Format::Clap) {
    return std::make_unique<ClapHost>();
  }
  return std::make_unique<Vst3Host>();
}

}  // namespace wavematch::test
