#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/timbre_support.h"
#include "core/io/exports/timbre_csv.h"
#include "core/timbre/morph/morph.h"
#include "core/workflow/opening.h"

namespace wavematch::cli {
namespace {

struct DescribeSettings {
  Path file;
  Path output;
  std::optional<Hertz> pitch;
  Channel channel = kBothChannels;
  bool json = false;
};

Json summaryOf(const Description& description) {
  Json summary;
  const auto add = [&](std::string_view name, bool needsPitch, double value) {
    summary[std::string(name)] = needsPitch && !description.pitched ? Json() : Json(value);
  };
  for (const DescriptorField& field : descriptorFields()) {
    add(field.name, field.needsPitch, field.of(description.summary));
  }
  add("inharmonicity", true, description.inharmonicity);
  add("shimmer", false, description.shimmer);
  add("jitter", true, description.jitter);
  return summary;
}

int describeFile(const DescribeSettings& settings) {
  Signal sound = readAudibleSound(settings.file, settings.channel);
  requireUsablePitch(settings.file, settings.pitch, sound.sampleRate);
  const Description description = describeTimbre(analyseRecording(std::move(sound), settings.pitch));
  if (!settings.output.empty()) {
    writeFiles({{settings.output, csvOf(description)}}, protectedFiles({settings.file}));
  }
  Json summary = summaryOf(description);
  if (!settings.json) {
    for (const auto& item : summary.items()) {
      fmt::print("{:<23}{}\n", item.key(),
                 item.value().is_null() ? "none" : fmt::format("{:.5g}", item.value().get<double>()));
    }
    return 0;
  }
  Row means(kMelBands);
  for (const Cepstrum& frame : description.mfcc.frames) {
    std::ranges::transform(frame, means, means.begin(), [&](float value, double sum) {
      return sum + 1.0 * value / description.mfcc.size();
    });
  }
  summary["mfcc_mean"] = means;
  const std::optional<Row> variances = detrendedVariances(description.mfcc);
  summary["mfcc_detrended_variance"] = variances ? Json(*variances) : Json();
  printJson(summary);
  return 0;
}

}  // namespace

Command describeCommand() {
  const auto settings = std::make_shared<DescribeSettings>();
  return {"describe",
          "Measure a sound's timbre descriptors and MFCCs",
          {inputFile("FILE", "A recording or a project", settings->file),
           outputFile("-o,--output", "CSV", "Also write them over time", settings->output),
           pitchOption("The note's pitch (default: found)", settings->pitch),
           foldedChannelOption(settings->channel), jsonFlag(settings->json)},
          [settings] { return describeFile(*settings); }};
}

}  // namespace wavematch::cli
