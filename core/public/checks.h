#pragma once

#include <stdexcept>
#include <string>

#include "core/model/release_samples.h"

/// The programs check what their users type. A library's caller gets the same limits here.
namespace wavematch {

inline void requireArgument(bool holds, const std::string& rule) {
  if (!holds) {
    throw std::invalid_argument(rule);
  }
}

inline void requireSampleRate(int rate) {
  requireArgument(rate >= kLowestSampleRate && rate <= kHighestSampleRate,
                  "the sample rate must be from 1000 to 768000");
}

inline void requireChannel(Channel channel) {
  requireArgument(channel == kBothChannels || channel.value_or(1) >= 1, "channels are counted from 1");
}

inline void requirePlayable(const Instrument& instrument) {
  requireArgument(!instrument.notes.empty(), "the instrument has no notes");
  for (const PlacedNote* placed : notesAndReleaseSamplesOf(instrument)) {
    requireArgument(placed->note != nullptr, "a placed note is null");
    validate(*placed->note);
  }
  validate(instrument);
}

}  // namespace wavematch
