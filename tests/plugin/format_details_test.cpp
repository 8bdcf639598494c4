#include <clap/ext/gui.h>
#include <clap/ext/note-ports.h>
#include <gtest/gtest.h>

#include <set>

#include "app/plugin/song_bytes.h"
#include "tests/host/clap_host.h"
#include "tests/host/vst3_host.h"
#include "tests/plugin/sound_files.h"

namespace wavematch::test {
namespace {

using Formats = SoundFiles;

ClapHost::Event clapNote(std::uint16_t type, std::int16_t channel, std::int16_t key, double velocity = 1) {
  return {
      .note = {
          {sizeof(clap_event_note), 0, CLAP_CORE_EVENT_SPACE_ID, type, 0}, -1, 0, channel, key, velocity}};
}

/// What hosts store of each control. It may grow, but never change.
TEST_F(Formats, TheParametersKeepTheirNumbersAndRanges) {
  const ClapHost host;
  const auto& params = host.extension<clap_plugin_params>(CLAP_EXT_PARAMS);
  const std::vector<v3_param_info> inVst3 = Vst3Host().parameters();
  std::ostringstream all;
  for (std::uint32_t i = 0; i < params.count(&host.plugin()); ++i) {
    clap_param_info info{};
    ASSERT_TRUE(params.get_info(&host.plugin(), i, &info));
    all << info.id << ' ' << info.name << ' ' << info.min_value << ' ' << info.max_value << ' '
        << plugin::findParameter(info.id)->valueAt(0.5) << ", ";
    EXPECT_NE(info.flags & CLAP_PARAM_IS_AUTOMATABLE, 0U);
    EXPECT_EQ(inVst3.at(i).param_id, info.id);
    EXPECT_NE(inVst3.at(i).flags & V3_PARAM_CAN_AUTOMATE, 0);
    EXPECT_EQ(
        plugin::findParameter(info.id)->valueAt(static_cast<float>(inVst3.at(i).default_normalised_value)),
        0);
  }
  EXPECT_EQ(
      all.str(),
      "0 Gain -60 24 -18, 1 Attack 0 5 0.625, 2 Release 0 20 2.5, 3 Brightness -18 18 0, 4 Vibrato 0 100 50, "
      "5 Noise level -60 24 -18, 6 Tuning -200 200 0, 7 Bend range 0 96 48, 10 Morph 0 1 0.5, 11 MPE 0 1 1, "
      "12 Channel 0 16 8, 13 Legato 0 2 1, 14 Glide 0 5 0.625, 15 Ending 0 2 1, 16 Variety -1 100 50, "
      "17 Silence 0 1 1, ");
  std::set<v3_param_id> ids;
  for (const v3_param_info& info : inVst3) {
    EXPECT_TRUE(ids.insert(info.param_id).second);
  }
}

TEST_F(Formats, TheWindowsOwnSignsAreRead) {
  EXPECT_EQ(plugin::parameterOf(Control::Gain).valueOfText("−6.0 dB"), -6);
  EXPECT_EQ(plugin::parameterOf(Control::BendRange).valueOfText("±2 st"), 2);
}

TEST_F(Formats, TheLv2PortsHaveTheSameRanges) {
  const std::string turtle = readFile(sourceFolder() / "app/lv2/wavematch.ttl", 100000);
  for (const plugin::Parameter& parameter : plugin::allParameters()) {
    const std::size_t port = turtle.find("lv2:symbol \"" + std::string(parameter.symbol) + '"');
    ASSERT_NE(port, std::string::npos) << parameter.symbol;
    for (const auto& [key, limit] :
         {std::pair("lv2:minimum", parameter.low), std::pair("lv2:maximum", parameter.high)}) {
      EXPECT_EQ(std::stod(turtle.substr(turtle.find(key, port) + std::string_view(key).size(), 10)), limit)
          << parameter.symbol;
    }
  }
}

TEST_F(Formats, ClapsOwnNotesPlayAsMidiDoesAndMayNameAnyKeyOrChannel) {
  ClapHost host;
  ClapHost byMidi;
  host.sendEvent(clapNote(CLAP_EVENT_NOTE_ON, 3, 60, 100.0 / 127));
  byMidi.send({0x93, 60, 100});
  EXPECT_EQ(host.hear(0.05).on(Side::Left).samples, byMidi.hear(0.05).on(Side::Left).samples);
  for (const auto& [type, channel, key] :
       {std::tuple(CLAP_EVENT_NOTE_OFF, 3, 60), std::tuple(CLAP_EVENT_NOTE_OFF, -1, 60),
        std::tuple(CLAP_EVENT_NOTE_OFF, 3, -1), std::tuple(CLAP_EVENT_NOTE_CHOKE, -1, -1)}) {
    host.sendEvent(clapNote(CLAP_EVENT_NOTE_OFF, 2, 60));
    host.hear(0.4);
    EXPECT_GT(peakOfSound(host.hear(0.02)), 0);
    host.sendEvent(clapNote(type, static_cast<std::int16_t>(channel), static_cast<std::int16_t>(key)));
    host.hear(0.4);
    EXPECT_EQ(peakOfSound(host.hear(0.02)), 0) << type << channel << key;
    host.sendEvent(clapNote(CLAP_EVENT_NOTE_ON, 3, 60, 0));
  }
  clap_note_port_info port{};
  ASSERT_TRUE(
      host.extension<clap_plugin_note_ports>(CLAP_EXT_NOTE_PORTS).get(&host.plugin(), 0, true, &port));
  EXPECT_NE(port.supported_dialects & CLAP_NOTE_DIALECT_MIDI_MPE, 0U);
}

TEST_F(Formats, ClapTakesValuesWithoutABlock) {
  ClapHost host;
  host.load(sineProject("a.wavematch", 0.4));
  host.automate(Control::Gain, -20);
  host.flush();
  EXPECT_EQ(plugin::unpackSong(host.save()).controls.valueOf(Control::Gain), -20);
  host.send(MidiMessage::key(69, 127));
  EXPECT_NEAR(peakOfSound(host.hear(0.1)), 0.04, 1e-3);
}

TEST_F(Formats, ClapSaysThatTheWindowResizesNeitherWay) {
  const ClapHost host;
  clap_gui_resize_hints hints{true, true, true, 1, 1};
  ASSERT_TRUE(host.extension<clap_plugin_gui>(CLAP_EXT_GUI).get_resize_hints(&host.plugin(), &hints));
  EXPECT_FALSE(hints.can_resize_horizontally);
  EXPECT_FALSE(hints.can_resize_vertically);
}

TEST_F(Formats, Vst3SetsABendRangeThatComesOnOneFrame) {
  Vst3Host host;
  for (const auto& [controller, value] :
       {std::pair(Controller::Reset, 0), std::pair(Controller::RegisteredHigh, 0),
        std::pair(Controller::RegisteredLow, 0), std::pair(Controller::DataEntry, 12),
        std::pair(Controller::FineDataEntry, 50), std::pair(Controller::RegisteredHigh, 127),
        std::pair(Controller::RegisteredLow, 127)}) {
    host.send(MidiMessage::control(0, controller, value));
  }
  host.sendExclusive("\xF0\x7E\x7F\x09\x01\xF7");
  host.runBlock(0);
  EXPECT_TRUE(plugin::unpackSong(host.save()).engine.setup.starts_with("0 0 12.5 -"));
}

TEST_F(Formats, TheRestOfVst3sHiddenParametersChangesNoSound) {
  Vst3Host told;
  Vst3Host untold;
  for (const v3_param_info& info : told.parameters()) {
    told.sendPoint(info.param_id, info.default_normalised_value, 0);
    if ((info.flags & V3_PARAM_IS_HIDDEN) != 0) {
      told.sendPoint(info.param_id, std::round(info.default_normalised_value * 1e6) / 1e6, 0);
    }
  }
  for (Vst3Host* host : {&told, &untold}) {
    host->send(MidiMessage::key(60, 100), 1);
  }
  EXPECT_EQ(told.hear(0.1).on(Side::Left).samples, untold.hear(0.1).on(Side::Left).samples);
}

/// Ardour 7 holds a lock while it loads a preset, and would wait for that lock to restart the plug-in.
TEST_F(Formats, Vst3AsksForNoRestartWhileItsStateIsSet) {
  Vst3Host host;
  ASSERT_TRUE(host.restore(host.save()));
  EXPECT_EQ(host.restartsAsked, 0);
}

TEST_F(Formats, MalformedEventsDoNoHarm) {
  std::mt19937 random(4);
  const std::array odd{std::nan(""), -1e300, 1e300, -0.5, 0.5, 7.0, HUGE_VAL};
  const auto small = [&] { return static_cast<std::int16_t>(static_cast<int>(random() % 160) - 16); };
  ClapHost clap;
  Vst3Host vst3;
  for (int block = 0; block < 400; ++block) {
    const double value = odd.at(random() % odd.size());
    const auto frame = static_cast<Frames>(random() % 400) - 100;
    ClapHost::Event event = clapNote(random() % 14, static_cast<std::int16_t>(small() / 8), small(), value);
    event.header.size = event.header.type == CLAP_EVENT_MIDI_SYSEX ? 8 : random() % (sizeof event + 1);
    clap.sendEvent(event);
    clap.automate(static_cast<Control>(random() % 30), value, frame);
    v3_event note{};
    note.sample_offset = static_cast<std::int32_t>(frame);
    note.type = random() % 2 * (random() % 8) * 3;
    note.note_on = {static_cast<std::int16_t>(small() / 8),           small(), 0,
                    static_cast<float>(std::clamp(value, -9.0, 9.0)), 0,       0};
    vst3.sendEvent(note);
    vst3.sendPoint(random() % 30, value, frame);
    vst3.sendPoint(0x1000 + random() % 0x1100, value, frame);
    vst3.sendPoint(random(), value, frame);
    for (FormatHost* host : std::initializer_list<FormatHost*>{&clap, &vst3}) {
      host->runBlock(static_cast<Frames>(random() % 100));
      ASSERT_TRUE(std::ranges::all_of(host->left(), [](float sample) { return std::abs(sample) < 4; }));
    }
  }
}

}  // namespace
}  // namespace wavematch::test
