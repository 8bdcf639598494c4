#include <gtest/gtest.h>

#include <future>

#include "core/io/audio/audio_reader.h"
#include "core/io/audio/wav_writer.h"
#include "core/io/file_set.h"
#include "core/io/project/project.h"
#include "core/system/disk.h"
#include "core/system/windows/win32.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class WindowsFiles : public testing::Test {
 protected:
  /// As another program would hold it.
  static Handle heldOpen(const Path& path, DWORD sharing) {
    return Handle(::CreateFileW(path.c_str(), GENERIC_READ, sharing, nullptr, OPEN_EXISTING, 0, nullptr));
  }
  static std::string failureOfWriting(const Path& path) {
    return failureOf(path, [&] { writeFileAtomically(path, "new"); });
  }
  std::size_t countOfFiles() const {
    std::error_code error;
    return entriesOf(folder.path(), error).size();
  }

  ScratchFolder folder;
  Path file = folder / "take.wav";
};

TEST(WindowsPaths, AShareKeepsItsRoot) {
  const Path shared = LR"(\\nas\sounds\flute\..\oboe\a.wav)";
  EXPECT_EQ(rootOf(shared).native(), LR"(\\nas\sounds\)");
  EXPECT_EQ(normalPath(shared).native(), LR"(\\nas\sounds\oboe\a.wav)");
  EXPECT_EQ(normalPath("//nas/sounds/../../a.wav").native(), LR"(\\nas\sounds\a.wav)");
  EXPECT_EQ(absolutePath(shared).native(), normalPath(shared).native());
  EXPECT_EQ(joined("C:/songs", shared).native(), shared.native());
  EXPECT_EQ(portableTextOf(normalPath(shared)), "//nas/sounds/oboe/a.wav");
  EXPECT_EQ(partsOf(normalPath(shared)).size(), 3);
}

TEST(WindowsPaths, TextIsTakenAsUtf8AndNeverRefused) {
  EXPECT_EQ(Path("é 笛 🎵.wav").native(), L"é 笛 🎵.wav");
  EXPECT_EQ(Path(L"é 笛 🎵.wav").string(), "é 笛 🎵.wav");
  EXPECT_EQ(Path("r\xE9.wav\xF0\x9F").native(), L"r\u00E9.wav\u00F0\u009F");
}

TEST(WindowsPaths, ThereIsNoWayBetweenDrives) {
  EXPECT_EQ(wayBetween("P:/songs", "Q:/songs"), Path());
  EXPECT_EQ(portableTextOf(wayBetween("p:/songs/new", R"(P:\sounds)")), "../../sounds");
}

TEST(WindowsPaths, OnlyALongOneGetsThePrefix) {
  const std::wstring deep = std::wstring(200, L'a') + L"\\" + std::wstring(100, L'b');
  EXPECT_EQ(openablePath("C:/a/../b.wav").native(), LR"(C:\b.wav)");
  EXPECT_EQ(openablePath(L"C:/x/../" + deep).native(), LR"(\\?\C:\)" + deep);
  EXPECT_EQ(openablePath(LR"(\\nas\sounds\)" + deep).native(), LR"(\\?\UNC\nas\sounds\)" + deep);
  EXPECT_EQ(absolutePath(LR"(\\?\C:\)" + deep).native(), LR"(C:\)" + deep);
}

TEST(WindowsPaths, AnArgumentIsQuotedAsTheRuntimeReadsIt) {
  EXPECT_EQ(quotedArgument(LR"(C:\a b\)"), LR"("C:\a b\\")");
  EXPECT_EQ(quotedArgument(LR"(a\"b)"), LR"("a\\\"b")");
}

TEST_F(WindowsFiles, ALongPathInAnyScriptIsWrittenListedAndRead) {
  Path deep = folder.path();
  for (int level = 0; level < 8; ++level) {
    deep /= "Флейта 笛 🎵 " + std::string(50, 'x');
  }
  makeFolder(deep);
  writeSound(deep / "ля.wav", Sound{{steadyTone(0.1, 440, {0.5})}}, SampleFormat::Pcm24);
  saveProject(deep / "ля.wavematch", {sineNote(440, 0.5, 0.1), RecordingLink{deep / "ля.wav"}});
  ASSERT_EQ(audioFilesIn(deep), std::vector{deep / "ля.wav"});
  EXPECT_NEAR(peakOf(readAudioFile(loadProject(deep / "ля.wavematch").recording->path).signal.samples), 0.5,
              0.01);
}

TEST_F(WindowsFiles, AnInputIsGuardedInAnyCase) {
  writeFileAtomically(file, "precious");
  EXPECT_THROW(refuseToOverwrite(file, folder / "TAKE.WAV"), FileError);
  EXPECT_THROW(refuseToOverwrite(file, folder / "take.wav."), FileError);
  EXPECT_TRUE(namesOneFile(folder / "Ähre.wav", folder / "äHRE.wav"));
}

TEST_F(WindowsFiles, ASaveGoesThroughWhileAWellManneredReaderKeepsTheOldFile) {
  writeFileAtomically(file, "old");
  {
    const Handle reader = heldOpen(file, FILE_SHARE_READ | FILE_SHARE_DELETE);
    EXPECT_EQ(failureOfWriting(file), "");
    EXPECT_EQ(readFile(file, 9), "new");
    std::string seen(3, ' ');
    DWORD count = 0;
    ::ReadFile(reader.get(), seen.data(), seen.size(), &count, nullptr);
    EXPECT_EQ(seen, "old");
  }
  EXPECT_EQ(countOfFiles(), 1);
}

TEST_F(WindowsFiles, ASaveWaitsForAScannerToLetGo) {
  writeFileAtomically(file, "old");
  std::future<std::string> saving;
  {
    const Handle scanner = heldOpen(file, FILE_SHARE_READ);
    saving = std::async(std::launch::async, failureOfWriting, file);
    EXPECT_EQ(saving.wait_for(std::chrono::milliseconds(100)), std::future_status::timeout);
  }
  EXPECT_EQ(saving.get(), "");
  EXPECT_EQ(readFile(file, 9), "new");
}

TEST_F(WindowsFiles, AFileThatIsHeldStaysWholeAndSoDoesItsSet) {
  writeFiles({{folder / "a.sfz", "old"}, {file, "old"}}, InputFiles({}));
  {
    FileSet set;
    set.stage(folder / "a.sfz", "new");
    set.stage(folder / "fresh.wav", "new");
    set.stage(file, "new");
    const Handle player = heldOpen(file, FILE_SHARE_READ | FILE_SHARE_WRITE);
    EXPECT_EQ(failureOf(file, [&] { set.commit(); }),
              file.string() +
                  ": cannot write: another program has it open; close it there, or choose another name");
    EXPECT_THROW(requireWritable(file), FileError);
  }
  EXPECT_EQ(readFile(folder / "a.sfz", 9) + readFile(file, 9), "oldold");
  EXPECT_EQ(countOfFiles(), 2);
}

TEST_F(WindowsFiles, AReadOnlyFileAndAForbiddenNameAreRefused) {
  writeFileAtomically(file, "old");
  EXPECT_NE(failureOfWriting(folder / "take.wav:hidden").find("a name cannot hold"), std::string::npos);
  EXPECT_NE(failureOfWriting(folder / "what?.wav").find("a name cannot hold"), std::string::npos);
  EXPECT_NE(failureOfWriting(folder / "nul.wav").find("for a device"), std::string::npos);
  ::SetFileAttributesW(file.c_str(), FILE_ATTRIBUTE_READONLY);
  // Wine keeps this mark only for a user who is not root.
  if ((::GetFileAttributesW(file.c_str()) & FILE_ATTRIBUTE_READONLY) != 0) {
    EXPECT_TRUE(failureOfWriting(file).ends_with("Permission denied"));
  }
  ::SetFileAttributesW(file.c_str(), FILE_ATTRIBUTE_NORMAL);
  EXPECT_EQ(readFile(file, 9), "old");
  EXPECT_EQ(countOfFiles(), 1);
}

}  // namespace
}  // namespace wavematch::test
