#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "app/cli/timbre_support.h"
#include "core/dsp/resample.h"
#include "core/timbre/morph/morph.h"
#include "core/workflow/timbre/searching.h"

namespace wavematch::cli {
namespace {

struct SimilarSettings {
  Path target;
  std::vector<Path> corpus;
  SearchOptions options;
  Rows offsets = Rows(kMelBands - 1);
  std::optional<Seconds> at;
  Index reversed = 0;
  Index top = 10;
  bool segments = false;
  bool anyLength = false;
  bool json = false;
};

/// Reads "2=0/1.5/-3".
void takeOffset(const std::string& text, Rows& offsets) {
  std::size_t end = text.find('=');
  if (end == std::string::npos) {
    throw UsageError("write a coefficient and its offsets over time, as 2=0/1.5/-3");
  }
  Row& row = offsets.at(nearestWhole(parseNumber(text.substr(0, end), 2, kMelBands, true)) - 2);
  row.clear();
  while (end != std::string::npos) {
    const std::size_t start = end + 1;
    end = text.find('/', start);
    row.push_back(parseNumber(text.substr(start, end - start), -1000, 1000, false));
  }
}

SearchTarget targetOf(const SimilarSettings& settings) {
  const Signal sound = resampled(readAudibleSound(settings.target), kMfccRate);
  if (!settings.at) {
    return {mfccOfNote(sound), {settings.target, {0, sound.duration()}}};
  }
  for (const TimeRange times : onsetSegments(sound)) {
    if (times.end > *settings.at) {
      return {mfccOf(excerpt(sound, times)), {settings.target, times}};
    }
  }
  throw FileError(settings.target, "no segment lies at or after --at");
}

void printNeighbours(const Corpus& corpus, const std::vector<Neighbour>& neighbours, bool json) {
  Json matches = Json::array();
  for (const auto& [index, distance] : neighbours) {
    const auto& [path, times] = corpus.items[index];
    matches.push_back({{"file", path.string()}, {"distance", distance}});
    if (!times.empty()) {
      matches.back().update({{"start", times.start}, {"end", times.end}});
    }
    if (!json) {
      fmt::print("{:9.2f}  {}{}\n", distance, path.string(),
                 times.empty() ? "" : fmt::format("  {:.3f} to {:.3f} s", times.start, times.end));
    }
  }
  if (json) {
    const CorpusVariance variance = varianceOver(corpus.mfccs);
    printJson({{"matches", matches},
               {"corpus_size", corpus.items.size()},
               {"detrended_variance_mean", variance.mean},
               {"detrended_variance_variance", variance.variance}});
  }
}

int findSimilar(SimilarSettings settings) {
  settings.options.lengthFilter = !settings.anyLength;
  SearchTarget target = targetOf(settings);
  const Corpus corpus =
      readCorpus(audioFilesOf(settings.corpus), settings.segments, ProgressMeter().progress());
  const int status = reportTrouble(corpus);
  if (corpus.items.empty() && status != 0) {
    return status;
  }
  target.mfcc = withOffsets(withOrderReversed(target.mfcc, settings.reversed), settings.offsets);
  std::vector<Neighbour> neighbours = soundsLike(target, corpus, settings.options);
  neighbours.resize(std::min(settings.top, std::ssize(neighbours)));
  if (neighbours.empty() && !settings.anyLength) {
    printWarning("no sound is within a tenth of the target's length; --any-length ranks them all");
  }
  printNeighbours(corpus, neighbours, settings.json);
  return status;
}

}  // namespace

Command similarCommand() {
  const auto settings = std::make_shared<SimilarSettings>();
  return {"similar",
          "Rank sounds by how like a target their MFCC trajectories are",
          {inputFile("TARGET", "A recording or a project", settings->target),
           inputFiles("CORPUS", "Audio files, or folders of them", settings->corpus),
           flag("--segments", "Cut the corpus at its onsets", settings->segments),
           numberOption("--at", "SECONDS", "The target is its file's segment at this time", 0.0,
                        kLongestSound, settings->at),
           numberOption("--coefficients", "N", "How many after the level (default: 39)", 1, 39,
                        settings->options.coefficients),
           flag("--with-level", "Count the level too", settings->options.withLevel),
           flag("--weighted", "Count the finer coefficients less: they follow the pitch",
                settings->options.weighted),
           flag("--any-length", "Also rank what differs in length by more than a tenth", settings->anyLength),
           {"--offset", "C=V/V/...",
            "Take these values, spread over time, from the target's coefficient C (from 2); may be repeated",
            [settings](const std::string& text) { takeOffset(text, settings->offsets); }, false, true},
           numberOption("--reverse", "N", "Run the target's first N trajectories backwards", 0, 39,
                        settings->reversed),
           numberOption("--top", "N", "How many to list (default: 10)", 1, 1000000, settings->top),
           jsonFlag(settings->json)},
          [settings] { return findSimilar(*settings); }};
}

}  // namespace wavematch::cli
