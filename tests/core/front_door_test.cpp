#include <gtest/gtest.h>
#include <wavematch/wavematch.h>

#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(FrontDoor, MatchesSavesRendersAndExportsInMonoAndStereo) {
  const ScratchFolder folder;
  const Signal left = steadyTone(0.4, 220, {0.4, 0.1});
  for (const Sound& sound : {Sound::mono(left), Sound::stereo(left, steadyTone(0.4, 220, {0.1, 0.3}))}) {
    writeSound(folder / "a.wav", sound, SampleFormat::Float);
    EXPECT_EQ(readSound(folder / "a.wav").sound.on(Side::Right).samples, sound.on(Side::Right).samples);
    const FileMatch match = matchFile(folder / "a.wav");
    saveProject(folder / "a.wavematch", match.project);
    const Note note = loadProject(folder / "a.wavematch").note;
    EXPECT_EQ(isStereo(note), sound.isStereo());
    EXPECT_GT(closenessOf(sound, renderNote(note)).match, 30);

    const Sound moved = renderNote(note, {.pitch = 330, .duration = 1, .sampleRate = 48000});
    EXPECT_EQ(moved.frames(), 48000);
    EXPECT_NEAR(levelAt(moved.on(Side::Right).samples, 48000, 660), sound.isStereo() ? 0.3 : 0.1, 0.01);

    EXPECT_EQ(exportProject(match.project, ExportKind::Sfz, folder / "a.sfz").size(), 2);
    EXPECT_THROW(exportProject(match.project, ExportKind::Cycle, folder / "a.wav"), FileError);
  }
}

TEST(FrontDoor, MakesAnInstrumentAndPlaysItLiveAsFromAFile) {
  const ScratchFolder folder;
  writeSound(folder / "low.wav", Sound::mono(steadyTone(0.6, 220, {0.2})), SampleFormat::Float);
  writeSound(folder / "high.wav", Sound::mono(steadyTone(0.6, 440, {0.2})), SampleFormat::Float);
  const Instrument instrument = makeInstrument({folder.path()}, {.layers = Layers::Cycle}).instrument;
  EXPECT_EQ(exportInstrument(instrument, folder / "a.sfz").size(), 3);

  InstrumentPlayer player(instrument, 48000);
  std::vector<float> left(24000, 1);
  std::vector<float> right(24000, 1);
  player.pressKey(200, 127);
  EXPECT_FALSE(player.sounding());
  player.pressKey(64, 127);
  player.render(left, right);
  EXPECT_NEAR(levelAt(std::span(right).last(12000), 48000, 329.63), 0.2, 0.01);

  using namespace std::string_literals;
  writeFileAtomically(folder / "a.mid",
                      "MThd\0\0\0\6\0\0\0\1\0\140MTrk\0\0\0\14\0\220@\177\140\200@\0\0\377\57\0"s);
  const Sound song = playMidiFile(instrument, folder / "a.mid", 48000);
  EXPECT_LT(largestDifference(std::span(song.on(Side::Left).samples).first(24000), left), 1e-5);
  player.releaseKey(64);
  player.render(left, right);
  EXPECT_FALSE(player.sounding());
}

TEST(FrontDoor, RefusesWhatIsOutOfRange) {
  const Note note = sineNote(220, 0.5, 0.1);
  EXPECT_THROW(renderNote(note, {.pitch = std::nan("")}), std::invalid_argument);
  EXPECT_THROW(renderNote(note, {.duration = -1}), std::invalid_argument);
  EXPECT_THROW(InstrumentPlayer(note, 0), std::invalid_argument);
  EXPECT_THROW(InstrumentPlayer(Instrument{{PlacedNote{}}}, 48000), std::invalid_argument);
  EXPECT_THROW(makeInstrument({}), std::invalid_argument);
  EXPECT_THROW(matchFile("a.wav", {.points = 0}), std::invalid_argument);
  EXPECT_THROW(matchFile("a.wav", {.pitch = -3}), std::invalid_argument);
  EXPECT_THROW(matchFile("a.wav", {.channel = 0}), std::invalid_argument);
  EXPECT_THROW(matchFile("/no/such.wav"), FileError);
}

}  // namespace
}  // namespace wavematch::test
