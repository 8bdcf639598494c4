#include "core/io/sfz/sfz_reader.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <random>

namespace wavematch::test {
namespace {

SfzMapping mappingOf(const std::string& text, const LibraryChoice& choice = {}) {
  const auto include = [](const Path& name) {
    if (name == "lost") {
      throw FileError(name, "it is not there");
    }
    return name == "maps/more.sfzh" ? "<region> sample=$KIND.wav key=$TOP" : "#include \"self\"";
  };
  return parseSfz(text, include, choice);
}

/// Such as "a+b 60 1-127, c 62 1-127".
std::string mapTextOf(const std::string& text, const LibraryChoice& choice = {}) {
  std::vector<std::string> notes;
  for (const SfzNote& note : mappingOf(text, choice).notes) {
    std::vector<std::string> samples(note.voices.size());
    std::ranges::transform(note.voices, samples.begin(),
                           [](const SampleVoice& voice) { return voice.path.string(); });
    const auto& [key, velocities] = note.placement;
    notes.push_back(fmt::format(
        "{} {}{}", fmt::join(samples, "+"), key,
        velocities == VelocityRange() ? "" : fmt::format(" {}-{}", velocities.low, velocities.high)));
  }
  return fmt::format("{}", fmt::join(notes, ", "));
}

void expectMaps(const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& [text, wanted] : cases) {
    EXPECT_EQ(mapTextOf(text), wanted) << text;
  }
}

std::string remarksOn(const std::string& text) {
  return fmt::format("{}", fmt::join(mappingOf(text).remarks, "; "));
}

TEST(SfzReader, RegionsInheritAndAreReadAsLibrariesWriteThem) {
  const SfzMapping mapping = mappingOf(
      "\xEF\xBB\xBF// A comment <region>\r\n#define $TOP 72\r\n#define $KIND long tone\r\n"
      "<control> default_path=Samples\\ set_cc7=100\r\n<global> volume=-3 ampeg_release=0,4 /* two\r\nlines "
      "*/\r\n"
      "<GROUP>LOVEL=65 loopmode=loop_sustain locc7=50<region>sample=Cello C#3 f.wav key=c#3 loop_start=100 "
      "loop_end=199\r\n"
      "<region> sample=b.wav key=60 transpose=-2 tune=30 volume=+1.5 offset=10 end=99\r\n"
      "<curve> v000=0 lovel=5\r\n<control> <group> hivel=64\r\n#include \"maps\\more.sfzh\"\r\n");
  ASSERT_EQ(mapping.notes.size(), 3);
  const SfzNote& first = mapping.notes[0];
  EXPECT_EQ(first.voices, (std::vector<SampleVoice>{{"Samples/Cello C#3 f.wav"}}));
  EXPECT_EQ(first.placement, (Placement{49, {65, 127}}));
  EXPECT_NEAR(first.gain, -3, 1e-9);
  EXPECT_EQ(first.loop, (SfzLoop{true, 100, 200}));
  const SfzNote& second = mapping.notes[1];
  EXPECT_EQ(second.voices, (std::vector<SampleVoice>{{.path = "Samples/b.wav", .offset = 10, .end = 100}}));
  EXPECT_EQ(second.placement.key, 62);
  EXPECT_NEAR(second.root.value_or(0), 61.7, 1e-9);
  EXPECT_NEAR(second.gain, 1.5, 1e-9);
  EXPECT_EQ(mapping.notes[2].voices.front().path, "long tone.wav");
  EXPECT_EQ(mapping.notes[2].placement, (Placement{72, {1, 64}}));
  EXPECT_EQ(mapping.release, 0.4);
  EXPECT_TRUE(mapping.remarks.empty());
}

TEST(SfzReader, ControllersAndSwitchesStandAtTheirDefaults) {
  expectMaps({
      {"<control> set_hdcc20=0.5 <region> sample=a locc20=1", "a 60"},
      {"<region> sample=a locc7=1 <region> sample=b locc64=64", "a 60"},
      {"<control> set_cc20=100 <region> sample=a hicc20=63 <region> sample=b locc20=64", "b 60"},
      {"<control> set_cc20=100 <region> sample=a locc20=1 <region> sample=b locc64=64 locc20=1", "a 60"},
      {"<group> sw_last=24 <region> sample=a <group> sw_last=25 sw_default=25 <region> sample=b", "b 60"},
      {"<region> sample=a sw_last=24 <region> sample=b sw_last=25 <region> sample=c key=70", "a 60, c+a 70"},
      {"<global> sw_default=25 <region> sample=a sw_lolast=24 sw_hilast=25 <region> sample=b sw_lolast=26 "
       "sw_hilast=27",
       "a 60"},
      {"<region> sample=a sw_up=24 <region> sample=b sw_down=24 <region> sample=c sw_previous=60", "a 60"},
      {"<region> sample=a trigger=first <region> sample=b trigger=legato <region> sample=c trigger=release",
       "a 60"},
      {"<region> sample=a <region> sample=b end=-1 <region> sample=c key=-1 <region> sample=d lobend=100",
       "a 60"},
      {"<region> sample=a <region> sample=b amplitude_oncc20=100", "a 60"},
      {"<region> sample=a amplitude_oncc20=100", "a 60"},
  });
}

TEST(SfzReader, RegionsAreTakesOnlyIfTheFileSaysSo) {
  expectMaps({
      {"<region> sample=a <region> sample=b volume=-6", "a+b 60"},
      {"<group> seq_length=2 <region> sample=a seq_position=2 <region> sample=b", "b 60, a 60"},
      {"<region> sample=a <region> sample=b seq_position=2", "a 60, b 60"},
      {"<region> sample=a hirand=0.5 <region> sample=b lorand=0.5 <region> sample=c volume=-9",
       "a+c 60, b+c 60"},
      {"<region> sample=a hirand=0.5 <region> sample=b lorand=0.5 <group> seq_length=2 volume=-3 <region> "
       "sample=c <region> sample=d seq_position=2",
       "a+c 60, b+d 60"},
      {"<group> pitch_keycenter=57 <region> sample=a hikey=57 <region> sample=a lokey=58 volume=-9", "a 57"},
      {"<region> sample=a hivel=64 <region> sample=b lovel=64", "a 60 1-63, b 60 65-127"},
      {"<region> sample=a hivel=64 <region> sample=a lovel=65 hivel=99 <region> sample=b lovel=100",
       "a 60 1-99, b 60 100-127"},
      {"<region> sample=a hikey=61 <region> sample=b lokey=61 pitch_keycenter=63", "a 60, b 63"},
      {"<region> sample=a key=60 <region> sample=b lokey=67 hikey=67", "a 60, b 67"},
      {"<region> sample=knock pitch_keytrack=0 <region> sample=a key=50 <region> sample=b key=52",
       "a+knock 50, b+knock 52"},
      {"<region> sample=a lokey=58 hikey=64 <region> sample=b lokey=64 hikey=70 pitch_keycenter=64",
       "a 60, b 64"},
      {"<region> sample=a key=60 <region> sample=b key=$LOST", "a 60"},
  });
}

TEST(SfzReader, ThoseThatCrossFadeAreDynamicsUnlessTheyAreMicrophones) {
  const std::string knob =
      "<region> sample=C4 close xfout_locc20=0 xfout_hicc20=127 <region> sample=C4 room xfin_locc20=0 "
      "xfin_hicc20=127";
  expectMaps({
      {"<region> sample=a xfout_lovel=50 xfout_hivel=80 <region> sample=b xfin_lovel=50 xfin_hivel=80",
       "a 60 1-65, b 60 66-127"},
      {"<region> sample=a xfout_locc1=40 xfout_hicc1=90 <region> sample=b xfin_locc1=40 xfin_hicc1=90",
       "a 60 1-65, b 60 66-127"},
      {"<region> sample=a <region> sample=b xfin_lovel=60 xfin_hivel=100 volume=-1",
       "a 60 1-79, a+b 60 80-127"},
      {"<region> sample=C4 p hicc1=63 <region> sample=C4 f locc1=64", "C4 p 60 1-63, C4 f 60 64-127"},
      {"<region> sample=C4 sus hicc1=63 <region> sample=C4 pizz locc1=64", "C4 sus 60"},
      {"<curve> curve_index=9 v000=1 v127=0 <group> amplitude_oncc1=100 <region> sample=a "
       "amplitude_curvecc1=9 <region> sample=b",
       "a 60 1-63, b 60 64-127"},
      {knob, "C4 close 60"},
      {"<control> set_cc20=50 " + knob, "C4 close+C4 room 60"},
  });
  EXPECT_EQ(mapTextOf(knob, {.microphone = "Room"}), "C4 room 60");
}

TEST(SfzReader, ThoseBehindAKeySwitchAreArticulations) {
  const std::string text =
      "<region> sample=a sw_last=24 sw_label=Long <region> sample=b sw_last=25 sw_label=Short <region> "
      "sample=c sw_last=26";
  EXPECT_EQ(mappingOf(text).articulations, (std::vector<std::string>{"Long", "Short", "D1"}));
  EXPECT_EQ(mappingOf(text).articulation, "Long");
  EXPECT_EQ(mapTextOf(text, {"short"}), "b 60");
  EXPECT_EQ(
      mapTextOf(
          "<region> sample=a sw_last=24 sw_label=Staccato <region> sample=b sw_last=25 sw_label=Sustain"),
      "b 60");
}

TEST(SfzReader, TheGainEnvelopeAndStyleTakeInTheirControllers) {
  const SfzMapping mapping = mappingOf(
      "<control> set_cc20=64 set_cc21=127 <global> bend_up=1200 ampeg_release=0.001 ampeg_release_oncc20=1 "
      "ampeg_sustain=0 ampeg_sustaincc21=40 ampeg_attack=0.1 ampeg_vel2attack=-0.1 <group> group_volume=12 "
      "<region> sample=a key=60 amplitude=25 gain_cc21=-3 <region> sample=b key=62 hivel=32 "
      "amp_velcurve_32=1");
  EXPECT_NEAR(mapping.release.value_or(0), 0.001 + 64.0 / 127, 1e-9);
  EXPECT_EQ(mapping.bendRange, 12);
  EXPECT_NEAR(mapping.notes.at(0).gain, 9 + decibelsOfGain(0.25), 1e-9);
  EXPECT_NEAR(mapping.notes.at(0).envelope.sustain, 0.4, 1e-9);
  EXPECT_NEAR(mapping.notes.at(0).envelope.attack, 0.1 * 63 / 127, 1e-9);
  EXPECT_NEAR(mapping.notes.at(1).gain, 12 - decibelsOfGain(square(32.0 / 127)), 1e-9);
}

TEST(SfzReader, VoicesOfAMixKeepTheirLevelsPlacesAndIntervals) {
  const SfzNote note = mappingOf(
                           "<group> key=60 volume=-6 <region> sample=a pan=-100 <region> sample=b pan=50 "
                           "volume=-12 transpose=12 phase=invert")
                           .notes.at(0);
  ASSERT_EQ(note.voices.size(), 2);
  EXPECT_EQ(note.voices[0], (SampleVoice{"a", 1, -1}));
  EXPECT_NEAR(note.voices[1].gain, -gainOfDecibels(-6), 1e-9);
  EXPECT_EQ(note.voices[1].pan, 0.5);
  EXPECT_NEAR(note.voices[1].speed, 2, 1e-9);
}

TEST(SfzReader, WhatIsSkippedLeftOutOrIgnoredIsSaid) {
  const std::string damaged =
      "/ a remark\n<region> sample=a key=60\nvolume = 0\n<region sample=x\nkey=1\n<region> sample=b key=67 "
      "lovel=loud\n\x1A";
  EXPECT_EQ(mapTextOf(damaged), "a 60, b 67");
  EXPECT_EQ(remarksOn(damaged),
            "skipped line 1 (it is no opcode), line 3 (it is no opcode), line 4 (a header is not closed) and "
            "2 more");
  EXPECT_EQ(remarksOn("<region> sample=a\nlovel=loud\n#include \"lost\""),
            "skipped line 3 (it includes lost: it is not there) and line 2 (lovel must be a number)");
  EXPECT_EQ(
      remarksOn("<control> label_cc20=Noise <region> sample=a <region> sample=b trigger=legato "
                "<region> sample=c locc20=1 <region> sample=*sine"),
      "left out 1 region that waits for another key, 1 region that waits for controller 20 (Noise) and 1 "
      "region with a generator in place of a sample");
  EXPECT_EQ(remarksOn("<region> sample=a cutoff=900 lfo01_pitch=20 eq1_gain=3 <effect>"),
            "ignored its equalisers, filters, vibrato or tremolo and effects");
  EXPECT_EQ(
      remarksOn(
          "<region> sample=a cutoff=20000 lfo01_pitch_oncc1=20 eq1_gain=-5 eq1_gain_oncc10=10 width=100"),
      "");
  EXPECT_EQ(remarksOn("<region> sample=a hivel=40 cutoff=1000 <region> sample=a lovel=41 amp_veltrack=0"),
            "ignored its filters and weaker response to velocity");
  EXPECT_EQ(remarksOn("<region> sample=a\n<regoin> sample=b\n/* <region> sample=c"),
            "skipped line 3 (a comment hides all the rest) and line 2 (<regoin> is no header)");
}

TEST(SfzReader, ReleaseSamplesFollowTheChoiceOfTheNotesAndAreNoneOfThem) {
  const SfzMapping mapping = mappingOf(
      "<global> key=60 <group> sw_last=24 <region> sample=a <group> sw_last=25 <region> sample=b "
      "<group> trigger=release_key volume=-6 ampeg_release=9 <region> sample=c sw_last=24 hivel=50 "
      "<region> sample=d sw_last=25 <region> sample=e locc64=64 <region> sample=f amplitude_oncc20=100");
  EXPECT_EQ(mapping.notes.size(), 1);
  EXPECT_FALSE(mapping.release);
  ASSERT_EQ(mapping.releaseSamples.size(), 1);
  const SfzNote& release = mapping.releaseSamples.front();
  ASSERT_EQ(release.voices.size(), 1);
  EXPECT_EQ(release.voices.front().path, "c");
  EXPECT_EQ(release.placement, (Placement{60, {1, 50}}));
  EXPECT_NEAR(release.gain, -6, 1e-9);
}

TEST(SfzReader, EachFaultIsNamed) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"#include \"self\"", "include each other"},
           {"RIFF\x24\x08WAVE", "not an SFZ file"},
           {"<group> key=60", "no region"},
           {"<region> sample=a trigger=release", "waits for a release"}}) {
    const std::string refusal = failureOf("a.sfz", [&] { mappingOf(text); });
    EXPECT_NE(refusal.find(cause), std::string::npos) << refusal;
  }
}

TEST(SfzReader, AnyGridOfKeysDynamicsAndTakesComesBackInAnyOrder) {
  std::mt19937 random(7);
  for (int round = 0; round < 20; ++round) {
    std::vector<std::string> regions;
    std::map<Path, Placement> wanted;
    for (int key = 30; key < 90; key += 3 + 3 * static_cast<int>(random() % 4)) {
      const Index layers = 1 + random() % 4;
      const Index takes = 1 + random() % 3;
      for (Index i = 0; i < layers * takes; ++i) {
        const Placement placement =
            wanted[std::to_string(regions.size())] = {key, evenLayer(i / takes, layers)};
        const Index take = i % takes;
        regions.push_back(fmt::format(
            "<region> sample={} lokey={} hikey={} pitch_keycenter={} lovel={} hivel={} {}", regions.size(),
            key - 1, key + 1, key, placement.velocities.low, placement.velocities.high,
            round % 2 == 0
                ? fmt::format("seq_length={} seq_position={}", takes, take + 1)
                : fmt::format("lorand={:.2f} hirand={:.2f}", 1.0 * take / takes, (take + 1.0) / takes)));
      }
    }
    std::ranges::shuffle(regions, random);
    const SfzMapping mapping = mappingOf(fmt::format("{}", fmt::join(regions, "\n")));
    ASSERT_EQ(mapping.notes.size(), wanted.size());
    for (const SfzNote& note : mapping.notes) {
      ASSERT_EQ(note.voices.size(), 1);
      EXPECT_EQ(note.placement, wanted[note.voices.front().path]);
    }
  }
}

}  // namespace
}  // namespace wavematch::test
