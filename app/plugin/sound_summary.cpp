#include "app/plugin/sound_summary.h"

#include "core/model/outline.h"
#include "core/model/pitch_name.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch::plugin {
namespace {

constexpr Index kWaveColumns = 1440;
// The picture needs only the harmonics that shape its outline, and a low rate is rendered quickly.
constexpr int kLowestPictureRate = 11025;
constexpr double kPictureSamplesPerCycle = 16;

std::vector<SoundSummary::Column> columnsOf(std::span<const float> samples) {
  const Index count = std::min(kWaveColumns, std::ssize(samples));
  std::vector<SoundSummary::Column> columns(count);
  for (Index i = 0; i < count; ++i) {
    const Index first = i * std::ssize(samples) / count;
    const auto [low, high] =
        std::ranges::minmax(samples.subspan(first, (i + 1) * std::ssize(samples) / count - first));
    columns[i] = {low, high};
  }
  return columns;
}

}  // namespace

SoundSummary summarise(const Playable& playable) {
  const Instrument& instrument = playable.instrument;
  SoundSummary summary{.notes = std::ssize(instrument.notes),
                       .isStereo = std::ranges::any_of(
                           instrument.notes, [](const PlacedNote& one) { return isStereo(*one.note); }),
                       .style = instrument.style,
                       .zones = zonesOf(placementsOf(instrument))};
  if (summary.notes == 1) {
    const Note& note = *instrument.notes.front().note;
    const Outline outline = outlineOf(note);
    const double enough = std::max<double>(kLowestPictureRate, kPictureSamplesPerCycle * outline.pitch);
    const Signal wave = render(note, static_cast<int>(std::min<double>(enough, note.sampleRate)));
    summary.wave = columnsOf(wave.samples);
    summary.duration = wave.duration();
    summary.pitch = note.pitched ? outline.pitch : 0;
    summary.loop = outline.heldPart();
    if (playable.isProject && outline.pitch > 0) {
      // A project is not placed on a key. It sounds as it is on the key of its pitch.
      summary.zones.front().key =
          std::clamp(static_cast<int>(std::lround(keyOfPitch(outline.pitch))), 0, kHighestKey);
    }
  }
  return summary;
}

}  // namespace wavematch::plugin
