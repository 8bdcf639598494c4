#include "app/cli/adjust.h"

#include <fmt/format.h>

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
    return std::ranges::any_of(notes, [&](Index i) { return outlineOf(*after.notes[i].note).isHeld(); });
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

}  // namespace

int runAdjust(AdjustSettings settings) {
  checkAdjustOptions(settings);
  if (settings.start || settings.end) {
    settings.adjustments.range = {settings.start.value_or(0), settings.end.value_or(kLongestSound)};
  }
  isInstrumentFile(settings.input) ? adjustInstrument(settings) : adjustProject(settings);
  return 0;
}

}  // namespace wavematch::cli
