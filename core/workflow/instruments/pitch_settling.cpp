#include "core/workflow/instruments/pitch_settling.h"

#include <map>
#include <set>

#include "core/analysis/pitch/period_finder.h"
#include "core/analysis/pitch/spectral_peaks.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/statistics.h"
#include "core/model/instrument.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr Index kPlacesOfSpectrum = 5;
constexpr Decibels kProminenceOfFundamental = 14;
constexpr std::size_t kFewestNamedNotes = 3;
constexpr double kShareThatAgrees = 0.6;
constexpr std::size_t kFewestOrderedNotes = 5;
constexpr double kShareInOrder = 0.75;

using Expectations = std::vector<std::optional<Hertz>>;

/// By how many semitones the notes lie above their names, if most agree. Makers count octaves differently, or
/// number their notes from 1.
std::optional<double> shiftFromNamesOf(std::span<const HeardPitch> notes) {
  std::vector<double> shifts;
  std::set<int> keys;
  for (const HeardPitch& note : notes) {
    if (note.pitch && note.named) {
      shifts.push_back(keyOfPitch(*note.pitch) - *note.named);
      keys.insert(*note.named);
    }
  }
  const double usual = median(shifts);
  const auto agreeing = std::ranges::count_if(
      shifts, [usual](double shift) { return std::abs(shift - usual) < kFarthestMistuning; });
  return keys.size() >= kFewestNamedNotes && agreeing >= kShareThatAgrees * shifts.size()
             ? std::optional(usual)
             : std::nullopt;
}

/// The dynamics and takes of one name have one pitch. Of two, the lower is likelier, as a soft note may lack
/// its fundamental.
void expectAsNamesakes(std::span<const HeardPitch> notes, Expectations& expected) {
  std::map<int, std::vector<Hertz>> byName;
  for (const HeardPitch& note : notes) {
    if (note.pitch && note.named) {
      byName[*note.named].push_back(*note.pitch);
    }
  }
  for (std::size_t i = 0; i < notes.size(); ++i) {
    const std::optional<int> named = notes[i].named;
    if (std::vector<Hertz> pitches = named ? byName[*named] : std::vector<Hertz>(); pitches.size() > 1) {
      std::ranges::sort(pitches);
      const Hertz middle = pitches[(pitches.size() - 1) / 2];
      const auto agreeing =
          std::ranges::count_if(pitches, [middle](Hertz pitch) { return isOnSameKey(pitch, middle); });
      expected[i] = 2 * agreeing >= std::ssize(pitches) ? std::optional(middle) : std::nullopt;
    }
  }
}

/// Where the files rise, each lies between its neighbours.
void expectInOrder(std::span<const HeardPitch> notes, Expectations& expected) {
  const auto rises = [](std::optional<Hertz> from, std::optional<Hertz> to) {
    return from && to && (*to > *from || isOnSameKey(*from, *to));
  };
  std::size_t rising = 0;
  for (std::size_t i = 1; i < notes.size(); ++i) {
    rising += rises(notes[i - 1].pitch, notes[i].pitch) ? 1 : 0;
  }
  if (notes.size() < kFewestOrderedNotes || rising < kShareInOrder * (notes.size() - 1)) {
    return;
  }
  for (std::size_t i = 1; i + 1 < notes.size(); ++i) {
    const Hertz heard = notes[i].pitch.value_or(0);
    std::vector<Hertz> readings{heard};
    std::ranges::copy(notes[i].others, std::back_inserter(readings));
    readings.push_back(heard / 2);
    const auto between = std::ranges::find_if(readings, [&](Hertz pitch) {
      return pitch > 0 && rises(notes[i - 1].pitch, pitch) && rises(pitch, notes[i + 1].pitch);
    });
    if (!expected[i] && between != readings.end()) {
      expected[i] = *between;
    }
  }
}

}  // namespace

bool isOnSameKey(Hertz pitch, Hertz other) {
  return std::abs(centsBetween(pitch, other)) < 100 * kFarthestMistuning;
}

std::optional<Hertz> pitchOnKeyOf(std::span<const Hertz> pitches, Hertz expected) {
  const auto found =
      std::ranges::find_if(pitches, [expected](Hertz pitch) { return isOnSameKey(pitch, expected); });
  return found != pitches.end() ? std::optional(*found) : std::nullopt;
}

std::optional<Hertz> pitchBorneOut(const Recording& recording, Hertz expected) {
  if (const std::optional<Hertz> other = pitchOnKeyOf(recording.otherPitches, expected)) {
    return other;
  }
  // Above the pitch, a partial is only a harmonic.
  if (recording.pitched && expected > recording.pitch) {
    return std::nullopt;
  }
  const Signal& signal = recordedOn(recording, leadingSideOf(recording)).signal;
  const std::vector<Frames> places = loudPlacesOf(signal, kPlacesOfSpectrum);
  std::vector<SpectralPeak> peaks =
      places.empty() ? std::vector<SpectralPeak>() : spectralPeaks(signal, {}, places);
  std::erase_if(peaks, [&](const SpectralPeak& peak) {
    return !isOnSameKey(peak.frequency, expected) || peak.prominence < kProminenceOfFundamental ||
           !isUsablePitch(peak.frequency, signal.sampleRate);
  });
  return peaks.empty() ? std::nullopt
                       : std::optional(std::ranges::max(peaks, {}, &SpectralPeak::level).frequency);
}

std::vector<std::optional<Hertz>> expectedPitchesOf(std::span<const HeardPitch> notes) {
  Expectations expected(notes.size());
  if (const std::optional<double> shift = shiftFromNamesOf(notes)) {
    std::ranges::transform(notes, expected.begin(), [shift = *shift](const HeardPitch& note) {
      return note.named && std::abs(*note.named + shift) <= kHighestKey
                 ? std::optional(pitchOfKey(*note.named + shift))
                 : std::nullopt;
    });
  } else {
    expectAsNamesakes(notes, expected);
    expectInOrder(notes, expected);
  }
  return expected;
}

}  // namespace wavematch
