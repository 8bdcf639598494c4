#include "tests/core/performance.h"

namespace wavematch::test {
namespace {

/// `set` takes it from one end of the plug-in's range, at 0, to the other, at 1.
struct Knob {
  const char* name;
  void (*set)(PlayControls& controls, double place);
};

const std::array<Knob, 15> kKnobs{{
    {"gain", [](PlayControls& to, double x) { to.gain = std::lerp(-60, 24, x); }},
    {"attack", [](PlayControls& to, double x) { to.attack = std::lerp(0.5, 5, x); }},
    {"release", [](PlayControls& to, double x) { to.release = std::lerp(1, kLongestRelease, x); }},
    {"brightness", [](PlayControls& to, double x) { to.brightness = std::lerp(-18, 18, x); }},
    {"vibrato", [](PlayControls& to, double x) { to.vibrato = 100 * x; }},
    {"noise", [](PlayControls& to, double x) { to.noise = std::lerp(-60, 24, x); }},
    {"tuning", [](PlayControls& to, double x) { to.tuning = std::lerp(-200, 200, x); }},
    {"bend range", [](PlayControls& to, double x) { to.bendRange = kWidestBendRange * x; }},
    {"morph", [](PlayControls& to, double x) { to.morph = x; }},
    {"MPE", [](PlayControls& to, double x) { to.mpe = x > 0.5; }},
    {"channel", [](PlayControls& to, double x) { to.channels = x > 0.5 ? ChannelSet(1) : kAllChannels; }},
    {"legato", [](PlayControls& to, double x) { to.legato = x > 0.5; }},
    {"glide", [](PlayControls& to, double x) { to.glide = std::lerp(kQuickestSlur, kSlowestSlur, x); }},
    {"ending", [](PlayControls& to, double x) { to.ending = x > 0.5 ? Ending::Recorded : Ending::Fade; }},
    {"variety", [](PlayControls& to, double x) { to.variety = x; }},
}};

enum class KeyStage : std::uint8_t { Attack, Held, Fading };

/// A knob goes from `from` to its other end in `frames`, and is set once in each `step`.
struct KnobMove {
  double from = 0;
  Frames frames = 1;
  Frames step = 1;
};

constexpr Frames kBeforeMove = 2000;  // The key's own edge has passed by then.
constexpr Frames kAfterMove = 2048;
constexpr Frames kSweepFrames = 6144;
constexpr int kLowKey = 36;

/// It has nothing above 150 Hz, so a click has nowhere to hide.
Note lowHum(const Harmonics& harmonics, std::vector<Decibels> spectrumOfNoise) {
  Note note = sineNote(pitchOfKey(kLowKey), 0.1, 2);
  note.cycle.harmonics = harmonics;
  note.noise.bands = {{80, 150, Curve::constant(0.1), std::move(spectrumOfNoise)}};
  return note;
}

/// The peak of what lies above 600 Hz from `first` on, against that of the whole.
Decibels clickIn(std::span<const float> sound, Frames first) {
  constexpr int kSections = 6;  // Of a Butterworth filter.
  const double k = std::tan(kPi * 600 / kStageRate);
  std::vector<double> high(sound.begin(), sound.end());
  for (int section = 0; section < kSections; ++section) {
    const double damping = 2 * k * std::sin(kPi * (2 * section + 1) / (4 * kSections));
    const double gain = 1 / (1 + damping + k * k);
    double near = 0;
    double far = 0;
    for (double& sample : high) {
      const double in = gain * sample;
      sample = in + near;
      near = far - 2 * in - 2 * (k * k - 1) * gain * sample;
      far = in - (1 - damping + k * k) * gain * sample;
    }
  }
  const auto [low, top] = std::ranges::minmax(std::span(high).subspan(first));
  return decibelsOfGain(std::max(-low, top) / peakOf(sound));
}

class Automation : public testing::Test {
 protected:
  void play(Frames frames) {
    for (Frames left = frames; left > 0; left -= block) {
      const Frames count = std::min(left, block);
      sound.resize(sound.size() + count);
      std::vector<float> right(count);
      performer.addTo(std::span(sound).last(count), right);
    }
  }
  /// A bent key on the second channel. The first has controllers of its own, which count only under MPE.
  void begin(const PlayableInstrument& played, KeyStage stage, const PlayControls& controls) {
    performer.reset();
    performer.setInstrument(&played);
    PlayControls first = controls;
    first.attack = stage == KeyStage::Attack ? 0.5 : 0;
    first.channels = kAllChannels;
    performer.setControls(first);
    performer.obey(onChannel(0, 0xB0, 7, 40));
    performer.obey(onChannel(0, 0xB0, 10, 100));
    performer.obey(onChannel(0, 0xB0, 74, 127));
    performer.obey(onChannel(1, 0xE0, 0, 56));
    performer.obey(onChannel(1, 0x90, key, 127));
    sound.clear();
    play(lead);
    if (stage == KeyStage::Fading) {
      performer.obey(onChannel(1, 0x90, key, 0));
    }
    play(kBeforeMove);
  }
  std::vector<float> automated(const PlayableInstrument& played, KeyStage stage, const Knob& knob,
                               KnobMove move) {
    PlayControls controls{.release = 1, .morph = 0.5};
    knob.set(controls, move.from);
    begin(played, stage, controls);
    for (Frames done = 0; done < move.frames; done += move.step) {
      // The middle of each step, so that coarse steps and fine ones keep pace.
      const double passed = move.frames == 1 ? 1 : (done + move.step / 2.0) / move.frames;
      knob.set(controls, std::lerp(move.from, 1 - move.from, passed));
      performer.setControls(controls);
      play(move.step);
    }
    knob.set(controls, 1 - move.from);
    performer.setControls(controls);
    play(after);
    return sound;
  }

  PlayableInstrument project{lowHum({{1, 0}}, {0, 0}), kStageRate};
  PlayableInstrument instrument{{{placedAt(lowHum({{0.2, 1}, {1, 2}}, {0, -3}), kLowKey)}}, kStageRate};
  PlayableInstrument morphing = project.toward(std::make_shared<const PlayableInstrument>(instrument));
  Performer performer{1};
  std::vector<float> sound;
  int key = kLowKey;
  Frames lead = 300;
  Frames after = kAfterMove;
  Frames block = kSweepFrames;
};

constexpr Decibels kLoudestClick = -60;

TEST_F(Automation, NoControlClicksWhenItJumpsOrMovesInSteps) {
  for (const auto& [played, stage] :
       {std::pair(&project, KeyStage::Attack), std::pair(&morphing, KeyStage::Held),
        std::pair(&instrument, KeyStage::Fading)}) {
    for (const Knob& knob : kKnobs) {
      for (const KnobMove move : {KnobMove{0}, {1}, {0, kSweepFrames, 64}, {1, kSweepFrames, 1024}}) {
        EXPECT_LT(clickIn(automated(*played, stage, knob, move), lead + kBeforeMove), kLoudestClick)
            << knob.name << " from " << move.from << " in steps of " << move.step << " at stage "
            << static_cast<int>(stage);
      }
    }
  }
}

/// Of a sweep in steps of 1,024 frames against one in steps of 64.
Decibels zipperBetween(std::vector<float> coarse, std::span<const float> fine) {
  std::ranges::transform(coarse, fine, coarse.begin(), std::minus());
  return decibelsOfGain(rmsOf(coarse) / rmsOf(fine));
}

TEST_F(Automation, ASweepInLongStepsSoundsLikeASmoothOne) {
  constexpr Frames kSlowSweep = 4 * kSweepFrames;
  for (const Knob& knob : kKnobs) {
    EXPECT_LT(zipperBetween(automated(morphing, KeyStage::Held, knob, {0, kSlowSweep, 1024}),
                            automated(morphing, KeyStage::Held, knob, {0, kSlowSweep, 64})),
              -35)
        << knob.name;
  }
}

TEST_F(Automation, ItDoesNotDependOnTheLengthsOfTheBlocks) {
  for (const Knob& knob : kKnobs) {
    block = kSweepFrames;
    const std::vector<float> whole = automated(morphing, KeyStage::Held, knob, {0});
    for (const Frames length : {1, 77}) {
      block = length;
      EXPECT_LT(largestDifference(automated(morphing, KeyStage::Held, knob, {0}), whole),
                1e-4 * peakOf(whole))
          << knob.name << " in blocks of " << length;
    }
  }
}

TEST_F(Automation, SettingTheMorphOverrulesTheControllerEvenWithTheSameValue) {
  performer.setControls({.morph = 0.5});
  performer.obey(MidiMessage::control(1, Controller::Morph, 127));
  performer.setControls({.morph = 0.5});
  EXPECT_EQ(performer.morph(), 1);
  performer.setMorph(0.5);
  EXPECT_EQ(performer.morph(), 0.5);
}

TEST_F(Automation, SilenceNeitherClicksNorLetsASoftNoteFlareUp) {
  for (const int expression : {127, 20}) {
    begin(morphing, KeyStage::Held, {.morph = 0.5});
    performer.obey(onChannel(1, 0xB0, 11, expression));
    play(kStageRate / 2);
    sound.clear();
    play(kSweepFrames);
    const float before = peakOf(sound);
    performer.silence();
    play(kAfterMove);
    EXPECT_FALSE(performer.sounding());
    EXPECT_LT(peakOf(sound), 1.2 * before);
    EXPECT_LT(clickIn(sound, kSweepFrames), kLoudestClick);
  }
}

}  // namespace
}  // namespace wavematch::test
