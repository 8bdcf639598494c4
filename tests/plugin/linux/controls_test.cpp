#include <gtest/gtest.h>

#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "core/model/pitch_name.h"
#include "core/play/offline.h"
#include "core/workflow/instruments/playing.h"
#include "tests/host/linux/plugin_host.h"
#include "tests/host/players_song.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

// Each control does what the manual says, by the amount that it shows.
namespace wavematch::test {
namespace {

class Controls : public testing::Test {
 protected:
  static constexpr int kRate = 48000;
  static constexpr double kLevel = 0.1;

  Controls() { play(sineNote(220, kLevel, 1)); }

  void play(const Note& note) {
    saveProject(folder / "a.wavematch", {note});
    plugin.choose(folder / "a.wavematch");
    plugin.hear(0.02);
  }
  /// A3 from its first frame, with one control set. Any earlier key is silenced.
  Signal keyWith(const char* symbol, float value, Seconds duration = 0.5) {
    plugin.send({0xB0, 120, 0});
    plugin.hear(0.05);
    plugin.control(symbol) = value;
    plugin.send(MidiMessage::key(57, 127));
    return plugin.hear(duration).on(Side::Left);
  }
  static double levelAround(const Signal& sound, Seconds time) {
    return levelAt(excerpt(sound, {time - 0.015, time + 0.015}).samples, kRate, 220) / kLevel;
  }
  /// Of each period of a sine, against A3.
  static std::vector<Cents> centsOfPeriods(const Signal& sine) {
    std::vector<Cents> cents;
    std::optional<double> last;
    for (Frames i = kRate / 10; i < sine.frames(); ++i) {
      if (const float before = sine.samples[i - 1]; before < 0 && sine.samples[i] >= 0) {
        const double crossing = i - sine.samples[i] / double{sine.samples[i] - before};
        if (const std::optional<double> earlier = std::exchange(last, crossing)) {
          cents.push_back(centsBetween(220, kRate / (crossing - *earlier)));
        }
      }
    }
    return cents;
  }

  ScratchFolder folder;
  PluginWorld world;
  HostedPlugin plugin{world};
};

TEST_F(Controls, GainIsInDecibelsAndKeepsToItsRange) {
  for (const auto& [set, heard] : {std::pair(-12.0F, -12), std::pair(NAN, 0), std::pair(1e9F, 24)}) {
    EXPECT_NEAR(decibelsOfGain(levelAround(keyWith("gain", set), 0.3)), heard, 0.02);
  }
}

TEST_F(Controls, AttackIsAStraightFadeOverItsTime) {
  const Signal sound = keyWith("attack", 0.4F, 0.6);
  for (const auto& [time, level] : {std::pair(0.1, 0.25), std::pair(0.3, 0.75), std::pair(0.5, 1.0)}) {
    EXPECT_NEAR(levelAround(sound, time), level, 0.01);
  }
}

TEST_F(Controls, ReleaseEndsTheKeyAfterItsTime) {
  for (const auto& [set, time] : {std::pair(0.0F, 0.25), std::pair(0.1F, 0.1), std::pair(0.6F, 0.6)}) {
    keyWith("release", set, 0.1);
    plugin.send(MidiMessage::key(57, 0));
    const std::vector<float> fade = plugin.hear(0.7).on(Side::Left).samples;
    Frames length = std::ssize(fade);
    while (length > 0 && fade[length - 1] == 0) {
      --length;
    }
    EXPECT_NEAR(static_cast<double>(length) / kRate, time, 0.002);
  }
}

TEST_F(Controls, BrightnessIsAShelfAtTheThirdHarmonic) {
  Note note = sineNote(220, kLevel, 1);
  note.cycle.harmonics.assign(30, {0.1, 0});
  play(note);
  for (const float decibels : {-12.0F, 9.0F}) {
    const Signal sound = excerpt(keyWith("brightness", decibels), {0.1, 0.5});
    for (const int harmonic : {1, 3, 30}) {
      const double above = square(harmonic / 3.0);
      const Decibels shelf = 10 * std::log10((1 + square(gainOfDecibels(decibels)) * above) / (1 + above));
      EXPECT_NEAR(decibelsOfGain(levelAt(sound.samples, kRate, 220 * harmonic) / 0.1 / kLevel), shelf, 1.2)
          << harmonic;
    }
  }
}

TEST_F(Controls, VibratoSwingsByItsCentsAtFiveAndAHalfHertz) {
  const std::vector<Cents> cents = centsOfPeriods(keyWith("vibrato", 40, 2.1));
  const std::vector<float> course(cents.begin(), cents.end());
  EXPECT_NEAR(levelAt(course, 220, 5.5), 40, 0.5);
  EXPECT_NEAR(std::ranges::max(cents), 40, 1);
}

TEST_F(Controls, NoiseChangesTheNoiseAndNotTheTone) {
  Note note = sineNote(220, kLevel, 1);
  note.noise.bands = {{2000, 4000, Curve::constant(0.1)}};
  play(note);
  const double plain = powerBetween(keyWith("noise", 0), 1900, 4100);
  for (const float decibels : {-20.0F, 6.0F}) {
    const Signal sound = keyWith("noise", decibels);
    EXPECT_NEAR(10 * std::log10(powerBetween(sound, 1900, 4100) / plain), decibels, 0.05);
    EXPECT_NEAR(levelAround(sound, 0.3), 1, 0.01);
  }
}

TEST_F(Controls, TuningIsInCents) {
  for (const float cents : {-101.0F, 33.0F}) {
    EXPECT_NEAR(centsOfPeriods(keyWith("tuning", cents)).back(), cents, 0.05);
  }
}

TEST_F(Controls, BendRangeIsTheSemitonesOfAFullBend) {
  plugin.send({0xE0, 0, 0});
  for (const auto& [set, cents] : {std::pair(0.0F, -200), std::pair(7.0F, -700)}) {
    EXPECT_NEAR(centsOfPeriods(keyWith("bend_range", set)).back(), cents, 0.2);
  }
}

TEST_F(Controls, ThoseAddedSinceTheFirstReleaseAreOptionalAndRestAtZero) {
  const LilvPlugin* described = world.plugin();
  std::vector<float> defaults(lilv_plugin_get_num_ports(described));
  lilv_plugin_get_port_ranges_float(described, nullptr, nullptr, defaults.data());
  const std::unique_ptr<LilvNode, void (*)(LilvNode*)> optional(
      lilv_new_uri(world.world(), LV2_CORE__connectionOptional), lilv_node_free);
  std::uint32_t index = 14;
  for (const char* symbol : {"morph", "mpe", "channel", "legato", "glide", "ending", "variety", "silence"}) {
    const LilvPort* port = lilv_plugin_get_port_by_index(described, index);
    EXPECT_STREQ(lilv_node_as_string(lilv_port_get_symbol(described, port)), symbol);
    EXPECT_TRUE(lilv_port_has_property(described, port, optional.get())) << symbol;
    EXPECT_EQ(defaults.at(index), 0) << symbol;
    lilv_instance_connect_port(plugin.instance(), index++, nullptr);
  }
  EXPECT_NEAR(levelAround(keyWith("gain", 0), 0.3), 1, 0.01);
}

TEST_F(Controls, MpeMakesTheOtherChannelsBendByFourOctaves) {
  plugin.control("mpe") = 1;
  plugin.send({0xE3, 0, 48});
  plugin.send({0x93, 57, 127});
  EXPECT_NEAR(centsOfPeriods(plugin.hear(0.3).on(Side::Left)).back(), -1200, 0.2);
}

TEST_F(Controls, ChannelChoosesWhoseKeysArePlayed) {
  for (const auto& [channel, level] :
       {std::pair(1.0F, 1), std::pair(2.0F, 0), std::pair(0.0F, 1), std::pair(99.0F, 0)}) {
    EXPECT_NEAR(levelAround(keyWith("channel", channel), 0.3), level, 0.01) << channel;
  }
  plugin.send({0x9F, 57, 127});
  EXPECT_NEAR(levelAround(plugin.hear(0.2).on(Side::Left), 0.1), 1, 0.01);
}

TEST_F(Controls, SilenceEndsPedalledKeysOnceAsItIsSwitchedOn) {
  plugin.send(MidiMessage::pedal(true));
  keyWith("silence", 0, 0.1);
  plugin.control("silence") = 1;
  plugin.hear(0.02);
  EXPECT_EQ(peakOfSound(plugin.hear(0.02)), 0);
  EXPECT_NEAR(levelAround(keyWith("silence", 1), 0.3), 1, 0.01);
  plugin.send(MidiMessage::key(57, 0));
  plugin.hear(0.3);
  EXPECT_EQ(peakOfSound(plugin.hear(0.02)), 0);
}

TEST_F(Controls, EachControlOfTheStyleOverridesTheInstruments) {
  constexpr Frames kBlock = 2400;
  const std::array keys{MidiMessage::key(53, 90), MidiMessage::key(57, 90), MidiMessage::key(53, 0),
                        MidiMessage::key(57, 0),  MidiMessage::key(53, 90), MidiMessage::key(53, 0)};
  Song song{.duration = 0.4};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    song.events.push_back({static_cast<double>(i * kBlock) / kRate, keys.at(i)});
  }
  const auto check = [&](const Path& file, const char* symbol, float value, const PlayControls& controls) {
    HostedPlugin fresh(world);
    fresh.control("freewheel") = 1;
    fresh.control(symbol) = value;
    fresh.choose(file);
    fresh.hear(0.02);
    std::vector<float> heard;
    for (const MidiMessage key : keys) {
      fresh.send(key);
      fresh.runBlock(kBlock);
      heard.insert(heard.end(), fresh.left().begin(), fresh.left().end());
    }
    const PlayableInstrument instrument = readyToPlay(loadPlayable(file), kRate);
    const auto distanceFrom = [&](const PlayControls& given) {
      const Sound wanted = soundOfSong(instrument, song, given);
      return largestDifference(heard, std::span(wanted.on(Side::Left).samples).first(heard.size())) /
             peakOf(heard);
    };
    EXPECT_LT(distanceFrom(controls), 1e-4) << symbol << value;
    EXPECT_GT(distanceFrom({}), 1e-2) << symbol << value;
  };
  Instrument instrument = playersInstrument();
  saveInstrument(folder / "on", instrument);
  instrument.style = {.release = 0.02};
  saveInstrument(folder / "off", instrument);
  check(folder / "on", "legato", 1, {.legato = false});
  check(folder / "off", "legato", 2, {.legato = true});
  check(folder / "on", "glide", 0.25F, {.glide = 0.25});
  check(folder / "on", "ending", 1, {.ending = Ending::Fade});
  check(folder / "off", "ending", 2, {.ending = Ending::Recorded});
  check(folder / "on", "variety", -1, {.variety = 0});
  check(folder / "off", "variety", 75, {.variety = 0.75});
}

}  // namespace
}  // namespace wavematch::test
