#include "core/timbre/blend/blend.h"

#include "core/analysis/pitch/pitch_finder.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"
#include "core/dsp/resample.h"
#include "core/timbre/blend/envelope_transplant.h"

namespace wavematch {
namespace {

constexpr Seconds kLongestLeadIn = 0.05;

}  // namespace

Blend blend(Signal source, const Signal& modifier, const BlendOptions& options, Progress& progress) {
  Blend blended{std::move(source), {}, {}, {}};
  const int rate = blended.source.sampleRate;
  PitchPair pitches;
  bothInParallel([&] { pitches.source = findRoughPitch(withoutInfrasound(blended.source)); },
                 [&] {
                   const Signal converted = resampled(modifier, rate);
                   blended.modifier =
                       excerpt(converted,
                               options.alignOnsets ? onsetFrameOf(converted, kLongestLeadIn) -
                                                         onsetFrameOf(blended.source, kLongestLeadIn)
                                                   : 0,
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
