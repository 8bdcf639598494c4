#include <fmt/format.h>

#include <charconv>

#include "app/cli/adjust.h"
#include "app/cli/arguments.h"
#include "core/model/pitch_name.h"

namespace wavematch::cli {
namespace {

/// A note's name, or a MIDI key.
std::optional<int> keyOfText(const std::string& text) {
  int key = -1;
  if (const std::optional<Hertz> pitch = parsePitch(text); pitch && isNoteName(text)) {
    key = static_cast<int>(std::lround(keyOfPitch(*pitch)));
  } else if (std::from_chars(text.data(), text.data() + text.size(), key).ptr != text.data() + text.size()) {
    return std::nullopt;
  }
  return key >= 0 && key <= kHighestKey ? std::optional(key) : std::nullopt;
}

KeyRange keyRangeOfText(const std::string& text) {
  if (const std::optional<int> key = keyOfText(text)) {
    return {*key, *key};
  }
  // The lowest octave has a dash in its name too.
  for (std::size_t dash = text.find('-'); dash != std::string::npos; dash = text.find('-', dash + 1)) {
    const std::optional<int> first = keyOfText(text.substr(0, dash));
    const std::optional<int> last = keyOfText(text.substr(dash + 1));
    if (first && last) {
      return {std::min(*first, *last), std::max(*first, *last)};
    }
  }
  throw UsageError(
      fmt::format("\"{}\" is neither a key nor a range of keys, such as C4, C2-B3 or 36-59", text));
}

Argument keysOption(NoteFilter& filter) {
  return {.names = "--keys",
          .valueName = "LOW-HIGH",
          .help = "Adjust only an instrument's notes on these keys, such as C2-B3; give it again for more",
          .take = [&filter](const std::string& text) { filter.keys.push_back(keyRangeOfText(text)); },
          .many = true};
}

Argument dynamicOption(NoteFilter& filter) {
  return {.names = "--dynamic",
          .valueName = "N",
          .help = "Adjust only this dynamic of an instrument, from 1 for the softest; give it again for more",
          .take =
              [&filter](const std::string& text) {
                filter.dynamics.insert(static_cast<int>(parseNumber(text, 1, kHighestVelocity, true)));
              },
          .many = true};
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
  return {
      "adjust",
      "Change the length, pitch, vibrato, attack, decay or colour of a note or an instrument, or morph it",
      {inputFile("PROJECT|INSTRUMENT", "The project or the instrument", settings->input),
       required(
           outputFile("-o,--output", "FILE", "The project or the instrument to write", settings->output)),
       keysOption(settings->filter),
       dynamicOption(settings->filter),
       control("--seconds", "S", "The whole note's length; the attack and the pitch stay", kDurationLimits,
               wanted.duration),
       control("--length", "X", "Multiply each note's length, in place of --seconds", kTimeLimits,
               settings->length),
       wordOption(
           "--sustain", "Whether an instrument's notes go on for as long as their key is down",
           {"auto", "held", "dies-away"},
           [&sustain = settings->sustain](Index index) { sustain = static_cast<SustainChoice>(index); }),
       pitchOption("Transpose the whole note to this pitch; the timing stays", wanted.pitch),
       numberOption("--transpose", "SEMITONES",
                    "Transpose by so many, in place of --pitch; an instrument's notes stay on their keys",
                    -kWidestTransposition, kWidestTransposition, settings->semitones),
       control("--vibrato", "X", "Multiply the vibrato's depth; 0 gives a straight tone", kDepthLimits,
               wanted.vibrato),
       control("--vibrato-rate", "HZ", "The vibrato's rate (default: its own, else 5.5)", kVibratoRateLimits,
               wanted.vibratoRate),
       control("--add-vibrato", "CENTS", "Add a vibrato of so much to each side", kAddedVibratoLimits,
               wanted.addedVibrato),
       control("--attack", "X", "Multiply the attack's length", kTimeLimits, wanted.attack),
       control("--attack-time", "SECONDS", "Set the rise from 10% to 90%, in place of --attack",
               kAttackTimeLimits, wanted.attackTime),
       control("--decay", "X", "Multiply the length of the decay, or of a held note's release", kTimeLimits,
               wanted.decay),
       control("--brightness", "DB", "Tilt the spectrum by so much an octave; the loudness stays",
               kBrightnessLimits, wanted.brightness),
       control("--even", "DB", "Raise or lower the even harmonics", kEvenHarmonicsLimits,
               wanted.evenHarmonics),
       control("--inharmonicity", "X", "Multiply each overtone's distance from its harmonic", kDepthLimits,
               wanted.inharmonicity),
       control("--formants", "SEMITONES", "Move the spectral envelope; the pitch stays", kFormantLimits,
               wanted.formants),
       control("--width", "X", "Multiply a stereo note's width; 0 is mono", kDepthLimits, wanted.width),
       pathOption("--toward", "PROJECT",
                  "Morph toward this project or recording; an instrument can morph toward another",
                  settings->toward),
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
       control("--fade-in", "SECONDS", "Let the change grow for so long, from the start", {0, kLongestSound},
               wanted.fades.in),
       control("--fade-out", "SECONDS", "Let the change go for so long, up to the end", {0, kLongestSound},
               wanted.fades.out),
       flag("--json", "Print what is measured in the note, before and after", settings->json)},
      [settings] { return runAdjust(*settings); }};
}

}  // namespace wavematch::cli
