#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>

#include "core/io/project/project.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

namespace fs = std::filesystem;

TEST(Project, NeverReplacesItsRecording) {
  const ScratchFolder folder;
  writeFileAtomically(folder / "take.wav", "precious");
  fs::create_symlink(folder / "take.wav", folder / "link.wavematch");
  EXPECT_THROW(
      saveProject(folder / "link.wavematch", {sineNote(440, 1, 1), RecordingLink{folder / "take.wav"}}),
      FileError);
  EXPECT_EQ(readFile(folder / "take.wav", 99), "precious");
}

TEST(AtomicWriting, AFailedWriteLeavesTheOldFileAndNoLitter) {
  const ScratchFolder folder;
  writeFileAtomically(folder / "file", "old");
  std::signal(SIGXFSZ, SIG_IGN);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tiny{100, usual.rlim_max};
  setrlimit(RLIMIT_FSIZE, &tiny);
  EXPECT_THROW(writeFileAtomically(folder / "file", std::string(5000, 'x')), FileError);
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_EQ(readFile(folder / "file", 9999), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(AtomicWriting, KeepsLinksAndPermissions) {
  const ScratchFolder folder;
  writeFileAtomically(folder / "file", "old");
  fs::permissions(folder / "file", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("file", folder / "link");
  writeFileAtomically(folder / "link", "new");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(readFile(folder / "file", 99), "new");
  EXPECT_EQ(fs::status(folder / "file").permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

}  // namespace
}  // namespace wavematch::test
