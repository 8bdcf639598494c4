#pragma once

#include "core/instrument/strand.h"

namespace wavematch {

/// What one instrument plays from a press, through any slurs, to its ending. Where it needs another note, or
/// another place in its note, a new strand takes over in phase with the last. It never allocates.
class Phrase {
 public:
  /// `instrument` must outlive the sound. With `harmonicsApart`, each harmonic can be given a phase.
  Phrase(const PlayableInstrument& instrument, const KeyPress& press, const Touch& touch, Index sides,
         bool harmonicsApart);

  /// The one that has taken over last. It may have ended.
  // NOLINTBEGIN(bugprone-unchecked-optional-access): the current one is never empty.
  Strand& strand() { return *strands_[current_]; }
  const Strand& strand() const { return *strands_[current_]; }
  // NOLINTEND(bugprone-unchecked-optional-access)
  bool sounding() const;
  /// The most that it will still reach, as a gain, before that of the touch.
  double loudness() const;
  void countRanks(RankCounts& counts) const;

  /// Not if it has all but died away, or if only one of the two keys has a held note.
  bool canSlurTo(Hertz pitch, double dynamic) const;
  void slurTo(const Slur& slur);
  void fade(Seconds duration);
  /// These two as in `Voice`.
  void hush(Seconds duration);
  void ease(const Expression& from, const Expression& to);
  void letGo(const PlayingStyle& style, const Touch& touch);

  /// A step is begun with these two. A morph works on `strand` between them.
  void aim(const Touch& touch);
  /// `gain` is that of the touch. If the strand is `morphed`, its phases are left as the morph has set them.
  void commit(double gain, int lowestRank, bool morphed);
  /// `inStep` frames of the step have been played, and these must not reach beyond its end.
  void addTo(std::span<float> left, std::span<float> right, const Expression& expression, Frames inStep);
  /// That of a release sample, in a morph.
  void setWeightOfSample(double weight) { weightOfSample_ = weight; }

 private:
  Strand::Source sourceAt(Hertz pitch, const Touch& touch) const;
  bool needsAnotherNote(const Strand::Source& wanted) const;
  /// Returns the new strand, which has yet to be told where it begins.
  Strand& handOverTo(const Strand::Source& source, const Touch& touch, Seconds duration);
  void beginHandOver(const Touch& touch);
  /// Each that still sounds.
  template <typename Visit>
  void forEachStrand(Visit visit) {
    for (std::optional<Strand>* one : {&strands_.front(), &strands_.back(), &sample_}) {
      if (*one && (*one)->sounding()) {
        visit(**one);
      }
    }
  }
  /// What it has of the expression.
  Expression shareOf(const Strand& one, Expression expression) const;
  std::optional<Strand>& leaving() { return strands_[1 - current_]; }

  const PlayableInstrument* instrument_;
  Hertz pitch_;
  Index take_;
  Index sides_;
  bool harmonicsApart_;

  std::array<std::optional<Strand>, 2> strands_;
  std::size_t current_ = 0;
  Frames crossed_ = 0;  ///< Of the hand-over.
  Frames crossing_ = 0;

  enum class Stage : std::uint8_t { Struck, Slurred, Lifted, Ending };
  Stage stage_ = Stage::Struck;

  /// A key that is down has its noise still to make, even if its note has died away.
  bool owesNoise_ = false;
  std::optional<Strand> sample_;
  double gainOfSample_ = 1;
  double weightOfSample_ = 1;
};

}  // namespace wavematch
