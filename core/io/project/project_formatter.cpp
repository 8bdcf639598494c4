#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/io/project/file_names.h"
#include "core/io/project/project.h"
#include "core/io/project/project_words.h"
#include "core/model/layers.h"
#include "core/model/stereo.h"
#include "core/system/disk.h"

// Laid out by hand, a point a line, so that the file is easy to read and to compare.
namespace wavematch {
namespace {

/// The items as a JSON list, one a line, closed at `indent`.
template <typename Items, typename Format>
std::string listOf(const Items& items, std::string_view indent, Format format) {
  std::string text = "[";
  for (const auto& item : items) {
    fmt::format_to(std::back_inserter(text), "{}\n{}  {}", text.size() > 1 ? "," : "", indent, format(item));
  }
  return text.size() > 1 ? fmt::format("{}\n{}]", text, indent) : "[]";
}

std::string curveText(const Curve& curve, std::string_view indent) {
  std::vector<Index> locked;
  for (Index i = 0; i < curve.size(); ++i) {
    if (curve[i].locked) {
      locked.push_back(i);
    }
  }
  return fmt::format(
      R"({{"shape": "{}", {}"points": {}}})", kShapeNames.at(static_cast<std::size_t>(curve.shape())),
      locked.empty() ? "" : fmt::format(R"("locked": [{}], )", fmt::join(locked, ", ")),
      listOf(curve.points(), indent,
             [](const Point& point) { return fmt::format("[{}, {}]", point.time, point.value); }));
}

std::string harmonicsText(const Harmonics& harmonics, std::string_view indent) {
  return listOf(harmonics, indent, [](const Harmonic& harmonic) {
    return fmt::format("[{}, {}]", harmonic.level, harmonic.phase);
  });
}

std::string cycleText(const Cycle& cycle) {
  return fmt::format(R"({{"frequency": {}, {}"harmonics": {}}})", cycle.frequency,
                     cycle.sourceTime ? fmt::format(R"("source_time": {}, )", *cycle.sourceTime) : "",
                     harmonicsText(cycle.harmonics, "  "));
}

std::string cyclePointsText(const CyclePoints& points) {
  return listOf(points.points(), "  ", [](const CyclePoint& point) {
    return fmt::format(R"({{"time": {}, {}{}"harmonics": {}}})", point.time,
                       point.locked ? R"("locked": true, )" : "",
                       point.recorded ? R"("recorded": true, )" : "", harmonicsText(point.harmonics, "    "));
  });
}

std::string channelText(Channel channel, bool stereo) {
  if (channel == kBothChannels) {
    return stereo ? R"("both")" : R"("mix")";
  }
  return channel ? std::to_string(*channel) : R"("mix")";
}

std::string recordingText(const RecordingLink& link, bool stereo, const Path& folder) {
  // Only the folder is resolved: the recording keeps the name by which the user knows it.
  const Path whole = withTrueName(absolutePath(link.path));
  const Path between = wayBetween(folder, whole.parent_path());
  const Path path = between.empty() ? whole : normalPath(between / whole.filename());
  return fmt::format(R"({{{}, "channel": {}, "start_frame": {}{}}})",
                     membersOfName("path", portableTextOf(path)), channelText(link.channel, stereo),
                     link.startFrame, link.frames ? fmt::format(R"(, "frames": {})", *link.frames) : "");
}

std::string partialText(const std::string& heading, const Curve& level, const Curve& phase) {
  return fmt::format("{{{},\n     \"level\": {},\n     \"phase\": {}}}", heading, curveText(level, "     "),
                     curveText(phase, "     "));
}

std::string likenessText(double likeness) {
  return likeness == 1 ? "" : fmt::format(R"("likeness": {}, )", likeness);
}

std::string noiseBandText(const NoiseBand& band) {
  const std::string shape =
      band.isShaped() ? fmt::format("\"follows\": \"{}\", \"speed\": {},\n     \"spectrum\": [{}],\n     ",
                                    kNoiseFollowsNames.at(static_cast<std::size_t>(band.follows)), band.speed,
                                    fmt::join(band.spectrum, ", "))
                      : "";
  const std::string pulse =
      band.pulse.empty() ? "" : fmt::format("\"pulse\": [{}],\n     ", fmt::join(band.pulse, ", "));
  return fmt::format(R"({{"low": {}, "high": {}, {}{}{}"level": {}}})", band.low, band.high, shape, pulse,
                     likenessText(band.likeness), curveText(band.level, "    "));
}

std::string noiseText(const Noise& noise) {
  return fmt::format(R"({{"seed": {}, "bands": {}}})", noise.seed, listOf(noise.bands, "  ", noiseBandText));
}

std::string resonancesText(const std::vector<Resonance>& resonances) {
  return listOf(resonances, "  ", [](const Resonance& resonance) {
    return partialText(fmt::format(R"("frequency": {})", resonance.frequency), resonance.level,
                       resonance.phase);
  });
}

std::string backgroundText(const Background& background) {
  return fmt::format("{{{}\"rumble\": {},\n  \"hiss\": {}}}",
                     background.level == 0 ? "" : fmt::format(R"("level_db": {}, )", background.level),
                     resonancesText(background.rumble), noiseText(background.hiss));
}

std::string rightLevelText(const Curve& left, const Curve& right) {
  const std::optional<double> gain = gainBetween(left, right);
  return gain && withGain(left, *gain) == right ? fmt::format(R"("gain": {})", *gain)
                                                : fmt::format(R"("level": {})", curveText(right, "      "));
}

std::string rightPhaseText(const Curve& left, const Curve& right) {
  const std::optional<Radians> turn = turnBetween(left, right);
  return turn && std::abs(*turn) <= kLargestTie && withTurn(left, *turn) == right
             ? fmt::format(R"("turn": {})", *turn)
             : fmt::format(R"("phase": {})", curveText(right, "      "));
}

std::string rightText(const Note& note) {
  const ChannelParts left = partsOf(note, Side::Left);
  const ChannelParts right = partsOf(note, Side::Right);
  std::string text = fmt::format("{{\n    \"harmonics\": {}", harmonicsText(right.harmonics, "    "));
  if (!right.cyclePoints.empty()) {
    text +=
        ",\n    \"cycle_points\": " + listOf(right.cyclePoints.points(), "    ", [](const CyclePoint& point) {
          return fmt::format(R"({{{}"harmonics": {}}})", point.recorded ? R"("recorded": true, )" : "",
                             harmonicsText(point.harmonics, "      "));
        });
  }
  const auto add = [&](std::string_view key, auto ChannelParts::* list, auto format) {
    if (!(right.*list).empty()) {
      const auto paired = [&](const auto& own) {
        return format((left.*list)[&own - (right.*list).data()], own);
      };
      fmt::format_to(std::back_inserter(text), ",\n    \"{}\": {}", key, listOf(right.*list, "    ", paired));
    }
  };
  const auto partial = [](const PartialCurves& beside, const PartialCurves& own) {
    return fmt::format("{{{}, {}}}", rightLevelText(beside.level, own.level),
                       rightPhaseText(beside.phase, own.phase));
  };
  add("overtones", &ChannelParts::overtones, partial);
  add("resonances", &ChannelParts::resonances, partial);
  add("noise", &ChannelParts::noise, [](const ChannelNoise& beside, const ChannelNoise& own) {
    return fmt::format("{{{}{}}}", likenessText(own.likeness), rightLevelText(beside.level, own.level));
  });
  if (!right.background.empty()) {
    text += ",\n    \"background\": " + backgroundText(right.background);
  }
  return text + "}";
}

/// The oldest that holds the note, so that older programs open all that they can.
int versionFor(const Note& note) {
  const auto decays = [](const Curve& curve) { return curve.shape() == CurveShape::Exponential; };
  const auto pulses = [](const NoiseBand& band) { return !band.pulse.empty(); };
  if (hasPart(note, Part::Background) || std::ranges::any_of(note.noise.bands, pulses) ||
      !note.cyclePoints.empty() || decays(note.amplitude) ||
      (note.lowerAmplitude && decays(*note.lowerAmplitude))) {
    return 3;
  }
  return isStereo(note) || std::ranges::any_of(note.noise.bands, &NoiseBand::isShaped) ? 2 : 1;
}

}  // namespace

std::string formatProject(const Project& project, const Path& folder) {
  const Note& note = project.note;
  std::string text = "{\n  \"format\": \"wavematch\"";
  const auto add = [&](std::string_view key, const auto& value) {
    fmt::format_to(std::back_inserter(text), ",\n  \"{}\": {}", key, value);
  };
  add("version", versionFor(note));
  add("sample_rate", note.sampleRate);
  add("frames", note.frames);
  if (project.recording) {
    add("recording", recordingText(*project.recording, isStereo(note), folder));
    if (!project.recording->fingerprint.empty()) {
      add("recording_fingerprint", fmt::format("[{}]", fmt::join(project.recording->fingerprint, ", ")));
    }
  }
  add("cycle", cycleText(note.cycle));
  if (!note.cyclePoints.empty()) {
    add("cycle_points", cyclePointsText(note.cyclePoints));
  }
  if (!note.pitched) {
    add("pitched", false);
  }
  if (note.namedKey) {
    add("key", *note.namedKey);
  }
  if (note.sustain.held) {
    add("held", *note.sustain.held);
  }
  if (const TimeRange loop = note.sustain.loop; !loop.empty()) {
    add("loop", fmt::format("[{}, {}]", loop.start, loop.end));
  }
  add("amplitude", curveText(note.amplitude, "  "));
  if (note.lowerAmplitude) {
    add("lower_amplitude", curveText(*note.lowerAmplitude, "  "));
  }
  add("frequency", curveText(note.frequency, "  "));
  if (!note.overtones.empty()) {
    add("overtones", listOf(note.overtones, "  ", [](const Overtone& overtone) {
          return partialText(fmt::format(R"("harmonic": {}, "ratio": {})", overtone.harmonic, overtone.ratio),
                             overtone.level, overtone.phase);
        }));
  }
  if (!note.resonances.empty()) {
    add("resonances", resonancesText(note.resonances));
  }
  if (!note.noise.bands.empty()) {
    add("noise", noiseText(note.noise));
  }
  if (!note.background.empty()) {
    add("background", backgroundText(note.background));
  }
  if (isStereo(note)) {
    add("right", rightText(note));
  }
  if (note.partLevels != decltype(note.partLevels){}) {
    add("part_levels_db", fmt::format("[{}]", fmt::join(note.partLevels, ", ")));
  }
  return text + "\n}\n";
}

}  // namespace wavematch
