#include <fmt/format.h>

#include <array>
#include <map>
#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/adjust/morph/morph_memory.h"
#include "core/workflow/adjusting.h"
#include "core/workflow/opening.h"
#include "core/workflow/protection.h"

namespace wavematch::cli {
namespace {

constexpr double kLateAmount = 0.01;  // Of the length. A time that is only rounded up is no mistake.

struct AdjustSettings {
  Path project;
  Path output;
  Adjustments adjustments;
  std::array<Path, 3> givers;  ///< In the order of `Trait`.
  Path toward;
  std::optional<double> amount;
  std::map<Seconds, double> amountsAt;
  MorphedTraits traits;
  std::optional<Seconds> start;
  std::optional<Seconds> end;
  bool json = false;
};

Json jsonOfCharacter(const Character& character) {
  const auto known = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
  return {{"vibrato_cents", character.vibratoDepth},
          {"vibrato_hz", known(character.vibratoRate)},
          {"attack_seconds", character.attack},
          {"decay_seconds", known(character.decay)},
          {"held", character.held},
          {"slope_db", known(character.slope)},
          {"even_db", character.evenExcess},
          {"inharmonicity", known(character.inharmonicity)},
          {"centre_hz", character.centre},
          {"side_share", known(character.sideShare)}};
}

void warnOfIdleControls(const AdjustSettings& settings, const Note& note) {
  const Adjustments& given = settings.adjustments;
  const auto warnIf = [&](bool idle, const char* cause) {
    if (idle) {
      printWarning(fmt::format("{}: {}", settings.project.string(), cause));
    }
  };
  warnIf(!anyTravels(settings.traits), "all is kept, so nothing is morphed");
  warnIf(given.width != 1 && !note.right, "it is mono, so it has no width to change");
  warnIf(given.inharmonicity != 1 && note.overtones.empty(),
         "it has no overtones, so it has no inharmonicity to change");
  warnIf(
      (given.vibrato > 1 || given.vibratoRate) && given.addedVibrato == 0 && !characterOf(note).vibratoRate,
      "it has no vibrato; --add-vibrato gives it one");
}

std::optional<RecordingLink> linkOfResult(const AdjustSettings& settings, const Project& project,
                                          const Note& result) {
  if (project.recording && leavesRecording(project.note, settings.adjustments)) {
    printWarning(fmt::format("{}: it has another length or pitch than {}, so it is saved without a recording",
                             settings.output.string(), project.recording->path.filename().string()));
    return std::nullopt;
  }
  return linkAfterChange(project.recording, project.note, result);
}

void checkMorphOptions(const AdjustSettings& settings) {
  if (settings.amount && !settings.amountsAt.empty()) {
    throw UsageError("give --amount or --amount-at, but not both");
  }
  if (settings.toward.empty() &&
      (settings.amount || !settings.amountsAt.empty() || settings.traits != MorphedTraits())) {
    throw UsageError("a morph needs a second sound; give --toward");
  }
}

Morphing morphingOf(const AdjustSettings& settings, const Note& note) {
  if (settings.toward.empty()) {
    return {};
  }
  const Seconds duration =
      std::max(settings.adjustments.duration.value_or(note.duration()), kDurationLimits.low);
  std::vector<Point> points;
  for (const auto& [time, amount] : settings.amountsAt) {
    if (points.empty() || time / duration > points.back().time) {
      points.push_back({time / duration, amount});
    }
  }
  if (!points.empty() && points.back().time > 1 + kLateAmount) {
    printWarning(fmt::format("{}: it ends at {:.3f} s, before the last --amount-at",
                             settings.project.string(), duration));
  }
  Progress progress;
  return {std::make_shared<const Note>(secondSoundFrom(settings.toward, note, progress)),
          points.empty() ? Curve::constant(settings.amount.value_or(kUsualAmount)) : Curve(std::move(points)),
          settings.traits};
}

int runAdjust(AdjustSettings settings) {
  checkMorphOptions(settings);
  if (settings.end && *settings.end <= settings.start.value_or(0)) {
    throw UsageError("--end must come after --start");
  }
  if (settings.adjustments.attackTime && settings.adjustments.attack != 1) {
    throw UsageError("give --attack or --attack-time, but not both");
  }
  const Project project = loadProject(settings.project);
  std::vector<Path> inputs{settings.project};
  std::ranges::copy_if(settings.givers, std::back_inserter(inputs),
                       [](const Path& path) { return !path.empty(); });
  if (!settings.toward.empty()) {
    inputs.push_back(settings.toward);
  }
  protectedFiles(inputs).refuseToOverwrite(settings.output);
  const Adjustments& wanted = settings.adjustments;
  requireUsablePitch(settings.project, wanted.pitch, project.note.sampleRate);
  if (const Seconds duration = wanted.duration.value_or(project.note.duration());
      settings.start && *settings.start >= duration) {
    throw FileError(settings.project,
                    fmt::format("nothing lies after that start: it is {:.3f} s long", duration));
  }
  if (settings.start || settings.end) {
    settings.adjustments.range = {settings.start.value_or(0), settings.end.value_or(kLongestSound)};
  }
  // A range and its fades are in the time of the result, also for what is taken from another note.
  const bool takesInPart =
      (!wanted.range.empty() || wanted.fades != Fades()) && settings.givers != decltype(settings.givers)();
  Note note = takesInPart ? adjusted(project.note, {.duration = wanted.duration}) : project.note;
  for (const Trait trait : {Trait::AttackAndDecay, Trait::Timbre, Trait::Vibrato}) {
    if (const Path& giver = settings.givers.at(static_cast<std::size_t>(trait)); !giver.empty()) {
      note = withTraitFrom(note, giver, trait, settings.adjustments.range, settings.adjustments.fades);
    }
  }
  settings.adjustments.morph = morphingOf(settings, note);
  MorphMemory memory;
  warnOfIdleControls(settings, memory.morphed(note, wanted));
  note = adjusted(note, wanted, memory);
  saveProject(settings.output, {note, linkOfResult(settings, project, note)});
  if (settings.json) {
    printJson({{"before", jsonOfCharacter(characterOf(project.note))},
               {"after", jsonOfCharacter(characterOf(note))}});
  }
  return 0;
}

Argument amountAtOption(std::map<Seconds, double>& amounts) {
  return {.names = "--amount-at",
          .valueName = "SECONDS=X",
          .help = "The amount at a time; give it again for a curve",
          .take =
              [&amounts](const std::string& text) {
                const std::size_t sign = text.find('=');
                if (sign == std::string::npos) {
                  throw UsageError("it needs a time and an amount, such as 1.5=0.8");
                }
                const Seconds time = parseNumber(text.substr(0, sign), 0, kLongestSound, false);
                if (!amounts.emplace(time, parseNumber(text.substr(sign + 1), 0, 1, false)).second) {
                  throw UsageError(fmt::format("it is given twice for {} s", time));
                }
              },
          .many = true};
}

Argument keepOption(MorphedTraits& traits) {
  Argument argument = wordOption(
      "--keep", "Leave this out of the morph; give it again for more",
      {"timbre", "loudness", "vibrato", "noise", "width"}, [&traits](Index index) {
        *std::array{&traits.timbre, &traits.loudness, &traits.vibrato, &traits.noise, &traits.width}.at(
            index) = false;
      });
  argument.many = true;
  return argument;
}

}  // namespace

Command adjustCommand() {
  const auto settings = std::make_shared<AdjustSettings>();
  Adjustments& wanted = settings->adjustments;
  const auto control = [](const char* name, const char* unit, const char* help, ControlLimits limits,
                          auto& target) {
    return numberOption(name, unit, help, limits.low, limits.high, target);
  };
  const auto giver = [&](const char* name, const char* help, Trait trait) {
    return pathOption(name, "PROJECT", help, settings->givers.at(static_cast<std::size_t>(trait)));
  };
  return {"adjust",
          "Change a note's length, pitch, vibrato, attack, decay, colour or width, or morph it",
          {inputFile("PROJECT", "The project", settings->project),
           required(outputFile("-o,--output", "PROJECT", "The project to write", settings->output)),
           control("--seconds", "S", "The whole note's length; the attack and the pitch stay",
                   kDurationLimits, wanted.duration),
           pitchOption("Transpose the whole note to this pitch; the timing stays", wanted.pitch),
           control("--vibrato", "X", "Multiply the vibrato's depth; 0 gives a straight tone", kDepthLimits,
                   wanted.vibrato),
           control("--vibrato-rate", "HZ", "The vibrato's rate (default: its own, else 5.5)",
                   kVibratoRateLimits, wanted.vibratoRate),
           control("--add-vibrato", "CENTS", "Add a vibrato of so much to each side", kAddedVibratoLimits,
                   wanted.addedVibrato),
           control("--attack", "X", "Multiply the attack's length", kTimeLimits, wanted.attack),
           control("--attack-time", "SECONDS", "Set the rise from 10% to 90%, in place of --attack",
                   kAttackTimeLimits, wanted.attackTime),
           control("--decay", "X", "Multiply the length of the decay, or of a held note's release",
                   kTimeLimits, wanted.decay),
           control("--brightness", "DB", "Tilt the spectrum by so much an octave; the loudness stays",
                   kBrightnessLimits, wanted.brightness),
           control("--even", "DB", "Raise or lower the even harmonics", kEvenHarmonicsLimits,
                   wanted.evenHarmonics),
           control("--inharmonicity", "X", "Multiply each overtone's distance from its harmonic",
                   kDepthLimits, wanted.inharmonicity),
           control("--formants", "SEMITONES", "Move the spectral envelope; the pitch stays", kFormantLimits,
                   wanted.formants),
           control("--width", "X", "Multiply a stereo note's width; 0 is mono", kDepthLimits, wanted.width),
           pathOption("--toward", "PROJECT", "Morph toward this project or recording", settings->toward),
           control("--amount", "X", "How far: 0 is the note, and 1 the other's sound (default 0.5)", {0, 1},
                   settings->amount),
           amountAtOption(settings->amountsAt),
           keepOption(settings->traits),
           giver("--vibrato-from", "Take the vibrato from another project first", Trait::Vibrato),
           giver("--envelope-from", "Take the attack and decay from another project first",
                 Trait::AttackAndDecay),
           giver("--timbre-from", "Take the timbre from another project first", Trait::Timbre),
           numberOption("--start", "SECONDS", "Adjust from here", 0.0, kLongestSound, settings->start),
           numberOption("--end", "SECONDS", "Adjust up to here", 0.0, 1e6, settings->end),
           control("--fade-in", "SECONDS", "Let the change grow for so long, from the start",
                   {0, kLongestSound}, wanted.fades.in),
           control("--fade-out", "SECONDS", "Let the change go for so long, up to the end",
                   {0, kLongestSound}, wanted.fades.out),
           flag("--json", "Print what is measured in the note, before and after", settings->json)},
          [settings] { return runAdjust(*settings); }};
}

}  // namespace wavematch::cli
