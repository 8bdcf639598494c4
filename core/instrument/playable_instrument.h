#pragma once

#include "core/instrument/timbre_course.h"
#include "core/model/instrument.h"

namespace wavematch {

/// A note with more overtones, resonances and bands of noise than this is played as it is.
inline constexpr Index kMostSteeredParts = 640;

/// A note made ready both to be played and to steer its neighbours.
struct PreparedNote {
  explicit PreparedNote(PlayableNote note) : playable(std::move(note)), course(playable) {}

  PlayableNote playable;
  TimbreCourse course;
};

/// One of the notes around a key and a velocity.
struct NearNote {
  const PreparedNote* note = nullptr;
  Hertz pitch = 0;  ///< At which it would play that key.
  Decibels gain = 0;
  double weight = 0;

  double ratio() const { return pitch / note->playable.outline().pitch; }
};

/// Two layers on each of two keys, the nearest first. The weights add up to 1, and some may be 0.
using NearNotes = std::array<NearNote, 4>;

/// An instrument made ready to play at one rate. It never changes, and only the constructors allocate.
class PlayableInstrument {
 public:
  /// The instrument must have a note. Those that `earlier` has prepared are not prepared again.
  PlayableInstrument(const Instrument& instrument, int sampleRate,
                     const PlayableInstrument* earlier = nullptr);
  /// One note on all keys, exactly as its project has it.
  PlayableInstrument(const Note& note, int sampleRate, Formants formants = Formants::Moved,
                     PlayingStyle style = {});

  int sampleRate() const { return sampleRate_; }
  const PlayingStyle& style() const { return style_; }
  bool isStereo() const;
  /// Whether its timbre is steered toward the blend of the neighbours. That of a lone project is not.
  bool blends() const { return blends_; }

  /// Each zone gives its takes in turn as `take` counts up.
  NearNotes neighboursOf(Hertz pitch, double velocity, Index take) const;

 private:
  struct Entry {
    std::shared_ptr<const Note> source;
    std::shared_ptr<const PreparedNote> prepared{};
    Decibels gain = 0;
    int keyOffset = 0;
  };

  /// Gives each borrowed note an entry of its own, as loud as the key that borrows it.
  void levelBorrowedNotes();
  /// The two layers around `velocity` on one key, the nearer first.
  std::array<NearNote, 2> layersAround(int key, Hertz pitch, double velocity, Index take) const;

  int sampleRate_;
  PlayingStyle style_;
  bool blends_;
  std::vector<Entry> entries_;
  std::vector<Zone> zones_;
};

}  // namespace wavematch
