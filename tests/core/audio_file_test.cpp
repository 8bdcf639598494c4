#include <gtest/gtest.h>
#include <sndfile.h>

#include <fstream>

#include "core/analysis/recording.h"
#include "core/io/audio/audio_reader.h"
#include "core/io/audio/growing_wav.h"
#include "core/io/audio/wav_writer.h"
#include "core/system/sndfile_opening.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

void writeAs(const Path& path, int format, std::span<const float> interleaved, int channels = 1) {
  SF_INFO info{0, 48000, channels, format, 0, 0};
  SNDFILE* file = openWithSndfile(path, SFM_WRITE, info);
  ASSERT_NE(file, nullptr) << sf_strerror(nullptr);
  sf_write_float(file, interleaved.data(), std::ssize(interleaved));
  sf_close(file);
}

std::string errorOfReading(const Path& path, Channel channel = {}) {
  try {
    readAudioFile(path, channel);
  } catch (const FileError& error) {
    return error.what();
  }
  return "";
}

TEST(AudioFile, EveryPromisedFormatIsReadByItsContent) {
  const ScratchFolder folder;
  const Signal tone = steadyTone(1, 440, sawLevels(5), 48000);
  const std::vector<std::pair<int, int>> formats{
      {SF_FORMAT_WAV, SF_FORMAT_PCM_16},  {SF_FORMAT_AIFF, SF_FORMAT_PCM_24},
      {SF_FORMAT_FLAC, SF_FORMAT_PCM_16}, {SF_FORMAT_OGG, SF_FORMAT_VORBIS},
      {SF_FORMAT_OGG, SF_FORMAT_OPUS},    {SF_FORMAT_MPEG, SF_FORMAT_MPEG_LAYER_III}};
  for (const auto& [container, encoding] : formats) {
    writeAs(folder / "flûte 笛.dat", container | encoding, tone.samples);
    const AudioFile audio = readAudioFile(folder / "flûte 笛.dat");
    EXPECT_EQ(audio.signal.sampleRate, 48000);
    EXPECT_NEAR(audio.signal.duration(), 1, 0.06) << encoding;
    EXPECT_NEAR(analyseRecording(audio.signal).pitch, 440, 0.25) << encoding;
    EXPECT_TRUE(audio.warnings.empty());
  }
}

TEST(AudioFile, ChannelsAreMixedOrChosen) {
  const ScratchFolder folder;
  writeAs(folder / "two.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT, std::vector{0.5F, 0.25F, 1.0F, -1.0F}, 2);
  EXPECT_EQ(readAudioFile(folder / "two.wav").signal.samples, (std::vector{0.375F, 0.0F}));
  EXPECT_EQ(readAudioFile(folder / "two.wav", 2).signal.samples, (std::vector{0.25F, -1.0F}));
  EXPECT_TRUE(
      errorOfReading(folder / "two.wav", 3).ends_with("two.wav: there is no channel 3: the file has 2"));
}

TEST(AudioFile, BrokenSamplesBecomeSilenceWithAWarning) {
  const ScratchFolder folder;
  writeAs(folder / "nan.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT, std::vector{0.5F, NAN, INFINITY});
  const AudioFile audio = readAudioFile(folder / "nan.wav");
  EXPECT_EQ(audio.signal.samples, (std::vector{0.5F, 0.0F, 0.0F}));
  EXPECT_EQ(audio.warnings.size(), 1U);
}

TEST(AudioFile, ErrorsNameTheFileAndTheCause) {
  const ScratchFolder folder;
  std::ofstream(folder / "empty.wav").flush();
  std::ofstream(folder / "text.wav") << "These words are no sound at all.";
  writeAs(folder / "header.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16, {});
  EXPECT_TRUE(errorOfReading(folder / "gone.wav").ends_with("gone.wav: No such file or directory"));
  EXPECT_TRUE(errorOfReading(folder / "empty.wav").ends_with("empty.wav: the file is empty"));
  EXPECT_TRUE(errorOfReading(folder / "header.wav").ends_with("header.wav: the file holds no audio"));
  EXPECT_NE(errorOfReading(folder / "text.wav").find("text.wav: not audio"), std::string::npos);
  EXPECT_TRUE(errorOfReading(folder.path()).ends_with("it is a folder, not a file"));
}

TEST(WavWriter, EachFormatIsAsExactAsItsBits) {
  const ScratchFolder folder;
  const Signal sound = steadyTone(0.2, 440, {0.9}, 22222);
  for (const auto& [format, error] :
       {std::pair(SampleFormat::Float, 0.0), std::pair(SampleFormat::Pcm24, 0x1p-24),
        std::pair(SampleFormat::Pcm16, 1.5 * 0x1p-15)}) {
    writeWav(folder / "out.wav", sound, format);
    const Signal again = readAudioFile(folder / "out.wav").signal;
    EXPECT_EQ(again.sampleRate, 22222);
    EXPECT_EQ(again.frames(), sound.frames());
    EXPECT_LE(largestDifference(again.samples, sound.samples), error);
  }
}

TEST(WavWriter, DitherCarriesAToneSmallerThanOneStepWithoutDistortion) {
  const ScratchFolder folder;
  writeWav(folder / "quiet.wav", steadyTone(2, 1000, {0.4 * 0x1p-15}), SampleFormat::Pcm16);
  const Signal again = readAudioFile(folder / "quiet.wav").signal;
  EXPECT_NEAR(levelAt(again.samples, 44100, 1000) * 0x1p15, 0.4, 0.02);
  EXPECT_LT(levelAt(again.samples, 44100, 3000) * 0x1p15, 0.02);
}

TEST(WavWriter, OverloadsClipAndDoNotWrap) {
  const ScratchFolder folder;
  const Signal loud{{1.2F, -1.2F}, 44100};
  EXPECT_TRUE(wouldClip(loud, SampleFormat::Pcm24));
  EXPECT_FALSE(wouldClip(loud, SampleFormat::Float));
  writeWav(folder / "loud.wav", loud, SampleFormat::Pcm24);
  EXPECT_LT(largestDifference(readAudioFile(folder / "loud.wav").signal.samples, std::vector{1.0F, -1.0F}),
            1e-6);
}

TEST(CycleFile, IsOnePeriodOfAnyLength) {
  const ScratchFolder folder;
  writeWav(folder / "cycle.wav", {periodOf({{0.5, 1}, {0.25, -1}}, 600), 44100}, SampleFormat::Float);
  const Harmonics harmonics = readCycleFile(folder / "cycle.wav");
  EXPECT_NEAR(harmonics.at(1).level, 0.25, 1e-6);
  EXPECT_NEAR(harmonics.at(1).phase, -1, 1e-5);
  writeWav(folder / "flat.wav", {std::vector(600, 0.5F), 44100}, SampleFormat::Float);
  EXPECT_THROW(readCycleFile(folder / "flat.wav"), FileError);
}

TEST(GrowingWav, HoldsAllUpToTheLastFlush) {
  const ScratchFolder folder;
  const Sound whole = Sound::stereo(whiteNoise(0.1, 0.3), steadyTone(0.1, 220, {0.5}));
  writeWav(folder / "a.wav", whiteNoise(1, 0.1), SampleFormat::Pcm16);
  GrowingWav wav;
  for (const Frames frames : {Frames{1}, Frames{1}, Frames{777}, whole.frames()}) {
    const Sound part =
        withEachChannel(whole, [&](const Signal& channel) { return excerpt(channel, 0, frames); });
    wav.follow(part);
    EXPECT_THROW(wav.flush(folder / "no/a.wav"), FileError);
    wav.flush(folder / "a.wav");
    const AudioChannels read = readChannels(folder / "a.wav");
    EXPECT_EQ(read.sound.on(Side::Left).samples, part.on(Side::Left).samples);
    EXPECT_EQ(read.sound.on(Side::Right).samples, part.on(Side::Right).samples);
  }
}

}  // namespace
}  // namespace wavematch::test
