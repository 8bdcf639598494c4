#include "core/timbre/listening/listening.h"

#include <stdexcept>

#include "core/analysis/stereo_recording.h"
#include "core/dsp/shuffle.h"
#include "core/match/layer_fit.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"

namespace wavematch {

namespace {

using NamedSounds = std::vector<std::pair<std::string, Sound>>;

NamedSounds gradedVersions(const Recording& recording, const Note& note, Progress& progress) {
  const Note full = withPartsFitted(recording, note, !hasPart(note, Part::Overtones),
                                    !hasPart(note, Part::Noise), {}, progress);
  const Note tuned = upToLayer(note, Layers::Cycle);
  Note shaped = tuned;
  shaped.frequency = {};
  Note bare = shaped;
  bare.amplitude = Curve::constant(1);
  bare.lowerAmplitude.reset();
  return {{"cycle", renderChannels(bare)},
          {"amplitude", renderChannels(shaped)},
          {"frequency", renderChannels(tuned)},
          {"overtones", renderChannels(upToLayer(full, Layers::Overtones))},
          {"full", renderChannels(full)}};
}

}  // namespace

Sound StereoStimuli::soundOf(Index version) const {
  const Signal& left = versions.at(version).sound;
  return right.empty() ? Sound::mono(left) : Sound::stereo(left, right.at(version));
}

Stimuli stimuliOf(std::string project, const Recording& recording, const Note& note, TestKind kind,
                  Progress& progress) {
  StereoStimuli stimuli = stereoStimuliOf(std::move(project), recording, note, kind, progress);
  return {std::move(stimuli.project), std::move(stimuli.versions)};
}

StereoStimuli stereoStimuliOf(std::string project, const Recording& recording, const Note& note,
                              TestKind kind, Progress& progress) {
  const auto padded = recordingAsLongAs(note, recording);
  NamedSounds versions = kind == TestKind::Abx ? NamedSounds{{"synthetic", renderChannels(note)}}
                                               : gradedVersions(*padded, note, progress);
  versions.insert(versions.begin(), {"recording", recordedSoundOf(*padded)});
  Sound& recorded = versions.front().second;
  recorded.channels.resize(versions.back().second.channels.size(), padded->signal);
  const double level = rmsOfSound(recorded);
  float peak = 1;
  for (auto& [name, sound] : versions) {
    for (Signal& channel : sound.channels) {
      fadeEnds(channel, 0.002, 0.01);  // A click at an end would give a version away.
    }
    if (rmsOfSound(sound) == 0) {
      throw std::invalid_argument("its " + name + " version is silent");
    }
    amplifySound(sound, level / rmsOfSound(sound));
    peak = std::max(peak, peakOfSound(sound) / 0.98F);
  }
  StereoStimuli stimuli{{std::move(project), {}}};
  for (auto& [name, sound] : versions) {
    amplifySound(sound, 1 / peak);
    stimuli.versions.push_back({name, std::move(sound.channels.front())});
    if (sound.isStereo()) {
      stimuli.right.push_back(std::move(sound.channels.back()));
    }
  }
  return stimuli;
}

double binomialP(Index correct, Index trials) {
  double p = 0;
  double logChance = -trials * std::numbers::ln2;  // Of exactly k, from all correct downward.
  for (Index k = trials; k >= correct; --k) {
    p += std::exp(logChance);
    logChance += k > 0 ? std::log(static_cast<double>(k) / (trials - k + 1)) : 0;
  }
  return std::min(1.0, p);
}

ListeningTest::ListeningTest(std::vector<Stimuli> stimuli, TestKind kind, Index repeats, std::uint32_t seed)
    : kind_(kind) {
  for (Stimuli& each : stimuli) {
    stimuli_.push_back({std::move(each)});
  }
  std::mt19937 random(seed);
  const auto toss = [&] { return static_cast<Index>(random() % 2); };
  for (Index project = 0; project < std::ssize(stimuli_); ++project) {
    const Index versions = kind == TestKind::Abx ? 1 : std::ssize(stimuli_[project].versions);
    for (Index i = 0; i < repeats * versions; ++i) {
      const Index a = toss();
      trials_.push_back(kind == TestKind::Abx ? Trial{project, a, 1 - a, toss()}
                                              : Trial{project, 0, 0, i % versions});
    }
  }
  shuffle(trials_, random);
}

ListeningTest ListeningTest::inStereo(std::vector<StereoStimuli> stimuli, TestKind kind, Index repeats,
                                      std::uint32_t seed) {
  std::vector<Stimuli> left;
  left.reserve(stimuli.size());
  for (StereoStimuli& each : stimuli) {
    left.push_back({std::move(each.project), std::move(each.versions)});
  }
  ListeningTest test(std::move(left), kind, repeats, seed);
  for (std::size_t i = 0; i < stimuli.size(); ++i) {
    test.stimuli_[i].right = std::move(stimuli[i].right);
  }
  return test;
}

std::vector<ListeningTest::Result> ListeningTest::results() const {
  const bool abx = kind_ == TestKind::Abx;
  std::vector<Result> results(abx ? stimuli_.size() + 1 : stimuli_.front().versions.size(), {"all"});
  for (std::size_t i = 0; i + (abx ? 1 : 0) < results.size(); ++i) {
    results[i].name = abx ? stimuli_[i].project : stimuli_.front().versions[i].name;
  }
  const auto count = [](Result& result, double score) {
    ++result.answers;
    result.score += score;
  };
  for (std::size_t i = 0; i < answers_.size(); ++i) {
    const Trial& asked = trials_[i];
    if (abx) {
      const int correct = (answers_[i] == 0 ? asked.a : asked.b) == asked.x ? 1 : 0;
      count(results[asked.project], correct);
      count(results.back(), correct);
    } else {
      count(results[asked.x], answers_[i]);
    }
  }
  for (Result& result : results) {
    result.p = abx ? binomialP(nearestWhole(result.score), result.answers) : 1;
    result.score /= abx ? 1 : std::max<Index>(1, result.answers);
  }
  return results;
}

}  // namespace wavematch
