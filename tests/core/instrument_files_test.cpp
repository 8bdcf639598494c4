#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include <random>
#include "core/io/audio/wav_writer.h"
#include "core/io/project/instrument_copy.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/instrument_packing.h"
#include "core/io/project/project.h"
#include "core/model/release_samples.h"
#include "core/model/stereo.h"
#include "core/system/paths.h"
#include "core/workflow/instruments/instrument_building.h"
#include "core/workflow/instruments/playing.h"
#include "tests/support/placed_notes.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

template <typename Work>
std::string refusalOf(Work work) {
  try {
    work();
  } catch (const std::invalid_argument& cause) {
    return cause.what();
  }
  return "nothing";
}

Instrument instrumentOfAllKinds() {
  Instrument instrument = twoKeysOfTwoLayers();
  Note note = withAllKindsOfPart(formantNote(72.1));
  note.sustain = {true, {0.25, 0.75}};
  instrument.notes.push_back({std::make_shared<const Note>(stereoOf(note, note)),
                              R"(a "{name}" \)",
                              {84, {20, 90}},
                              -3.5,
                              12,
                              RecordingLink{absolutePath("/notes/é.wav"), kBothChannels, 100}});
  instrument.tuning = 428;
  instrument.style = {12, 0.5, true, 0.125, Ending::Recorded, 0.4};
  Note knock = formantNote(40);
  knock.pitched = false;
  instrument.releaseSamples.push_back({std::make_shared<const Note>(knock),
                                       "knock",
                                       {48, {1, 99}},
                                       -7,
                                       8,
                                       RecordingLink{absolutePath("/notes/knock.wav")}});
  return instrument;
}

void expectSameNotes(Instrument read, const Instrument& written) {
  ASSERT_EQ(read.notes.size(), written.notes.size());
  ASSERT_EQ(read.releaseSamples.size(), written.releaseSamples.size());
  const auto own = notesAndReleaseSamplesOf(read);
  const auto wanted = notesAndReleaseSamplesOf(written);
  for (std::size_t i = 0; i < own.size(); ++i) {
    EXPECT_EQ(*std::exchange(own[i]->note, wanted[i]->note), *wanted[i]->note) << i;
  }
  EXPECT_EQ(read, written);
}

TEST(InstrumentFile, ItReadsBackExactlyAlsoAfterAnotherProgramHasRewrittenIt) {
  const Instrument instrument = instrumentOfAllKinds();
  const std::string text = formatInstrument(instrument, absolutePath("/notes"));
  expectSameNotes(parseInstrument(text, absolutePath("/notes")), instrument);
  expectSameNotes(
      parsePlayable("\xEF\xBB\xBF" + nlohmann::json::parse(text).dump(3), absolutePath("/notes")).instrument,
      instrument);
}

TEST(InstrumentFile, SavingKeepsTheStyleAndTheReleaseSamplesAndSparesTheirRecordings) {
  const ScratchFolder folder;
  Instrument instrument = instrumentOfAllKinds();
  instrument.releaseSamples.front().recording = RecordingLink{folder / "knock.wav"};
  writeFileAtomically(folder / "knock.wav", "sound");
  saveInstrument(folder / "a", instrument);
  expectSameNotes(loadInstrument(folder / "a"), roundedInstrument(instrument));
  EXPECT_THROW(saveInstrument(folder / "knock.wav", instrument), FileError);
  instrument.notes.clear();
  expectSameNotes(parseInstrument(formatInstrument(instrument, "/"), "/"), instrument);
}

TEST(InstrumentTuning, AReleaseSampleFollowsItsNoteToAnotherKey) {
  const Instrument lower = withTuning(instrumentOfAllKinds(), 415);
  EXPECT_EQ(lower.notes.front().placement.key, 49);
  EXPECT_EQ(lower.releaseSamples.at(0).placement.key, 49);
}

TEST(InstrumentFile, VersionOneOpensWhole) {
  const Instrument instrument = loadInstrument(sourceFolder() / "tests/data/version-1.wavematch-instrument");
  ASSERT_EQ(instrument.notes.size(), 2);
  EXPECT_EQ(instrument.tuning, 442);
  EXPECT_EQ(instrument.style, (PlayingStyle{12, 0.5}));
  const PlacedNote& soft = instrument.notes.front();
  EXPECT_EQ(soft.name, "A3_p.wav");
  EXPECT_EQ(soft.placement, (Placement{57, {1, 64}}));
  EXPECT_EQ(soft.gain, 12);
  EXPECT_EQ(soft.recording.value_or(RecordingLink()).path.filename(), "A3_p.wav");
  EXPECT_EQ(soft.note->sustain, (Sustain{true, {0.2, 0.7}}));
  EXPECT_EQ(instrument.notes.back().keyOffset, 12);
  EXPECT_EQ(instrument.notes.back().note->noise.bands.size(), 1);
}

TEST(InstrumentFile, EachFaultIsNamed) {
  const std::string text = formatInstrument(instrumentOfAllKinds(), "/");
  const auto changed = [&](const std::string& from, const std::string& to) {
    return std::string(text).replace(text.find(from), from.size(), to);
  };
  for (const auto& [damaged, cause] : std::vector<std::pair<std::string, std::string>>{
           {text.substr(0, text.size() / 2), "ends too early"},
           {changed("\"version\": 1", "\"version\": 3"), "newer Wavematch"},
           {changed("\"key\": 48", "\"key\": 128"), "a key must be from 0 to 127"},
           {changed("[1, 63]", "[70, 63]"), "highest velocity"},
           {changed("\"frames\": 44100", "\"frames\": 0"), "no length"},
           {changed("\"cycle\"", "\"circle\""), "notes[0].project"},
           {changed("\"tuning\": 428", "\"tuning\": 1e9"), "the tuning"},
           {changed("\"recorded\"", "\"sudden\""), "ending"},
           {changed("\"variety\": 0.4", "\"variety\": 2"), "the variety"},
           {changed("[1, 99]", "[1, 199]"), "highest velocity"},
           {"{}", "not a Wavematch instrument"}}) {
    const std::string refusal = refusalOf([&] { parseInstrument(damaged, "/"); });
    EXPECT_NE(refusal.find(cause), std::string::npos) << refusal;
  }
}

TEST(InstrumentFromSfz, GivesItsReleaseOnlyToANewInstrument) {
  const ScratchFolder folder;
  writeWav(folder / "a.wav", steadyTone(0.3, 220, {0.2}), SampleFormat::Pcm16);
  writeFileAtomically(folder / "a.sfz", "<region> sample=a.wav key=57 ampeg_release=3");
  Progress progress;
  const auto releaseAfter = [&](const Instrument& earlier) {
    return buildInstrument({folder / "a.sfz"}, {.layers = Layers::Cycle}, progress, earlier)
        .instrument.style.release;
  };
  Instrument own = twoKeysOfTwoLayers();
  own.style.release = 1.5;
  EXPECT_EQ(releaseAfter(own), 1.5);
  EXPECT_EQ(releaseAfter({}), 3);
}

TEST(InstrumentFile, AnyBytesInANameComeBackUnlessItIsEditedByHand) {
  std::mt19937 random(4);
  Instrument instrument{{placedAt(formantNote(60), 60)}};
  PlacedNote& placed = instrument.notes.front();
  for (int round = 0; round < 100; ++round) {
    placed.name.assign(1, 'a');
    std::generate_n(std::back_inserter(placed.name), round % 9,
                    [&] { return static_cast<char>('0' + random() % 208); });
    placed.recording = RecordingLink{normalPath(absolutePath("/notes/" + placed.name))};
    const PlacedNote read =
        parseInstrument(formatInstrument(instrument, absolutePath("/notes")), absolutePath("/notes"))
            .notes.front();
    EXPECT_EQ(read.name, placed.name);
    EXPECT_EQ(read.recording, placed.recording);
  }
  placed.recording->path = "/notes/r\xE9.wav";
  nlohmann::json edited = nlohmann::json::parse(formatInstrument(instrument, absolutePath("/notes")));
  edited["notes"][0]["project"]["recording"]["path"] = "new.wav";
  EXPECT_EQ(parseInstrument(edited.dump(), absolutePath("/notes")).notes.front().recording->path,
            absolutePath("/notes/new.wav"));
}

TEST(InstrumentCopy, WritesOnlyTheNotesThatHaveChanged) {
  const ScratchFolder folder;
  const Path index = folder / "a.wavematch-instrument";
  const auto notes = [&] { return projectFilesIn(notesFolderOf(index)); };
  Instrument instrument = instrumentOfAllKinds();
  writeFileAtomically(index, formatInstrument(instrument, folder.path()));
  expectSameNotes(loadInstrumentCopy(index), instrument);

  InstrumentCopy copy;
  copy.save(index, instrument);
  const std::vector<Path> first = notes();
  instrument = withNoteMoved(withNoteReplaced(instrument, 1, formantNote(50)), 2, {70, {5, 9}});
  copy.save(index, instrument);
  expectSameNotes(loadInstrumentCopy(index), instrument);
  EXPECT_EQ(notes().size(), first.size());
  EXPECT_EQ(std::ranges::count_if(first, [](const Path& file) { return !exists(file); }), 1);

  remove_all(notesFolderOf(index));
  copy.save(index, instrument);
  expectSameNotes(loadInstrumentCopy(index), instrument);
}

}  // namespace

}  // namespace wavematch::test
