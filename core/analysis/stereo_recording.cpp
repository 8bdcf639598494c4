#include "core/analysis/stereo_recording.h"

#include <numeric>

#include "core/analysis/hum.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"

namespace wavematch {

Side leadingSideOf(const Recording& recording) {
  const auto powerOn = [&](Side side) {
    const std::vector<float>& powers = recordedOn(recording, side).mel.values;
    return std::reduce(powers.begin(), powers.end(), 0.0);
  };
  return recording.right && powerOn(Side::Right) > powerOn(Side::Left) ? Side::Right : Side::Left;
}

Sound recordedSoundOf(const Recording& recording) {
  return recording.right ? Sound::stereo(recording.signal, recording.right->signal)
                         : Sound::mono(recording.signal);
}

bool isSilent(const Recording& recording) {
  return peakOf(recording.signal.samples) == 0 &&
         (!recording.right || peakOf(recording.right->signal.samples) == 0);
}

double recordedEnergyOf(const Recording& recording, const Note& note) {
  return energyOf(recording.signal.samples) +
         (note.right ? energyOf(recordedOn(recording, Side::Right).signal.samples) : 0);
}

LeadAnalysis analyseLeadOf(const Sound& sound, std::optional<Hertz> roughPitch, PitchClues clues) {
  LeadAnalysis analysis;
  analysis.side = louderSideOf(sound);
  const Signal& second = sound.on(otherSide(analysis.side));
  // The powers of the signal and the side are added, so the verdict rests on both channels.
  clues.side = roughPitch ? std::span<const float>() : second.samples;
  bothInParallel([&] { analysis.lead = analyseRecording(sound.on(analysis.side), roughPitch, clues); },
                 [&, &other = analysis.other] {
                   other.signal = withoutInfrasound(second);
                   other.hum = removeHum(other.signal);
                   other.mel = melPowers(other.signal);
                 });
  return analysis;
}

Recording joinedRecordings(Recording lead, Side leadSide, Recording other) {
  lead.cancelled.reset();
  other.hum = lead.hum = lead.hum ? lead.hum : other.hum;
  other.pitched = lead.pitched;
  other.pitch = lead.pitch;
  other.course = lead.course;
  other.otherPitches = lead.otherPitches;
  // The lead's pitch was refined after its frames were spaced. One channel may still have a frame more.
  other.frames = harmonicFrames(other.signal, other.course, lead.frames.outerPitch);
  if (leadSide == Side::Right) {
    std::swap(lead, other);
  }
  lead.right = std::make_shared<const Recording>(std::move(other));
  return lead;
}

Recording analyseChannels(Sound sound, std::optional<Hertz> roughPitch, const PitchClues& clues) {
  if (!sound.isStereo()) {
    return analyseRecording(std::move(sound.channels.front()), roughPitch, clues);
  }
  auto [side, lead, other] = analyseLeadOf(sound, roughPitch, clues);
  return joinedRecordings(std::move(lead), side, std::move(other));
}

std::shared_ptr<const Recording> recordingAsLongAs(const Note& note, const Recording& recording) {
  if (note.frames == recording.signal.frames()) {
    return {std::shared_ptr<const Recording>(), &recording};
  }
  Recording longer = analyseChannels(
      withEachChannel(recordedSoundOf(recording),
                      [&](const Signal& channel) { return excerpt(channel, 0, note.frames); }),
      recording.pitch);
  longer.pitched = recording.pitched;
  return std::make_shared<const Recording>(std::move(longer));
}

}  // namespace wavematch
