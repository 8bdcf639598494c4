#include "app/cli/style_options.h"

#include <fmt/format.h>

#include "app/cli/arguments.h"
#include "core/play/play_controls.h"

namespace wavematch::cli {

PlayingStyle StyleChoices::over(const PlayingStyle& style) const {
  const PlayControls controls{.release = release,
                              .bendRange = bendRange,
                              .legato = legato,
                              .glide = glide,
                              .ending = ending,
                              .variety = variety};
  return controls.appliedTo(style);
}

void addStyleOptions(Command& command, StyleFor use, StyleChoices& choices) {
  const auto help = [use](std::string_view text, std::string_view ofNew, std::string_view ofProject) {
    return use == StyleFor::NewInstrument
               ? fmt::format("{} (default: {})", text, ofNew)
               : fmt::format("{} (default: the instrument's, or {})", text, ofProject);
  };
  const auto legatoFlag = [&choices](std::string name, std::string text, bool legato) {
    return Argument{std::move(name), "", std::move(text), [&choices, legato](const std::string& /*text*/) {
                      if (choices.legato == !legato) {
                        throw UsageError("give only one of --legato and --no-legato");
                      }
                      choices.legato = legato;
                    }};
  };
  command.arguments.insert(
      command.arguments.end(),
      {numberOption("--bend-range", "SEMITONES",
                    help("How far the pitch bend reaches each way", "2, or an SFZ file's", "2"), 0.0,
                    kWidestBendRange, choices.bendRange),
       numberOption("--release", "SECONDS",
                    help("How long a key fades once it is let go; implies --ending fade",
                         "0.25, or an SFZ file's", "0.25"),
                    kShortestRelease, kLongestRelease, choices.release),
       wordOption("--ending",
                  help("Whether a key that is let go fades, or ends as it was recorded",
                       "recorded, but fade for an SFZ file without release samples", "fade"),
                  {nameOfEnding(Ending::Fade), nameOfEnding(Ending::Recorded)},
                  [&choices](Index index) { choices.ending = static_cast<Ending>(index); }),
       legatoFlag("--legato", "Slur keys that overlap into one voice", true),
       legatoFlag("--no-legato", "Give each key its own voice and attack", false),
       numberOption("--glide", "SECONDS", help("The time that a slur takes", "0.03", "0.03"), kQuickestSlur,
                    kSlowestSlur, choices.glide),
       numberOption("--variety", "0..1", help("How much the repeats of a key differ", "0.25", "0"), 0.0, 1.0,
                    choices.variety)});
}

std::string nameOfEnding(Ending ending) {
  return ending == Ending::Fade ? "fade" : "recorded";
}

}  // namespace wavematch::cli
