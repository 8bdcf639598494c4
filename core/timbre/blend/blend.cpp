#include "core/timbre/blend/blend.h"

#include "core/analysis/pitch_finder.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"
#include "core/dsp/resample.h"
#include "core/timbre/blend/envelope_transplant.h"

namespace wavematch {
namespace {

/// The start of the attack: before the first sample within 20 dB of the peak, for as long as there is sound.
Frames attackFrameOf(const Signal& sound) {
  const float peak = peakOf(sound.samples);
  const Frames loud =
      std::ranges::find_if(sound.samples, [peak](float sample) { return std::abs(sample) >= 0.1F * peak; }) -
      sound.samples.begin();
  return std::max(onsetFrameOf(sound.samples), loud - sound.sampleRate / 20);
}

}  // namespace

Blend blend(Signal source, const Signal& modifier, const BlendOptions& options, Progress& progress) {
  Blend blended{std::move(source), {}, {}, {}};
  const int rate = blended.source.sampleRate;
  PitchPair pitches;
  bothInParallel([&] { pitches.source = findRoughPitch(withoutInfrasound(blended.source)); },
                 [&] {
                   const Signal converted = resampled(modifier, rate);
                   blended.modifier = excerpt(
                       converted,
                       options.alignOnsets ? attackFrameOf(converted) - attackFrameOf(blended.source) : 0,
                       blended.source.frames());
                   pitches.modifier = findRoughPitch(withoutInfrasound(blended.modifier));
                 });
  const bool thesis = options.filter == BlendFilter::Thesis;
  Filtered filtered =
      options.filter == BlendFilter::Spectral
          ? spectralFilter(blended.source, blended.modifier, pitches, options.filterAmount, progress)
          : recursiveFilter(blended.source, blended.modifier,
                            thesis ? RecursiveSettings() : RecursiveSettings::forPitch(pitches.lowest()),
                            options.filterAmount, progress);
  blended.block = static_cast<Frames>(std::ceil(rate * std::max(1.03 / pitches.lowest(), 0.005)));
  blended.result =
      withEnvelopeOf(std::move(filtered.sound), blended.modifier, blended.block, options.envelopeAmount);
  blended.filter = std::move(filtered.course);
  return blended;
}

}  // namespace wavematch
