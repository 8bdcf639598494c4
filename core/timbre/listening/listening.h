#pragma once

#include <string>

#include "core/analysis/recording.h"
#include "core/dsp/progress.h"
#include "core/dsp/sound.h"
#include "core/model/note.h"

/// Blind listening tests of synthetic notes against their recordings (La Pine 2018).
namespace wavematch {

enum class TestKind : std::uint8_t {
  Abx,     ///< Is X the recording or the synthetic note?
  Rating,  ///< How like the recording is this version, from 0 to 100?
};

struct Version {
  std::string name;  ///< "recording", "synthetic", "cycle", "amplitude", "frequency", "overtones" or "full".
  Signal sound;
};

/// A project's sounds, all of one RMS and none clipping. The first is the recording.
struct Stimuli {
  std::string project;
  std::vector<Version> versions;
};

/// The versions are the left channels.
struct StereoStimuli : Stimuli {
  std::vector<Signal> right{};  ///< One for each version, or none in mono.

  Sound soundOf(Index version) const;
};

/// For ratings, a layer that the note lacks is fitted first. Throws std::invalid_argument on silence.
Stimuli stimuliOf(std::string project, const Recording& recording, const Note& note, TestKind kind,
                  Progress& progress);

/// The same with all the note's channels.
StereoStimuli stereoStimuliOf(std::string project, const Recording& recording, const Note& note,
                              TestKind kind, Progress& progress);

/// Versions are counted within the project. In a rating `a` is the reference, and there is no `b`.
struct Trial {
  Index project = 0;
  Index a = 0;
  Index b = 0;
  Index x = 0;
};

/// The chance of guessing at least `correct` of `trials`.
double binomialP(Index correct, Index trials);

class ListeningTest {
 public:
  /// Each project comes `repeats` times in ABX, and each of its versions that often in a rating.
  ListeningTest(std::vector<Stimuli> stimuli, TestKind kind, Index repeats, std::uint32_t seed);

  static ListeningTest inStereo(std::vector<StereoStimuli> stimuli, TestKind kind, Index repeats,
                                std::uint32_t seed);

  TestKind kind() const { return kind_; }
  const std::vector<Trial>& trials() const { return trials_; }
  const Stimuli& stimuliOf(const Trial& trial) const { return stimuli_[trial.project]; }
  Sound soundOf(const Trial& trial, Index version) const { return stimuli_[trial.project].soundOf(version); }
  /// In ABX 0 is A and 1 is B.
  const std::vector<int>& answers() const { return answers_; }
  bool finished() const { return answers_.size() == trials_.size(); }
  const Trial& trial() const { return trials_.at(answers_.size()); }
  void answer(int value) { answers_.push_back(value); }

  /// A row of results: ABX by project and then pooled, or ratings by version.
  struct Result {
    std::string name;
    Index answers = 0;
    double score = 0;  ///< How many were correct, or the mean rating.
    double p = 1;      ///< Of ABX.
  };
  std::vector<Result> results() const;

 private:
  std::vector<StereoStimuli> stimuli_;
  TestKind kind_;
  std::vector<Trial> trials_;
  std::vector<int> answers_;
};

}  // namespace wavematch
