#include <stdexcept>

#include "core/analysis/envelopes/catalogue.h"
#include "core/analysis/measures/mel_bands.h"
#include "core/dsp/parallel.h"
#include "core/match/cycle/sound_targets.h"
#include "core/match/partials/band_cuts.h"
#include "core/match/partials/partial_bands.h"
#include "core/model/folding.h"
#include "core/model/stereo.h"
#include "core/synth/looped_sample.h"
#include "core/synth/synth.h"

// Released functions that the product no longer calls. Each one's header says what to use instead.
namespace wavematch {

MelAnalyser::MelAnalyser(int sampleRate)
    : framing_(sampleRate),
      window_(hannWindow(framing_.size)),
      fft_(framing_.size),
      power_(fft_.bins().size()) {}

void MelAnalyser::analyse(Index frame, Frames length, const Read& read, std::span<float> bands) {
  const std::span<float> samples = fft_.samples();
  const Frames first = frame * framing_.hop - framing_.size / 2;
  const Index begin = std::max<Index>(0, -first);
  const Index end = std::clamp<Index>(length - first, begin, framing_.size);
  std::ranges::fill(samples.first(begin), 0.0F);
  read(first + begin, samples.subspan(begin, end - begin));
  std::ranges::fill(samples.subspan(end), 0.0F);
  multiply(samples, window_.data());
  fft_.forward();
  fft_.powers(power_);
  framing_.bank.apply(power_, bands);
}

const EnvelopeMethod& envelopeMethod(std::string_view name) {
  const auto found = std::ranges::find(envelopeMethods(), name, &EnvelopeMethod::name);
  if (found == envelopeMethods().end()) {
    throw std::invalid_argument("there is no envelope method named " + std::string(name));
  }
  return *found;
}

std::vector<std::vector<PartialBand>> partialBandsOfChannels(const Sound& recording, const Note& note,
                                                             double leastShare) {
  const CutBands cuts = cutPartialBands(recording, note, leastShare);
  std::vector<std::vector<PartialBand>> bands(recording.channels.size(),
                                              std::vector<PartialBand>(cuts.size()));
  forEachInParallel(cuts.size(), [&](Index i) {
    for (Index channel = 0; channel < std::ssize(bands); ++channel) {
      bands[channel][i] = cuts.bandOf(i, channel);
    }
  });
  return bands;
}

std::vector<PartialBand> partialBands(const Signal& recording, const Note& note, double leastShare) {
  return std::move(partialBandsOfChannels(Sound::mono(recording), note, leastShare).front());
}

LoopedSample loopedSampleOf(const Note& note) {
  return std::move(loopedChannelsOf(foldedNote(note)).front());
}

Note withRightInStep(Note note) {
  if (note.right) {
    note.right = partsOf(note, Side::Right);
  }
  return note;
}

Synth Synth::beforeShapedNoise(const Note& note) {
  return Synth(upToLayer(note, Layers::Overtones));
}

}  // namespace wavematch
