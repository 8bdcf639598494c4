#include "core/analysis/measures/stereo_measures.h"

#include <array>
#include <numeric>

#include "core/analysis/measures/conforming.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"

namespace wavematch {
namespace {

/// Of the one or two values that are numbers.
double meanOfKnown(double left, double right) {
  return std::midpoint(std::isnan(left) ? right : left, std::isnan(right) ? left : right);
}

/// `measure(side)` gives a channel's measures, and `signalOn(side)` its recording.
template <typename Measure, typename SignalOn>
Measures jointMeasures(bool stereo, Measure measure, SignalOn signalOn) {
  if (!stereo) {
    return measure(Side::Left);
  }
  std::array<Measures, 2> each;
  std::array<double, 2> energies{};
  std::array<double, 2> errors{};
  forEachInParallel(2, [&](Index i) {
    each.at(i) = measure(static_cast<Side>(i));
    if (!std::isnan(each.at(i).match)) {
      energies.at(i) = energyOf(signalOn(static_cast<Side>(i)).samples);
      errors.at(i) = energies.at(i) / square(gainOfDecibels(each.at(i).match));
    }
  });
  return {10 * std::log10((energies[0] + energies[1]) / (errors[0] + errors[1])),
          meanOfKnown(each[0].toneError, each[1].toneError),
          meanOfKnown(each[0].levelError, each[1].levelError)};
}

/// `recording` has already lost its infrasound.
Decibels sideErrorOfAudible(const Sound& recording, const Sound& other) {
  std::array<MelPowers, 2> sides;
  std::array<float, 2> peaks{};
  forEachInParallel(2, [&](Index i) {
    const Sound& sound = i == 0 ? recording : other;
    Signal side =
        conformedTo(recording.on(Side::Left), differenceOf(sound.on(Side::Left), sound.on(Side::Right)));
    if (i == 1) {
      side = withoutInfrasound(std::move(side));
    }
    sides.at(i) = melPowers(side);
    peaks.at(i) = peakOf(melPowers(recording.on(static_cast<Side>(i))).values);
  });
  return meanGapAbove(sides[0].values, sides[1].values,
                      std::max(peaks[0], peaks[1]) * static_cast<float>(square(gainOfDecibels(-kToneRange))));
}

}  // namespace

Measures compareChannels(const Sound& recording, const Sound& other) {
  return jointMeasures(
      recording.isStereo() || other.isStereo(),
      [&](Side side) { return compare(recording.on(side), other.on(side)); },
      [&](Side side) { return withoutInfrasound(recording.on(side)); });
}

Measures compareChannels(const Recording& recording, const Sound& other) {
  return jointMeasures(
      recording.right || other.isStereo(),
      [&](Side side) { return compare(recordedOn(recording, side), other.on(side)); },
      [&](Side side) -> const Signal& { return recordedOn(recording, side).signal; });
}

Decibels sideErrorOf(const Sound& recording, const Sound& other) {
  return sideErrorOfAudible(withEachChannel(recording, withoutInfrasound), other);
}

Decibels sideErrorAgainst(const Recording& recording, const Sound& other) {
  return sideErrorOfAudible(recordedSoundOf(recording), other);
}

std::optional<PitchGap> pitchGapOfChannels(const Recording& recording, const Note& note, const Sound& sound) {
  const Side lead = leadingSideOf(recording);
  return pitchGapOf(recordedOn(recording, lead), note, sound.on(lead));
}

FineChannelsMeasure::FineChannelsMeasure(Sound recording) : channels_(recording.channels.size()) {
  forEachInParallel(std::ssize(channels_),
                    [&](Index i) { channels_[i].emplace(std::move(recording.channels[i])); });
}

FineChannelsMeasure FineChannelsMeasure::of(const Recording& recording) {
  FineChannelsMeasure measure(recording.right ? 2 : 1);
  forEachInParallel(std::ssize(measure.channels_), [&](Index i) {
    measure.channels_[i] = FineMeasure::of(recordedOn(recording, static_cast<Side>(i)));
  });
  return measure;
}

Decibels FineChannelsMeasure::errorOf(const Sound& other) const {
  std::vector<Decibels> errors(std::max(channels_.size(), other.channels.size()));
  forEachInParallel(std::ssize(errors), [&](Index i) {
    const std::optional<FineMeasure>& measure = i == 0 ? channels_.front() : channels_.back();
    errors[i] = measure ? measure->errorOf(other.on(static_cast<Side>(i))) : NAN;
  });
  return meanOfKnown(errors.front(), errors.back());
}

}  // namespace wavematch
