#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/timbre_support.h"
#include "core/timbre/blend/stereo_blend.h"

namespace wavematch::cli {
namespace {

struct BlendSettings {
  Path source;
  Path modifier;
  Path output;
  BlendOptions options;
  bool unaligned = false;
  SampleFormat format = SampleFormat::Pcm24;
  bool json = false;
};

int blendFiles(BlendSettings settings) {
  protectedFiles({settings.source, settings.modifier}).refuseToOverwrite(settings.output);
  settings.options.alignOnsets = !settings.unaligned;
  Sound source = readAudibleChannels(settings.source);
  const Signal modifier = readAudibleSound(settings.modifier);
  const StereoBlend made =
      blendChannels(std::move(source), modifier, settings.options, ProgressMeter().progress());
  const Blend& blended = made.ofFold;
  writeAndWarn(settings.output, made.result, settings.format);
  if (settings.json) {
    printJson({{"source_rms", rmsOf(blended.source.samples)},
               {"modifier_rms", rmsOf(blended.modifier.samples)},
               {"rms", rmsOf(blended.result.samples)},
               {"tone_error_before_db", compare(blended.modifier, blended.source).toneError},
               {"tone_error_db", compare(blended.modifier, blended.result).toneError}});
  }
  return 0;
}

}  // namespace

Command blendCommand() {
  const auto settings = std::make_shared<BlendSettings>();
  BlendOptions& options = settings->options;
  return {
      "blend",
      "Give a source the changing spectrum and the envelope of a modifier",
      {inputFile("SOURCE", "A recording or a project; it keeps its pitch, rate and length", settings->source),
       inputFile("MODIFIER", "The sound to resemble", settings->modifier),
       required(outputFile("-o,--output", "FILE", "The WAV to write", settings->output)),
       enumOption("--filter", "The matching filter (default: spectral)",
                  {"spectral", "yule-walker", "thesis"}, options.filter),
       numberOption("--filter-amount", "X", "From 0 to 1 (default: 1)", 0.0, 1.0, options.filterAmount),
       numberOption("--envelope-amount", "X", "From 0 to 1 (default: 1)", 0.0, 1.0, options.envelopeAmount),
       flag("--no-align", "Do not move the modifier's onset to the source's", settings->unaligned),
       bitsOption(settings->format), jsonFlag(settings->json)},
      [settings] { return blendFiles(*settings); }};
}

}  // namespace wavematch::cli
