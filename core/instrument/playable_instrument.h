#pragma once

#include "core/instrument/recorded_ending.h"
#include "core/instrument/timbre_course.h"
#include "core/model/instrument.h"

namespace wavematch {

/// A note made ready both to be played and to steer its neighbours.
struct PreparedNote {
  explicit PreparedNote(PlayableNote note)
      : playable(std::move(note)), course(playable), ending(recordedEndingOf(playable)) {}

  PlayableNote playable;
  TimbreCourse course;
  std::optional<RecordedEnding> ending;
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

/// How the timbre moves from one layer to the next.
enum class LayerBlend : std::uint8_t {
  ByLevel,  ///< In step with the level in decibels.
  Even,     ///< By as much for each velocity, so that a sweep of the breath has no steep place.
};

/// An instrument made ready to play at one rate. It never changes, and only the constructors allocate.
class PlayableInstrument {
 public:
  /// The instrument must have a note. Those that `earlier` has prepared are not prepared again.
  /// It lets go of each note once that is prepared, which frees those of an instrument that was moved in.
  PlayableInstrument(Instrument instrument, int sampleRate, const PlayableInstrument* earlier = nullptr);
  /// One note on all keys, exactly as its project has it.
  PlayableInstrument(const Note& note, int sampleRate, Formants formants = Formants::Moved,
                     PlayingStyle style = {});

  int sampleRate() const { return sampleRate_; }
  const PlayingStyle& style() const { return style_; }
  /// Whether any note is, of the second sound too.
  bool isStereo() const { return stereo_; }

  /// Whether its timbre is steered toward the blend of the neighbours. That of a lone project is not.
  bool blends() const { return blends_; }

  /// The same with a second sound of the same rate, which a morph moves toward. It may be null. No note is
  /// prepared again.
  PlayableInstrument toward(std::shared_ptr<const PlayableInstrument> second) const;
  const PlayableInstrument* second() const { return second_.get(); }

  /// Each zone gives its takes in turn as `take` counts up.
  NearNotes neighboursOf(Hertz pitch, double velocity, Index take,
                         LayerBlend blend = LayerBlend::ByLevel) const;
  /// Whether the nearest note goes on for as long as its key is down.
  bool holds(Hertz pitch, double velocity, Index take) const {
    return neighboursOf(pitch, velocity, take).front().note->playable.outline().isHeld();
  }
  /// The same note with each harmonic as an overtone, so that each can have a phase of its own. Only that of
  /// a lone project is not so already.
  NearNote withHarmonicsApart(NearNote note) const;
  std::optional<NearNote> releaseSampleOf(Hertz pitch, double velocity, Index take) const;

 private:
  struct Entry {
    std::weak_ptr<const Note> source;  ///< Only to know it again.
    std::shared_ptr<const PreparedNote> prepared{};
    Decibels gain = 0;
    int keyOffset = 0;
  };
  struct ReleaseSample {
    Entry entry;
    int key = 0;
    Hertz pitch = 0;  ///< At which it plays its own key.
  };

  void prepareReleaseSamples(const Instrument& instrument, const PlayableInstrument* earlier);

  /// Gives each borrowed note an entry of its own, as loud as the key that borrows it. Returns the note
  /// of each entry.
  std::vector<Index> levelBorrowedNotes(std::span<const PlacedNote> notes);
  /// The two layers around `velocity` on one key, the nearer first.
  std::array<NearNote, 2> layersAround(int key, Hertz pitch, double velocity, Index take,
                                       LayerBlend blend) const;

  int sampleRate_;
  PlayingStyle style_;
  bool blends_;
  std::vector<Entry> entries_;
  std::vector<Zone> zones_;
  std::shared_ptr<const PreparedNote> harmonicsApart_;  ///< Null unless it is a lone project.
  std::vector<ReleaseSample> releaseSamples_;
  std::vector<Zone> releaseZones_;
  std::shared_ptr<const PlayableInstrument> second_;
  bool ownStereo_ = false;
  bool stereo_ = false;
};

}  // namespace wavematch
