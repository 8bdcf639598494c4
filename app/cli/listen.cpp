#include <fmt/format.h>

#include <iostream>
#include <nlohmann/json.hpp>
#include <random>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "app/cli/timbre_support.h"
#include "core/io/exports/timbre_csv.h"
#include "core/io/file_set.h"

namespace wavematch::cli {
namespace {

struct ListenSettings {
  std::vector<Path> projects;
  Path folder;
  TestKind kind = TestKind::Abx;
  std::optional<Index> repeats;
  std::optional<Index> seed;
  std::string listener;
  bool ask = false;
  bool json = false;
};

void writeStimuli(const ListeningTest& test, const Path& folder, const InputFiles& inputs) {
  FileSet files;
  files.makeFolder(folder);
  const auto stage = [&](const std::string& name, std::string_view bytes) {
    inputs.refuseToOverwrite(folder / name);
    files.stage(folder / name, bytes);
  };
  stage("key.csv", csvOfTrials(test));
  for (std::size_t i = 0; i < test.trials().size(); ++i) {
    const Trial& trial = test.trials()[i];
    const auto write = [&](const char* role, Index version) {
      stage(fmt::format("{:03}-{}.wav", i + 1, role),
            wavOfSound(test.soundOf(trial, version), SampleFormat::Pcm24));
    };
    write(test.kind() == TestKind::Abx ? "a" : "reference", trial.a);
    if (test.kind() == TestKind::Abx) {
      write("b", trial.b);
    }
    write("x", trial.x);
  }
  files.commit();
}

std::optional<int> answerOf(std::string line, TestKind kind) {
  std::erase_if(line, [](unsigned char letter) { return std::isspace(letter) != 0; });
  if (kind == TestKind::Abx) {
    const std::size_t place = line.size() == 1 ? std::string_view("ABab").find(line) : std::string_view::npos;
    return place == std::string_view::npos ? std::nullopt : std::optional(static_cast<int>(place % 2));
  }
  try {
    return static_cast<int>(parseNumber(line, 0, 100, true));
  } catch (const UsageError&) {
    return std::nullopt;
  }
}

void askAll(ListeningTest& test, const ListenSettings& settings) {
  for (std::string line; !test.finished();) {
    fmt::print(stderr, "Trial {:03} of {}: {} ", test.answers().size() + 1, test.trials().size(),
               test.kind() == TestKind::Abx ? "is X the same as A or B?"
                                            : "how like the reference is X, from 0 to 100?");
    if (!std::getline(std::cin, line)) {
      return;
    }
    if (const auto answer = answerOf(line, test.kind())) {
      recordAnswer(test, *answer, settings.listener, settings.folder / "answers.csv");
    }
  }
}

void printResults(const ListeningTest& test, bool json) {
  Json report{
      {"trials", test.trials().size()}, {"answered", test.answers().size()}, {"results", Json::array()}};
  for (const auto& [name, answers, score, p] :
       test.answers().empty() ? std::vector<ListeningTest::Result>() : test.results()) {
    const bool abx = test.kind() == TestKind::Abx;
    report["results"].push_back(
        abx ? Json{{"project", name}, {"answers", answers}, {"correct", nearestWhole(score)}, {"p", p}}
            : Json{{"version", name}, {"answers", answers}, {"mean", score}});
    if (!json) {
      fmt::print("{}: {}\n", name,
                 abx ? fmt::format("{} of {} correct, p = {:.4f}", score, answers, p)
                     : fmt::format("mean {:.1f} of {} ratings", score, answers));
    }
  }
  if (json) {
    printJson(report);
  }
}

int runTest(const ListenSettings& settings) {
  const std::vector<Path> projects = projectFilesOf(settings.projects);
  Collection<StereoStimuli> stimuli = readStereoStimuli(projects, settings.kind, ProgressMeter().progress());
  if (reportTrouble(stimuli) != 0) {
    return 1;
  }
  ListeningTest test = ListeningTest::inStereo(
      std::move(stimuli.items), settings.kind,
      settings.repeats.value_or(settings.kind == TestKind::Abx ? 10 : 1),
      settings.seed ? static_cast<std::uint32_t>(*settings.seed) : std::random_device()());
  const InputFiles inputs = protectedFiles(projects);
  inputs.refuseToOverwrite(settings.folder / "answers.csv");
  writeStimuli(test, settings.folder, inputs);
  if (settings.ask) {
    askAll(test, settings);
  }
  printResults(test, settings.json);
  return 0;
}

}  // namespace

Command listenCommand() {
  const auto settings = std::make_shared<ListenSettings>();
  return {
      "listen",
      "Write a blind, level-matched listening test of projects against their recordings",
      {inputFiles("PROJECT", "Projects, or folders of them", settings->projects),
       required(outputPlace("-o,--output", "FOLDER", "For the numbered sounds, key.csv and answers.csv",
                            settings->folder)),
       enumOption("--test", "ABX (default), or ratings of graded versions", {"abx", "rating"},
                  settings->kind),
       numberOption("--repeats", "N", "Of each project in ABX (default: 10), or of each version (default: 1)",
                    1, 100, settings->repeats),
       numberOption("--seed", "N", "Fixes the order (default: random)", 0, 1000000000, settings->seed),
       flag("--ask", "Then take an answer for each trial from standard input, saving each at once",
            settings->ask),
       {"--listener", "NAME", "Saved with the answers",
        [settings](const std::string& text) { settings->listener = text; }},
       jsonFlag(settings->json)},
      [settings] { return runTest(*settings); }};
}

}  // namespace wavematch::cli
