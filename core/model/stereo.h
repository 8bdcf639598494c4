#pragma once

#include "core/dsp/sound.h"
#include "core/model/note.h"

/// A stereo note is one note. Its channels share the amplitude and frequency curves, the partials'
/// frequencies and the noise's spectra. All levels and phases are each channel's own.
namespace wavematch {

inline bool isStereo(const Note& note) {
  return note.right.has_value();
}

/// The left alone, or both.
std::span<const Side> sidesOf(const Note& note);

/// A mono note has the same on both sides. So has a partial or a band that the right channel's lists lack.
ChannelParts partsOf(const Note& note, Side side);

inline const Harmonics& harmonicsOn(const Note& note, Side side) {
  return side == Side::Right && note.right ? note.right->harmonics : note.cycle.harmonics;
}

/// One channel as a mono note.
Note channelOf(Note note, Side side);

/// The stereo note of two mono notes with the same partials and bands. What they share is taken from `left`.
/// Throws std::logic_error if their numbers differ.
Note stereoOf(Note left, const Note& right);

/// Cuts or fills the right channel's lists to the lengths of the note's own.
/// Kept for released programs. Use `withEachSide`, which keeps them in step.
Note withRightInStep(Note note);

/// Applies an edit of mono notes, `edit(channel, side)`, to each channel. It must give both the same
/// partials.
template <typename Edit>
Note withEachSide(Note note, Edit edit) {
  if (!isStereo(note)) {
    return edit(std::move(note), Side::Left);
  }
  const Note right = edit(channelOf(note, Side::Right), Side::Right);
  return stereoOf(edit(channelOf(std::move(note), Side::Left), Side::Left), right);
}

/// The cycle's RMS and its peak, over the note's channels.
double cycleLevelOf(const Note& note);
double cyclePeakOf(const Note& note);

/// Scales the cycle of each channel, and nothing else.
Note withCyclesScaled(Note note, double gain);

/// Where a right channel's curve is only the left's at another gain, or turned by an angle, the two are tied:
/// they count as one curve, and are stored as one. Rounding errors do not untie them.
std::optional<double> gainBetween(const Curve& left, const Curve& right);
std::optional<Radians> turnBetween(const Curve& left, const Curve& right);

Curve withGain(const Curve& level, double gain);
Curve withTurn(const Curve& phase, Radians turn);

}  // namespace wavematch
