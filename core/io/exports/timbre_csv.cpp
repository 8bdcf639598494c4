#include "core/io/exports/timbre_csv.h"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr std::string_view kTrialColumns = "trial,test,project,a,b,x";

std::string trialCells(const ListeningTest& test, std::size_t index) {
  const Trial& trial = test.trials()[index];
  const auto& [project, versions] = test.stimuliOf(trial);
  const bool abx = test.kind() == TestKind::Abx;
  return fmt::format("{},{},{},{},{},{}", index + 1, abx ? "abx" : "rating", csvText(project),
                     versions[trial.a].name, abx ? versions[trial.b].name : "", versions[trial.x].name);
}

}  // namespace

std::string csvText(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  std::string cell =
      first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos
          ? "\"'"
          : "\"";
  for (const char letter : text) {
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  return cell + '"';
}

std::string csvOf(const Description& description, Seconds start) {
  std::string text = "time";
  const auto out = std::back_inserter(text);
  for (const DescriptorField& field : descriptorFields()) {
    fmt::format_to(out, ",{}", field.name);
  }
  for (Index q = 1; q <= kMelBands; ++q) {
    fmt::format_to(out, ",mfcc_{}", q);
  }
  for (std::size_t t = 0; t < description.frames.size(); ++t) {
    fmt::format_to(out, "\n{:.6f}", start + description.frames[t].time);
    for (const DescriptorField& field : descriptorFields()) {
      text += field.needsPitch && !description.pitched
                  ? ","
                  : fmt::format(",{:.6g}", field.of(description.frames[t]));
    }
    fmt::format_to(out, ",{:.4f}", fmt::join(description.mfcc.frames[t], ","));
  }
  return text + '\n';
}

std::string csvOfTrials(const ListeningTest& test) {
  std::string text = fmt::format("{}\n", kTrialColumns);
  for (std::size_t i = 0; i < test.trials().size(); ++i) {
    text += trialCells(test, i) + '\n';
  }
  return text;
}

void recordAnswer(ListeningTest& test, int answer, const std::string& listener, const Path& path) {
  const std::string header = fmt::format("{},answer,correct,listener,time", kTrialColumns);
  const FileStatus before = statusOf(path);
  std::string text = before.kind != FileKind::File || before.size == 0 ? "" : readFile(path, 100'000'000);
  // A spreadsheet may have saved it since, with a mark in front, quotes or other separators.
  if (text.substr(0, text.find('\n')).find("listener") == std::string::npos) {
    text = header;
  }
  const Trial& trial = test.trial();
  const std::string verdict =
      test.kind() == TestKind::Abx
          ? fmt::format("{},{:d}", answer == 0 ? 'A' : 'B', (answer == 0 ? trial.a : trial.b) == trial.x)
          : fmt::format("{},", answer);
  writeFileAtomically(path, fmt::format("{}{}{},{},{},{:%FT%TZ}\n", text, text.ends_with('\n') ? "" : "\n",
                                        trialCells(test, test.answers().size()), verdict, csvText(listener),
                                        fmt::gmtime(std::time(nullptr))));
  test.answer(answer);
}

}  // namespace wavematch
