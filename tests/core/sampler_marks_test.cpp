#include <gtest/gtest.h>

#include <map>

#include "core/io/audio/sampler_marks.h"
#include "core/io/audio/sound_file.h"
#include "core/io/bytes.h"
#include "core/model/pitch_name.h"
#include "core/system/sndfile_opening.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

template <typename Number>
std::string fieldsOf(std::initializer_list<Number> numbers, ByteOrder order = ByteOrder::Little) {
  std::string bytes;
  for (const Number number : numbers) {
    appendBytes(bytes, number, order);
  }
  return bytes;
}

std::string sizeFieldOf(std::string_view content, ByteOrder order = ByteOrder::Little) {
  return fieldsOf({static_cast<std::uint32_t>(content.size())}, order);
}

std::string namedChunk(const std::string& name, const std::string& content, ByteOrder order) {
  return name + sizeFieldOf(content, order) + content;
}

// All of these say key 57, and a loop from frame 2000 up to 6000.
std::string smplChunk() {
  return namedChunk("smpl", fieldsOf({0, 0, 0, 57, 0, 0, 0, 1, 0, 0, 0, 2000, 5999, 0, 0}),
                    ByteOrder::Little);
}

std::string aiffInstrumentChunk() {
  return namedChunk("INST",
                    fieldsOf<std::uint16_t>({57 * 256, 127, 383, 0, 1, 7, 3, 0, 0, 0}, ByteOrder::Big),
                    ByteOrder::Big);
}

std::string aiffMarkerChunk() {
  return namedChunk("MARK",
                    fieldsOf<std::uint16_t>({2, 3, 0, 6000}, ByteOrder::Big) + "\2to " +
                        fieldsOf<std::uint16_t>({7, 0, 2000}, ByteOrder::Big) + "\5start",
                    ByteOrder::Big);
}

class StoredLoop : public testing::Test {
 protected:
  /// A second at 8 kHz.
  std::string plainFile(int format) const {
    SF_INFO info{};
    info.samplerate = 8000;
    info.channels = 1;
    info.format = format + SF_FORMAT_PCM_16;
    SNDFILE* const file = openWithSndfile(path_, SFM_WRITE, info);
    const Signal tone = steadyTone(1, 220, {0.5}, 8000);
    sf_writef_float(file, tone.samples.data(), tone.frames());
    sf_close(file);
    return readFile(path_, 1'000'000);
  }

  std::string flacWith(char type, const std::vector<std::string>& blocks) const {
    constexpr std::size_t kEndOfStreamInfo = 42;
    std::string flac = plainFile(SF_FORMAT_FLAC);
    for (const std::string& block : blocks) {
      flac.insert(kEndOfStreamInfo, type + sizeFieldOf(block, ByteOrder::Big).substr(1) + block);
    }
    return flac;
  }

  std::string flacTagged(const std::string& first, const std::string& second) const {
    return flacWith(4, {fieldsOf({0, 2}) + sizeFieldOf(first) + first + sizeFieldOf(second) + second});
  }

  /// The sizes in the header stay as they were, as careless programs leave them.
  std::map<std::string, std::string> filesWithRoots() const {
    return {{"WAV", plainFile(SF_FORMAT_WAV) + smplChunk()},
            {"RF64", plainFile(SF_FORMAT_RF64) + smplChunk()},
            {"AIFF", plainFile(SF_FORMAT_AIFF).insert(12, aiffInstrumentChunk()) + aiffMarkerChunk()},
            {"FLAC of a WAV", flacWith(2, {"riff" + smplChunk(), "riffdata" + fieldsOf({16000})})},
            {"FLAC of an AIFF", flacWith(2, {"aiff" + aiffInstrumentChunk(), "aiff" + aiffMarkerChunk()})}};
  }

  SoundFile opened(const std::string& bytes) const {
    writeFileAtomically(path_, bytes);
    return SoundFile(path_);
  }

 private:
  ScratchFolder folder_;
  Path path_ = folder_ / "sample";
};

TEST_F(StoredLoop, IsReadWithItsRootFromEachKindOfFile) {
  for (const auto& [kind, bytes] : filesWithRoots()) {
    const SoundFile file = opened(bytes);
    EXPECT_EQ(file.loop(), (TimeRange{0.25, 0.75})) << kind;
    EXPECT_EQ(file.rootPitch(), pitchOfKey(57)) << kind;
  }
}

TEST_F(StoredLoop, IsReadFromTheTagsOfAFlac) {
  EXPECT_EQ(opened(flacTagged("LOOPSTART=2000", "LOOPLENGTH=4000")).loop(), (TimeRange{0.25, 0.75}));
  EXPECT_EQ(opened(flacTagged("loop_end=6000", "loop_start=2000")).loop(), (TimeRange{0.25, 0.75}));
  EXPECT_TRUE(opened(flacTagged("LOOPSTART=2000", "LOOPEND=1:30")).loop().empty());
  EXPECT_TRUE(opened(plainFile(SF_FORMAT_FLAC)).loop().empty());
}

TEST_F(StoredLoop, IsNeverReversedByDamage) {
  std::mt19937 random(1);
  for (const auto& [kind, whole] : filesWithRoots()) {
    for (int trial = 0; trial < 300; ++trial) {
      std::string bytes = whole.substr(0, trial % 2 == 0 ? whole.size() - random() % 60 : 1 + random() % 200);
      const std::size_t place = random() % std::min<std::size_t>(bytes.size(), 130);
      bytes[trial % 4 == 0 ? bytes.size() - 1 - place : place] = static_cast<char>(random());
      const SamplerMarks marks = samplerMarksOf([&bytes](std::uint64_t from, std::size_t count) {
        return from < bytes.size() ? bytes.substr(from, count) : "";
      });
      EXPECT_LE(marks.loopStart, marks.loopEnd) << kind << trial;
    }
  }
}

}  // namespace
}  // namespace wavematch::test
