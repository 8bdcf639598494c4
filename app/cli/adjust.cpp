#include <fmt/format.h>

#include <array>
#include <charconv>
#include <map>
#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "core/adjust/morph/morph_memory.h"
#include "core/io/project/instrument_file.h"
#include "core/model/outline.h"
#include "core/model/pitch_name.h"
#include "core/workflow/instruments/instrument_adjusting.h"
#include "core/workflow/instruments/instrument_sources.h"
#include "core/workflow/opening.h"
#include "core/workflow/protection.h"

namespace wavematch::cli {
namespace {

constexpr double kLateAmount = 0.01;  // Of the length. A time that is only rounded up is no mistake.

enum class SustainChoice : std::uint8_t { Automatic, Held, DiesAway };

struct AdjustSettings {
  Path input;
  Path output;
  Adjustments adjustments;
  std::optional<double> length;
  std::optional<int> semitones;
  NoteFilter filter;
  std::optional<SustainChoice> sustain;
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

void warnOfIdleControls(const AdjustSettings& settings, std::span<const Note> notes) {
  const Adjustments& given = settings.adjustments;
  const auto warnIf = [&](bool idle, const char* cause) {
    if (idle) {
      printWarning(fmt::format("{}: {}", settings.input.string(), cause));
    }
  };
  const auto each = [notes](auto lacks) { return std::ranges::all_of(notes, lacks); };
  warnIf(!anyTravels(settings.traits), "all is kept, so nothing is morphed");
  warnIf(given.width != 1 && each([](const Note& note) { return !note.right; }),
         "it is mono, so it has no width to change");
  warnIf(given.inharmonicity != 1 && each([](const Note& note) { return note.overtones.empty(); }),
         "it has no overtones, so it has no inharmonicity to change");
  warnIf((given.vibrato > 1 || given.vibratoRate) && given.addedVibrato == 0 &&
             each([](const Note& note) { return !characterOf(note).vibratoRate; }),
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

void checkAdjustOptions(const AdjustSettings& settings) {
  const auto refuseBoth = [](bool both, const char* first, const char* second) {
    if (both) {
      throw UsageError(fmt::format("give {} or {}, but not both", first, second));
    }
  };
  const Adjustments& given = settings.adjustments;
  refuseBoth(settings.amount && !settings.amountsAt.empty(), "--amount", "--amount-at");
  refuseBoth(given.attackTime && given.attack != 1, "--attack", "--attack-time");
  refuseBoth(given.duration && settings.length, "--seconds", "--length");
  refuseBoth(given.pitch && settings.semitones, "--pitch", "--transpose");
  if (settings.toward.empty() &&
      (settings.amount || !settings.amountsAt.empty() || settings.traits != MorphedTraits())) {
    throw UsageError("a morph needs a second sound; give --toward");
  }
  if (settings.end && *settings.end <= settings.start.value_or(0)) {
    throw UsageError("--end must come after --start");
  }
}

std::vector<Path> inputsOfAdjust(const AdjustSettings& settings) {
  std::vector<Path> inputs{settings.input, settings.toward};
  std::ranges::copy(settings.givers, std::back_inserter(inputs));
  std::erase(inputs, Path());
  return inputs;
}

std::map<Trait, std::shared_ptr<const Note>> giversOf(const AdjustSettings& settings) {
  std::map<Trait, std::shared_ptr<const Note>> givers;
  for (const Trait trait : {Trait::AttackAndDecay, Trait::Timbre, Trait::Vibrato}) {
    if (const Path& path = settings.givers.at(static_cast<std::size_t>(trait)); !path.empty()) {
      givers[trait] = std::make_shared<const Note>(giverFrom(path, trait));
    }
  }
  return givers;
}

/// Its times are seconds.
Curve amountOf(const AdjustSettings& settings) {
  std::vector<Point> points;
  points.reserve(settings.amountsAt.size());
  for (const auto& [time, amount] : settings.amountsAt) {
    points.push_back({time, amount});
  }
  return points.empty() ? Curve::constant(settings.amount.value_or(kUsualAmount)) : Curve(std::move(points));
}

Morphing morphingOf(const AdjustSettings& settings, const Note& note) {
  if (settings.toward.empty()) {
    return {};
  }
  const Seconds duration = settings.adjustments.duration.value_or(note.duration());
  if (!settings.amountsAt.empty() && settings.amountsAt.rbegin()->first > (1 + kLateAmount) * duration) {
    printWarning(fmt::format("{}: it ends at {:.3f} s, before the last --amount-at", settings.input.string(),
                             duration));
  }
  Progress progress;
  return {std::make_shared<const Note>(secondSoundFrom(settings.toward, note, progress)),
          amountInShares(amountOf(settings), duration), settings.traits};
}

void requireStartWithin(const AdjustSettings& settings, Seconds duration) {
  if (settings.start && *settings.start >= duration) {
    throw FileError(settings.input,
                    fmt::format("nothing lies after that start: it is {:.3f} s long", duration));
  }
}

void adjustProject(AdjustSettings settings) {
  if (isSetOfNotes(settings.input)) {
    throw FileError(settings.input,
                    "its notes are not matched yet; make an instrument of them with `wavematch-cli "
                    "instrument`, and adjust that");
  }
  const Project project = loadProject(settings.input);
  if (settings.sustain) {
    throw UsageError("--sustain is for the notes of an instrument, but this is a project");
  }
  if (!settings.filter.keys.empty() || !settings.filter.dynamics.empty()) {
    throw UsageError("--keys and --dynamic choose among the notes of an instrument, but this is a project");
  }
  protectedFiles(inputsOfAdjust(settings)).refuseToOverwrite(settings.output);
  Adjustments& wanted = settings.adjustments;
  if (settings.length.value_or(1) != 1) {
    wanted.duration = settings.length.value_or(1) * ownDurationOf(project.note, wanted);
  }
  if (settings.semitones) {
    wanted.pitch = project.note.cycle.frequency * ratioOfCents(100.0 * *settings.semitones);
  }
  requireUsablePitch(settings.input, wanted.pitch, project.note.sampleRate);
  requireStartWithin(settings, wanted.duration.value_or(project.note.duration()));
  Note note = withTraitsOf(project.note, giversOf(settings), wanted);
  wanted.morph = morphingOf(settings, note);
  MorphMemory memory;
  warnOfIdleControls(settings, std::array{memory.morphed(note, wanted)});
  note = adjusted(note, wanted, memory);
  saveProject(settings.output, {note, linkOfResult(settings, project, note)});
  if (settings.json) {
    printJson({{"before", jsonOfCharacter(characterOf(project.note))},
               {"after", jsonOfCharacter(characterOf(note))}});
  }
}

NoteIndices notesToAdjust(const AdjustSettings& settings, const Instrument& instrument) {
  NoteIndices notes = indicesOf(instrument, settings.filter);
  if (instrument.notes.empty()) {
    throw FileError(settings.input, "it has no notes");
  }
  if (notes.empty()) {
    const std::vector<Placement> placements = placementsOf(instrument);
    const auto [lowest, highest] = std::ranges::minmax(placements, {}, &Placement::key);
    const Placement loudest =
        std::ranges::max(placements, {}, [](Placement own) { return own.velocities.low; });
    throw FileError(
        settings.input,
        fmt::format("none of its notes is chosen: they lie from {} to {}, and its loudest dynamic is {}",
                    noteName(pitchOfKey(lowest.key)), noteName(pitchOfKey(highest.key)),
                    layerOf(loudest.velocities, placements)));
  }
  return notes;
}

InstrumentAdjustments instrumentAdjustmentsOf(const AdjustSettings& settings, const Instrument& instrument) {
  InstrumentAdjustments all{.each = settings.adjustments,
                            .length = settings.length.value_or(1),
                            .semitones = settings.semitones.value_or(0),
                            .givers = giversOf(settings)};
  if (!settings.toward.empty()) {
    Progress progress;
    all.secondSounds =
        std::make_shared<const Instrument>(secondSoundsFrom(settings.toward, instrument, progress));
    protectedFiles({}, *all.secondSounds).refuseToOverwrite(settings.output);
    all.each.morph = {.toward = all.secondSounds->notes.front().note, .traits = settings.traits};
    all.amountInSeconds = amountOf(settings);
  }
  return all;
}

void warnOfAdjustedNotes(const AdjustSettings& settings, const Instrument& before, const Instrument& after,
                         const NoteIndices& notes) {
  if (settings.toward.empty() && settings.givers == decltype(settings.givers)()) {
    std::vector<Note> starts(notes.size());
    std::ranges::transform(notes, starts.begin(), [&](Index i) { return *before.notes[i].note; });
    warnOfIdleControls(settings, starts);
  } else if (!anyTravels(settings.traits)) {
    printWarning(fmt::format("{}: all is kept, so nothing is morphed", settings.input.string()));
  }
  if (recordingsOf(after).size() < recordingsOf(before).size()) {
    printWarning(fmt::format("{}: notes of another length or pitch are saved without their recordings",
                             settings.output.string()));
  }
  const auto anyHeld = [&] {
    return std::ranges::any_of(notes,
                               [&](Index i) { return outlineOf(*after.notes[i].note).loop.has_value(); });
  };
  if ((settings.length || settings.adjustments.duration) && !settings.sustain && anyHeld()) {
    printWarning(fmt::format(
        "{}: its held notes still sound for as long as their key is down; --sustain dies-away ends them",
        settings.output.string()));
  }
  if (settings.adjustments.decay != 1 && anyHeld()) {
    printWarning(fmt::format(
        "{}: --decay is not heard on the keys of its held notes, which fade by the instrument's release",
        settings.output.string()));
  }
}

Json jsonOfAdjustedNotes(const Instrument& before, const Instrument& after, const NoteIndices& notes) {
  const std::vector<Placement> placements = placementsOf(after);
  Json list = Json::array();
  for (const Index i : notes) {
    list.push_back({{"name", after.notes[i].name},
                    {"key", placements[i].key},
                    {"layer", layerOf(placements[i].velocities, placements)},
                    {"before", jsonOfCharacter(characterOf(*before.notes[i].note))},
                    {"after", jsonOfCharacter(characterOf(*after.notes[i].note))}});
  }
  return {{"notes", list}};
}

void adjustInstrument(const AdjustSettings& settings) {
  if (settings.adjustments.pitch) {
    throw UsageError("an instrument has many pitches; give --transpose in place of --pitch");
  }
  const Instrument before = loadInstrument(settings.input);
  protectedFiles(inputsOfAdjust(settings)).refuseToOverwrite(settings.output);
  protectedFiles({}, before).refuseToOverwrite(settings.output);
  if (!hasExtension(settings.output, kInstrumentExtension)) {
    throw UsageError(
        fmt::format("the result is an instrument, so its name should end in {}; `render` makes a sound of it",
                    kInstrumentExtension));
  }
  const NoteIndices notes = notesToAdjust(settings, before);
  const InstrumentAdjustments all = instrumentAdjustmentsOf(settings, before);
  Seconds longest = 0;
  for (const Index i : notes) {
    longest = std::max(longest, all.length * before.notes[i].note->duration());
  }
  requireStartWithin(settings, all.each.duration.value_or(longest));
  Instrument after;
  try {
    withProgressBar([&](Progress& progress) { after = adjusted(before, notes, all, progress); });
  } catch (const std::invalid_argument& error) {
    throw FileError(settings.input, error.what());
  }
  if (const std::optional<SustainChoice> choice = settings.sustain) {
    after = withNotesHeld(
        std::move(after), notes,
        choice == SustainChoice::Automatic ? std::nullopt : std::optional(choice == SustainChoice::Held));
  }
  warnOfAdjustedNotes(settings, before, after, notes);
  saveInstrument(settings.output, after);
  if (settings.json) {
    printJson(jsonOfAdjustedNotes(before, after, notes));
  }
}

int runAdjust(AdjustSettings settings) {
  checkAdjustOptions(settings);
  if (settings.start || settings.end) {
    settings.adjustments.range = {settings.start.value_or(0), settings.end.value_or(kLongestSound)};
  }
  isInstrumentFile(settings.input) ? adjustInstrument(settings) : adjustProject(settings);
  return 0;
}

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
