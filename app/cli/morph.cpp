#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/timbre_support.h"
#include "core/timbre/search/similarity.h"
#include "core/workflow/timbre/morphing.h"

namespace wavematch::cli {
namespace {

struct MorphSettings {
  Path from;
  Path to;
  Path output;
  Index count = 5;
  MorphOrder order = MorphOrder::Upward;
  Reduction reduction;
  bool transfer = false;
  SampleFormat format = SampleFormat::Pcm24;
  bool json = false;
};

int morphFiles(const MorphSettings& settings) {
  if (settings.transfer && settings.to.empty()) {
    throw UsageError("--transfer needs a second sound");
  }
  protectedFiles({settings.from, settings.to}).refuseToOverwrite(settings.output);
  const Signal first = readAudibleSound(settings.from);
  const Signal second = settings.to.empty() ? Signal() : readAudibleSound(settings.to);
  const Morph morph = morphOf(
      first, second, {settings.transfer ? kMelBands : settings.count, settings.order, settings.reduction});
  const Signal sound = settings.transfer ? morph.firstFiltered() : morph.asNoise();
  writeAndWarn(settings.output, Sound::mono(sound), settings.format);
  if (settings.json) {
    const Mfcc result = mfccOf(sound);
    const std::optional<Row> variances = detrendedVariances(morph.aim);
    printJson({{"distance_to_first", distanceBetween(result, morph.ofFirst, {})},
               {"distance_to_second", distanceBetween(result, morph.ofSecond, {})},
               {"detrended_variance", variances ? Json(*variances) : Json()}});
  }
  return 0;
}

}  // namespace

Command morphCommand() {
  const auto settings = std::make_shared<MorphSettings>();
  Reduction& reduction = settings->reduction;
  return {"morph",
          "Hear a sound's MFCC trajectories as noise, mixed with a second sound's or reduced",
          {inputFile("FIRST", "A recording or a project", settings->from),
           pathOption("SECOND", "", "The sound to morph toward", settings->to),
           required(outputFile("-o,--output", "FILE", "The WAV to write", settings->output)),
           numberOption("--count", "N", "How many of the 40 trajectories come from SECOND (default: 5)", 0,
                        40, settings->count),
           enumOption("--order", "Take them from the level up (default), or from the finest down",
                      {"up", "down"}, settings->order),
           flag("--transfer", "Instead of noise, filter FIRST toward SECOND in 40 bands", settings->transfer),
           numberOption("--coefficients", "N", "Keep only the first N (default: 40)", 1, 40,
                        reduction.coefficients),
           numberOption("--step", "D", "Round the values to multiples of D", 0.0, 100.0, reduction.step),
           wordOption("--hop", "Samples between the frames that are kept (default: 512)",
                      {"512", "1024", "2048", "4096"},
                      [&reduction](Index index) { reduction.stride = Index{1} << index; }),
           bitsOption(settings->format), jsonFlag(settings->json)},
          [settings] { return morphFiles(*settings); }};
}

}  // namespace wavematch::cli
