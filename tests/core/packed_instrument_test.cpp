#include <gtest/gtest.h>

#include "core/io/project/gzip.h"
#include "core/io/project/instrument_copy.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/instrument_packing.h"
#include "core/io/project/project.h"
#include "core/workflow/instruments/playing.h"
#include "tests/support/placed_notes.h"
#include "tests/support/places.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

Instrument randomInstrumentToPack() {
  std::mt19937 random(3);
  Instrument instrument{
      {placedAt(randomStereoNote(random), 50), placedAt(withAllKindsOfPart(formantNote(60.1)), 60)},
      431.5,
      {7, 0.3}};
  instrument.notes[0].name = "two  spaces, a \" and a\n{";
  instrument.notes[0].gain = -1.0 / 3;
  instrument.notes[1].doubtfulPitch = true;
  return instrument;
}

std::string exactTextOf(const Instrument& instrument) {
  return formatInstrument(instrument, "/");
}

TEST(Gzip, TextOfAnyLengthComesBack) {
  std::mt19937 random(1);
  for (const std::size_t length : {0, 1, 1 << 16, 1 << 20, (1 << 20) + 1}) {
    // The first shrinks so far that it is measured before it is unpacked.
    for (const unsigned letters : {1, 256}) {
      std::string text(length, '\0');
      std::ranges::generate(text, [&] { return static_cast<char>(random() % letters); });
      const std::string packed = gzipped(text);
      EXPECT_TRUE(gunzipped(packed, length) == text) << length;
      EXPECT_EQ(startOfGzip(packed, 5), text.substr(0, 5));
    }
  }
}

TEST(Gzip, MembersAreJoinedAndTheLimitCountsThemAll) {
  const std::string packed = gzipped("one ") + gzipped("two") + std::string(9, '\0');
  EXPECT_EQ(gunzipped(packed, 7), "one two");
  EXPECT_NE(failureOf("file", [&] { gunzipped(packed, 6); }).find("larger than the limit"),
            std::string::npos);
}

TEST(PackedInstrument, ItComesBackRoundedAndSavesAgainToTheSameBytes) {
  const ScratchFolder folder;
  const Instrument instrument = randomInstrumentToPack();
  saveInstrument(folder / "a", instrument);
  const Instrument read = loadInstrument(folder / "a");
  EXPECT_EQ(exactTextOf(read), exactTextOf(roundedInstrument(instrument)));
  EXPECT_EQ(read.notes[0].name, instrument.notes[0].name);
  EXPECT_EQ(read.notes[0].gain, instrument.notes[0].gain);
  saveInstrument(folder / "b", read);
  EXPECT_EQ(readFile(folder / "a", 100000), readFile(folder / "b", 100000));
}

TEST(PackedInstrument, ADoubtfulPitchIsKeptInEachForm) {
  const ScratchFolder folder;
  const Instrument instrument = randomInstrumentToPack();
  InstrumentCopy().save(folder / "copy", instrument);
  for (const Instrument& read :
       {parseInstrument(packInstrument(instrument, "/"), "/"), parseInstrument(exactTextOf(instrument), "/"),
        loadInstrumentCopy(folder / "copy")}) {
    EXPECT_FALSE(read.notes[0].doubtfulPitch);
    EXPECT_TRUE(read.notes[1].doubtfulPitch);
  }
}

TEST(PackedInstrument, UnderAnyNameItIsKnownByItsContentPackedOrUnpacked) {
  const ScratchFolder folder;
  const Instrument instrument = randomInstrumentToPack();
  const std::string packed = packInstrument(instrument, "/");
  for (const std::string& bytes : {packed, gunzipped(packed, kLargestUnpackedBytes)}) {
    const Path file = folder / "unnamed";
    writeFileAtomically(file, bytes);
    EXPECT_TRUE(isInstrumentFile(file));
    EXPECT_TRUE(mentionsInstrument(bytes));
    EXPECT_EQ(exactTextOf(loadPlayable(file).instrument), exactTextOf(roundedInstrument(instrument)));
    EXPECT_EQ(loadInstrumentCopy(file).notes.size(), 2);
    EXPECT_TRUE(isProjectFile(file));
    EXPECT_NE(failureOf(file, [&] { loadProject(file); }).find("it is an instrument"), std::string::npos);
  }
  writeFileAtomically(folder / "other.gz", gzipped("a letter"));
  EXPECT_FALSE(isInstrumentFile(folder / "other.gz") || isProjectFile(folder / "other.gz"));
}

TEST(PackedInstrument, ACutOrAChangedByteIsCalledDamage) {
  const std::string packed = packInstrument(randomInstrumentToPack(), "/");
  const auto failureOfReading = [](const std::string& bytes) {
    return failureOf("file", [&] { parsePlayable(bytes, "/"); });
  };
  constexpr std::size_t kHeader = 10;
  for (std::size_t place = 2; place < packed.size();
       place += place < 30 || place + 40 > packed.size() ? 1 : 31) {
    EXPECT_EQ(failureOfReading(packed.substr(0, place)), "file: the file is damaged: it ends too early")
        << place;
    std::string changed = packed;
    changed[place] = static_cast<char>(~changed[place]);
    EXPECT_TRUE(place < kHeader || failureOfReading(changed).starts_with("file: the file is damaged"))
        << place;
  }
  EXPECT_EQ(failureOfReading(gzipped(R"({"format": "wavematch"})")), "file: not a Wavematch instrument");
  EXPECT_NE(failureOfReading(gzipped(R"({"format": "wavematch-instrument", "version": 3})"))
                .find("newer Wavematch"),
            std::string::npos);
}

TEST(PackedInstrument, VersionTwoOpensWhole) {
  const Instrument instrument = loadInstrument(sourceFolder() / "tests/data/version-2.wavematch-instrument");
  const Instrument first = loadInstrument(sourceFolder() / "tests/data/version-1.wavematch-instrument");
  // It is the fixture of version 1 with one more note, which is the stereo project of version 2.
  ASSERT_EQ(instrument.notes.size(), 3);
  Instrument start = instrument;
  start.notes.pop_back();
  EXPECT_EQ(exactTextOf(start), exactTextOf(first));
  const PlacedNote& added = instrument.notes.back();
  EXPECT_EQ(added.placement, (Placement{81, {1, 127}}));
  EXPECT_TRUE(added.doubtfulPitch);
  Note stereo = loadProject(sourceFolder() / "tests/data/version-2-stereo.wavematch").note;
  const Curve roundedLevel({{0, 0.031}, {0.5, 0.0156}});
  Note right = channelOf(stereo, Side::Right);
  stereo.noise.bands.at(0).level = roundedLevel;
  right.noise.bands.at(0).level = withGain(roundedLevel, 2);
  EXPECT_EQ(*added.note, stereoOf(stereo, right));
}

}  // namespace
}  // namespace wavematch::test
