#pragma once

#include <gtest/gtest.h>

#include <thread>

#include "tests/host/linux/plugin_host.h"
#include "tests/plugin/sound_files.h"

namespace wavematch::test {

/// The LV2 plug-in.
class Hosted : public SoundFiles {
 protected:
  static void load(HostedPlugin& into, const Path& file, FileProperty property = FileProperty::First) {
    into.choose(file, property);
    into.hear(0.02);
  }
  /// The same for what is matched in the background. It waits until the host has been told the outcome.
  static void match(HostedPlugin& into, const Path& file, FileProperty property = FileProperty::First) {
    std::optional<Path>& shown = property == FileProperty::First ? into.shownFile : into.shownSecondFile;
    shown.reset();
    for (into.choose(file, property); !shown; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
      into.hear(0.01);
    }
  }
  /// It lets the key fade afterwards.
  static Sound tryKey(HostedPlugin& on, int key = 69) {
    on.send(MidiMessage::key(key, 127));
    Sound sound = on.hear(0.3);
    on.send(MidiMessage::key(key, 0));
    on.hear(0.3);
    return sound;
  }
  /// The peak of a key at each end of the morph.
  static void expectEnds(HostedPlugin& on, double first, double second) {
    for (const auto& [morph, level] : {std::pair(1.0F, second), std::pair(0.0F, first)}) {
      on.control("morph") = morph;
      EXPECT_NEAR(peakOfSound(tryKey(on)), level, 0.02 * level) << morph;
    }
  }
  /// A song with those keys and values, in Turtle.
  Path songWith(const std::string& state) {
    writeFiles({{folder / "written/state.ttl",
                 "@prefix w: <urn:wavematch:instrument#> .\n<> a <http://lv2plug.in/ns/ext/presets#Preset> ; "
                 "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:wavematch:instrument> ; "
                 "<http://lv2plug.in/ns/ext/state#state> [ " +
                     state + " ] .\n",
                 true}},
               InputFiles({}));
    return folder / "written";
  }
  /// Sets a registered parameter.
  static void enter(HostedPlugin& on, int channel, int parameter, int value) {
    on.send(MidiMessage::control(channel, Controller::RegisteredHigh, 0));
    on.send(MidiMessage::control(channel, Controller::RegisteredLow, parameter));
    on.send(MidiMessage::control(channel, Controller::DataEntry, value));
  }
  /// Of a sine on the second channel, with that channel and the first bent down by a quarter of their ranges.
  static double semitonesOfBends(HostedPlugin& on) {
    on.send({0xE0, 0, 48});
    on.send({0xE1, 0, 48});
    on.send({0x91, 69, 127});
    const Signal sound = on.hear(0.2).on(Side::Left);
    on.send(MidiMessage::control(1, Controller::AllSoundOff));
    on.hear(0.05);
    return centsBetween(440, analyseRecording(sound).pitch) / 100;
  }
  void expectSoundOfPlay(const std::vector<std::pair<Frames, MidiMessage>>& events, const Path& file,
                         const Path& second = {});

  PluginWorld world;
  HostedPlugin plugin{world};
};

}  // namespace wavematch::test
