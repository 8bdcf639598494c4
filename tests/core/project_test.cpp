#include <gtest/gtest.h>

#include "core/io/audio/wav_writer.h"
#include "core/io/project/project.h"
#include "core/model/folding.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

Path versionOne() {
  return sourceFolder() / "tests/data/version-1.wavematch";
}

Path versionTwo() {
  return sourceFolder() / "tests/data/version-2.wavematch";
}

Path inStereo() {
  return sourceFolder() / "tests/data/version-2-stereo.wavematch";
}

/// The error of a file with one piece of its text replaced.
std::string errorWith(const std::string& piece, const std::string& replacement,
                      const Path& file = versionOne()) {
  std::string text = readFile(file, 9999);
  text.replace(text.find(piece), piece.size(), replacement);
  try {
    parseProject(text, "/");
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "";
}

TEST(Project, VersionOneOpensWhole) {
  const Project project = loadProject(versionOne());
  const Note& note = project.note;
  EXPECT_EQ(
      project.recording,
      (RecordingLink{std::filesystem::canonical(versionOne()).parent_path() / "takes/oboe.wav", 2, 960}));
  EXPECT_EQ(note.sampleRate, 48000);
  EXPECT_EQ(note.frames, 24000);
  EXPECT_EQ(note.cycle, (Cycle{220.5, {{0.6, 0.1}, {0.3, -1.2}, {0.1, 2.5}}, 0.25}));
  EXPECT_EQ(note.amplitude, Curve({{0, 0}, {0.05, 0.7, true}, {0.5, 0.1}}, CurveShape::Smooth));
  EXPECT_EQ(note.lowerAmplitude, Curve({{0, 0}, {0.06, 0.5}, {0.5, 0.1}}));
  EXPECT_EQ(note.frequency, Curve({{0.1, 22}, {0.4, 88.5}}));
  EXPECT_EQ(note.overtones.at(0), (Overtone{3, 3.01, Curve({{0, 0.2}, {0.5, 0.05}}), Curve::constant(2.5)}));
  EXPECT_EQ(note.resonances.at(0), (Resonance{97, Curve({{0, 0.1}, {0.15, 0}}), Curve::constant(-0.5)}));
  EXPECT_EQ(note.noise, (Noise{7, {{900, 1100, Curve::constant(0.01)}}}));
  EXPECT_EQ(note.partLevels[2], -3);
}

TEST(Project, VersionTwoOpensWhole) {
  const Noise expected{
      7,
      {{900, 1100, Curve::constant(0.01)},
       {20, 200, Curve::constant(0.02), {0, -6}},
       {600,
        900,
        Curve({{0, 0.03}, {0.2, 0.01}, {0.5, 0}}, CurveShape::Smooth),
        {-3, 0, -9.5},
        NoiseFollows::Key,
        1.5},
       {700, 800, Curve({{0, 0.05}, {0.5, 0.02}}), {-40, -20, 0, -20, -40}, NoiseFollows::Pitch, 0.004}}};
  EXPECT_EQ(loadProject(versionTwo()).note.noise, expected);
}

TEST(Project, VersionTwoKeepsItsVeryNoise) {
  const Signal noise = render(withMix(loadProject(versionTwo()).note, {.solo = Part::Noise}));
  for (const auto& [frame, sample] : {std::pair(3000, -0.0018786), std::pair(7000, -0.0096143),
                                      std::pair(12000, 0.0144709), std::pair(20000, 0.0121514)}) {
    EXPECT_NEAR(noise.samples.at(frame), sample, 1e-5) << frame;
  }
}

TEST(Project, AStereoOneOpensWholeAndKeepsItsVeryNoise) {
  const Project project = loadProject(inStereo());
  const ChannelParts expected{{{0.4, 3}, {0.1, 0.5}, {0.05, 0}},
                              {{Curve({{0, 0.25}, {0.5, 0.125}}), Curve({{0, 0.75}, {0.5, 1.75}})}},
                              {{Curve({{0, 0.1}, {0.3, 0}}), Curve::constant(1.5)}},
                              {{Curve({{0, 0.0625}, {0.5, 0.03125}}), -0.25}}};
  EXPECT_EQ(project.note.right, expected);
  EXPECT_EQ(project.recording.value_or(RecordingLink()).channel, kBothChannels);
  const Signal noise = renderChannels(withMix(project.note, {.solo = Part::Noise})).on(Side::Right);
  for (const auto& [frame, sample] : {std::pair(3000, -0.0187316), std::pair(12000, -0.0194828)}) {
    EXPECT_NEAR(noise.samples.at(frame), sample, 1e-5) << frame;
  }
}

TEST(Project, AStereoOneIsSavedExactlyWithItsTies) {
  std::mt19937 random(6);
  for (int round = 0; round < 20; ++round) {
    const Note note = withPartLevel(randomStereoNote(random), Part::Overtones, round);
    const std::string text = formatProject({note}, "/");
    EXPECT_EQ(parseProject(text, "/").note, note);
    EXPECT_NE(text.find(R"({"gain": )"), std::string::npos);
    EXPECT_NE(text.find(R"("turn": )"), std::string::npos);
  }
}

TEST(Project, FaultsOfTheRightChannelAreNamed) {
  EXPECT_EQ(errorWith(R"([{"gain": 0.5, "turn": -0.25}])", "[]", inStereo()),
            R"("right.overtones" must have as many items as the left channel has: 1)");
  EXPECT_EQ(errorWith(R"("gain": 0.5)", R"("gain": -1)", inStereo()),
            R"("right.overtones[0].gain" is out of range)");
  EXPECT_EQ(errorWith(R"(, "turn": -0.25)", "", inStereo()), R"("right.overtones[0].phase" is missing)");
  EXPECT_EQ(errorWith(R"("likeness": -0.25)", R"("likeness": 2)", inStereo()),
            "right: noise: a likeness must lie between -1 and 1");
  EXPECT_EQ(errorWith(R"("right")", R"("unknown")", inStereo()),
            R"("recording.channel" must be "mix" or a number from 1, or "both" for a stereo note)");
}

TEST(Project, IsWrittenInTheOldestVersionThatHoldsIt) {
  Project project = loadProject(inStereo());
  project.note = upToLayer(project.note, Layers::Overtones);
  EXPECT_NE(formatProject(project, "/").find("\"version\": 2,"), std::string::npos);
  project.note = foldedNote(project.note);
  EXPECT_NE(formatProject(project, "/").find("\"version\": 1,"), std::string::npos);
  EXPECT_NE(formatProject(project, "/").find("\"mix\""), std::string::npos);
  EXPECT_NE(formatProject(loadProject(versionOne()), "/").find("\"version\": 1,"), std::string::npos);
  EXPECT_NE(formatProject(loadProject(versionTwo()), "/").find("\"version\": 2,"), std::string::npos);
}

TEST(Project, FaultsOfShapedNoiseAreNamed) {
  EXPECT_EQ(errorWith("\"key\"", "\"tide\"", versionTwo()),
            R"("noise.bands[2].follows" must be "nothing", "key" or "pitch")");
  EXPECT_EQ(errorWith("[0, -6]", "[0, 6]", versionTwo()), "noise: a spectrum must lie between -200 and 0 dB");
  EXPECT_EQ(errorWith("1.5", "0", versionTwo()), "noise: a speed must be above 0 and at most 100000");
  EXPECT_EQ(errorWith(": 800", ": 16001", versionTwo()),
            "noise: a band with a spectrum must lie between 10 and 16000 Hz");
  EXPECT_EQ(errorWith("[-3, 0, -9.5]", "[]", versionTwo()),
            "noise: only a band with a spectrum can follow the note, or have a speed, a likeness or a pulse");
  // Version 1 knew no such key, and so ignored it.
  EXPECT_EQ(errorWith("\"low\"", R"("spectrum": "pink", "low")"), "");
}

TEST(Project, SavingAndLoadingKeepsEveryNumber) {
  const ScratchFolder folder;
  std::mt19937 random(1);
  for (const Project& project :
       {loadProject(versionOne()), loadProject(versionTwo()), Project{sineNote(440, 1e-7, 1)},
        Project{randomNote(random, CurveShape::Smooth), RecordingLink{folder / "é \"1\"\\.wav"}}}) {
    saveProject(folder / "a.wavematch", project);
    EXPECT_EQ(loadProject(folder / "a.wavematch"), project);
  }
}

TEST(Project, MovesWithItsRecording) {
  const ScratchFolder folder;
  std::filesystem::create_directories(folder / "old/projects");
  writeWav(folder / "old/take.wav", {{0.1F, 0.2F, 0.3F, 0.4F}, 44100}, SampleFormat::Float);
  saveProject(folder / "old/projects/a.wavematch",
              {sineNote(440, 1, 2.0 / 44100), RecordingLink{folder / "old/take.wav", {}, 1}});
  std::filesystem::rename(folder / "old", folder / "new");
  const Project project = loadProject(folder / "new/projects/a.wavematch");
  EXPECT_EQ(readLinkedRecording(*project.recording, project.note).signal.samples, (std::vector{0.2F, 0.3F}));
}

TEST(Project, FaultsAreNamed) {
  EXPECT_EQ(errorWith("{", "\xEF\xBB\xBF{\"later\": [1],\r\n"), "");
  EXPECT_EQ(errorWith("\"wavematch\"", "\"other\""), "not a Wavematch project");
  EXPECT_EQ(errorWith("\"frames\"", "\"length\""), "\"frames\" is missing");
  EXPECT_EQ(errorWith("[0.3, -1.2]", "[0.3]"), "\"cycle.harmonics[1]\" must be a pair of numbers");
  EXPECT_EQ(errorWith("\"smooth\"", "\"round\""),
            R"("amplitude.shape" must be "linear", "smooth" or "exponential")");
  EXPECT_EQ(errorWith("[0.05, 0.7]", "[0.05, -0.7]"), "amplitude: a gain is negative");
  EXPECT_EQ(errorWith("[0.4, 88.5]", "[0.4, 22]"), "frequency: the cycles of the points must rise");
  EXPECT_EQ(errorWith("[0.4, 88.5]", "[0.1, 30]"),
            "\"frequency\" is not a curve: the times of the points must rise");
  EXPECT_TRUE(errorWith("24000,", "24000").ends_with("bad JSON on line 6"));
  EXPECT_TRUE(errorWith("\"version\": 1", "\"version\": 99").starts_with("saved by a newer Wavematch"));
  EXPECT_TRUE(errorWith("24000", std::string(100000, '[')).ends_with("nested too deeply"));
}

}  // namespace
}  // namespace wavematch::test
