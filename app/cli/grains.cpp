#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/timbre_support.h"
#include "core/model/pitch_name.h"
#include "core/workflow/opening.h"
#include "core/workflow/timbre/patch_files.h"

namespace wavematch::cli {
namespace {

struct GrainSettings {
  Path file;
  Path folder;
  GrainOptions options;
  PatchOptions patch;
  bool unscaled = false;
  bool withoutLevel = false;
  bool playable = false;
  Channel channel = kBothChannels;
  SampleFormat format = SampleFormat::Pcm24;
  bool json = false;
};

Argument featuresOption(std::set<Feature>& features) {
  return {"--features", "NAME,...",
          fmt::format("Of {} (default: log-binergies,ratios)", fmt::join(kFeatureNames, ", ")),
          [&features](const std::string& text) {
            features.clear();
            const Argument one =
                wordOption("", "", {kFeatureNames.begin(), kFeatureNames.end()},
                           [&](Index index) { features.insert(static_cast<Feature>(index)); });
            for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
              end = text.find(',', start);
              one.take(text.substr(start, end - start));
            }
          }};
}

void printGrains(const Grains& grains, const std::vector<OutputFile>& files, bool json) {
  Json patches = Json::array();
  for (const OutputFile& file : files) {
    if (file.path.stem().string().starts_with("patch-") && file.path.extension() == ".wav") {
      const auto cluster = static_cast<Index>(patches.size());
      const std::optional<Hertz> pitch = pitchOfCluster(grains, cluster);
      const std::size_t count = grains.membersOf(cluster).size();
      patches.push_back(
          {{"file", file.path.string()}, {"grains", count}, {"pitch_hz", pitch ? Json(*pitch) : Json()}});
      if (!json) {
        fmt::print("{}  {:6} grains  {}\n", file.path.string(), count,
                   pitch ? noteName(*pitch) : "unpitched");
      }
    }
  }
  if (json) {
    std::vector<Index> labels(grains.grains.size());
    std::ranges::transform(grains.grains, labels.begin(), &Grain::cluster);
    printJson({{"clusters", grains.clusters},
               {"silhouette", grains.silhouette ? Json(*grains.silhouette) : Json()},
               {"grain_frames", grains.grainFrames()},
               {"patches", patches},
               {"labels", labels}});
  } else if (grains.silhouette) {
    fmt::print("Silhouette {:.2f}\n", *grains.silhouette);
  }
}

int makePatches(GrainSettings settings) {
  settings.options.scaled = !settings.unscaled;
  settings.options.withLevel = !settings.withoutLevel;
  settings.patch.tuned = settings.patch.tuned || settings.patch.pitch;
  settings.patch.seed = settings.options.seed;
  Signal sound = readAudibleSound(settings.file, settings.channel);
  requireUsablePitch(settings.file, settings.patch.pitch, sound.sampleRate);
  Grains grains;
  try {
    grains = clusterGrains(std::move(sound), settings.options, ProgressMeter().progress());
  } catch (const std::invalid_argument& cause) {
    throw FileError(settings.file, cause.what());
  }
  for (const Feature feature : grains.uninformative) {
    printWarning(fmt::format("{}: {} is the same for every grain, so it is uninformative",
                             settings.file.string(), kFeatureNames.at(static_cast<std::size_t>(feature))));
  }
  if (grains.clusters < settings.options.clusters) {
    printWarning(fmt::format("{}: its grains differ enough for only {} clusters", settings.file.string(),
                             grains.clusters));
  }
  const auto files = patchFilesOf(grains, settings.patch, settings.folder, settings.format, settings.playable,
                                  ProgressMeter().progress());
  writeFiles(files, protectedFiles({settings.file}));
  printGrains(grains, files, settings.json);
  return 0;
}

}  // namespace

Command grainsCommand() {
  const auto settings = std::make_shared<GrainSettings>();
  PatchOptions& patch = settings->patch;
  return {"grains",
          "Cut a sound into grains, cluster them by timbre, and join each cluster into a patch",
          {inputFile("FILE", "A recording or a project", settings->file),
           required(outputPlace("-o,--output", "FOLDER", "For the patches", settings->folder)),
           {"--clusters", "K|auto", "How many (default: auto, the best silhouette from 2 to 12)",
            [settings](const std::string& text) {
              settings->options.clusters =
                  text == "auto" ? std::nullopt
                                 : std::optional<Index>(nearestWhole(parseNumber(text, 1, 1000, true)));
            }},
           featuresOption(settings->options.features),
           flag("--unscaled", "Use the features' raw values, as Bilous (2016) does", settings->unscaled),
           flag("--without-level", "Leave out the first MFCC, which is the level", settings->withoutLevel),
           flag("--align", "Join grains in step and equally loud, against flutter", patch.aligned),
           flag("--tune", "Bring each patch's grains to its own typical pitch", patch.tuned),
           pitchOption("Bring all grains to this pitch", patch.pitch),
           flag("--equal-power", "Fades for noise, instead of linear ones", patch.equalPower),
           flag("--sfz", "Also write each patch as a looped instrument", settings->playable),
           numberOption("--seed", "N", "Of the clustering and the shuffle (default: 1)", 0U, 1000000000U,
                        settings->options.seed),
           foldedChannelOption(settings->channel),
           bitsOption(settings->format),
           jsonFlag(settings->json)},
          [settings] { return makePatches(*settings); }};
}

}  // namespace wavematch::cli
