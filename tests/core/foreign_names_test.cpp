#include "core/io/foreign_names.h"

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <random>

#include "core/io/project/project.h"
#include "core/io/sfz/sfz_reader.h"
#include "core/system/disk.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class ForeignNames : public testing::Test {
 protected:
  void SetUp() override {
    writeFiles({{take, "a take", true}}, InputFiles({}));
    saveProject(project, {sineNote(440, 0.5, 0.1), RecordingLink{take}});
  }

  /// What the project finds if it names its recording so.
  Path recordingNamed(const std::string& name) const {
    nlohmann::json json = nlohmann::json::parse(readFile(project, 100000));
    json["recording"]["path"] = name;
    writeFileAtomically(project, json.dump());
    return loadProject(project).recording->path;
  }

  ScratchFolder folder;
  Path take = folder / "Flöten" / "Ля 笛.wav";
  Path project = folder / "a.wavematch";
};

TEST_F(ForeignNames, AProjectNamesItsRecordingAlikeOnEverySystem) {
  EXPECT_EQ(nlohmann::json::parse(readFile(project, 100000))["recording"]["path"], "Flöten/Ля 笛.wav");
}

TEST_F(ForeignNames, ARecordingIsFoundWithBackslashesInAnyCaseOrFromAnotherSystemsRoot) {
  const std::string otherRoot = isAbsolute("/") ? "D:/Sounds/" : "/home/someone/";
  for (const std::string& name : std::vector<std::string>{
           "Flöten\\Ля 笛.wav", "FLÖTEN/лЯ 笛.WAV", ".\\flöten\\ля 笛.wav", otherRoot + "Flöten/Ля 笛.wav"}) {
    EXPECT_TRUE(isSameFile(recordingNamed(name), take)) << name;
  }
}

TEST_F(ForeignNames, AMissingRecordingKeepsItsName) {
  EXPECT_EQ(recordingNamed("Flöten/Ре.wav"), folder / "Flöten" / "Ре.wav");
  EXPECT_EQ(fileOfForeignName(folder.path(), "D:/Sounds/Ре.wav"), Path());
  EXPECT_EQ(fileOfForeignName(folder.path(), ""), Path());
}

TEST_F(ForeignNames, AnSfzFindsItsSampleInAnotherCaseOfAnyScript) {
  writeFileAtomically(folder / "a.sfz", "<region> sample=FLÖTEN\\ЛЯ 笛.WAV key=69");
  EXPECT_TRUE(isSameFile(loadSfz(folder / "a.sfz", {}).notes.at(0).voices.at(0).path, take));
}

TEST_F(ForeignNames, TheWayBetweenTwoFoldersLeadsFromOneToTheOther) {
  std::mt19937 random(5);
  const auto somewhere = [&] {
    Path path = folder.path();
    for (auto depth = random() % 5; depth > 0; --depth) {
      path /= std::array{"a", "b c", "é", "Flöten"}.at(random() % 4);
    }
    return path;
  };
  for (int round = 0; round < 200; ++round) {
    const Path from = somewhere();
    const Path to = somewhere();
    EXPECT_EQ(normalPath(from / wayBetween(from, to) / "x"), to / "x");
  }
}

}  // namespace
}  // namespace wavematch::test
