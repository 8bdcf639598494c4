#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/analysis/envelopes/catalogue.h"
#include "core/analysis/envelopes/contour.h"
#include "core/workflow/opening.h"
#include "core/workflow/tracing.h"

namespace wavematch::cli {
namespace {

enum class EnvelopeSide : std::uint8_t { Upper, Lower };

struct EnvelopeSettings {
  Path recording;
  Path output;
  Index method = 0;
  std::vector<std::string> assignments;
  EnvelopeSide side = EnvelopeSide::Upper;
  Seconds step = 0.001;
  std::optional<Hertz> pitch;
  Channel channel;
  bool json = false;
};

double valueOf(const EnvelopeSetting& setting, const std::string& text) {
  if (setting.choices.empty()) {
    return parseNumber(text, setting.low, setting.high, false);
  }
  Index chosen = 0;
  wordOption("", "", setting.choices, [&](Index index) { chosen = index; }).take(text);
  return static_cast<double>(chosen);
}

SettingValues valuesOf(const EnvelopeMethod& method, const std::vector<std::string>& assignments) {
  SettingValues values = method.standardValues();
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    const auto setting =
        std::ranges::find(method.settings, assignment.substr(0, equals), &EnvelopeSetting::name);
    if (setting == method.settings.end() || equals == std::string::npos) {
      std::vector<std::string> names;
      std::ranges::transform(method.settings, std::back_inserter(names), &EnvelopeSetting::name);
      throw UsageError(fmt::format("--set {}: {} takes NAME=VALUE for {}", assignment, method.name,
                                   fmt::join(names, ", ")));
    }
    try {
      values[setting - method.settings.begin()] = valueOf(*setting, assignment.substr(equals + 1));
    } catch (const UsageError& error) {
      throw UsageError(fmt::format("--set {}: {}", setting->name, error.what()));
    }
  }
  return values;
}

std::string methodsHelp() {
  std::string text = "Methods, and their settings with the default values:\n";
  for (const EnvelopeMethod& method : envelopeMethods()) {
    text += fmt::format("  {:<15}{}\n", method.name, method.summary);
    for (const EnvelopeSetting& setting : method.settings) {
      const bool number = setting.choices.empty();
      const std::string value =
          number ? fmt::format("{}", setting.standard) : setting.choices.at(nearestWhole(setting.standard));
      text += fmt::format("      {:<19}{} ({})\n", setting.name + "=" + value, setting.help,
                          number ? setting.unit : fmt::format("{}", fmt::join(setting.choices, ", ")));
    }
  }
  return text;
}

Json jsonOfReadings(const std::vector<Reading>& readings) {
  Json json = Json::object();
  for (const Reading& reading : readings) {
    std::string key = reading.name;
    std::ranges::replace(key, ' ', '_');
    json[key] = reading.value;
  }
  return json;
}

int runEnvelope(const EnvelopeSettings& settings) {
  const EnvelopeMethod& method = envelopeMethods().at(settings.method);
  const SettingValues values = valuesOf(method, settings.assignments);
  refuseToOverwrite(settings.recording, settings.output);
  Signal signal = readAndWarn(settings.recording, settings.channel).signal;
  requireUsablePitch(settings.recording, settings.pitch, signal.sampleRate);
  Recording recording = analyseRecording(std::move(signal), settings.pitch);
  recording.pitch = settings.pitch.value_or(recording.pitch);
  if (!recording.pitched) {
    printWarning(fmt::format("{}: no pitch was found, so periods count as of {:.0f} Hz",
                             settings.recording.string(), recording.pitch));
  }

  Envelope envelope = method.trace(recording, values);
  if (settings.side == EnvelopeSide::Lower && !envelope.lower.empty()) {
    envelope.upper.swap(envelope.lower);
  }
  const int rate = recording.signal.sampleRate;
  const std::string csv = csvOfEnvelope(envelope.upper, rate, settings.step);
  if (!settings.output.empty()) {
    writeFileAtomically(settings.output, csv);
  }
  if (settings.json) {
    Json report{{"method", method.name}};
    report.update(jsonOfReadings(readingsOf(contourOf(envelope, rate).upper)));
    report.update(jsonOfReadings(envelope.readings));
    printJson(report);
  } else if (settings.output.empty()) {
    fmt::print("{}", csv);
  }
  return 0;
}

}  // namespace

Command envelopeCommand() {
  const auto settings = std::make_shared<EnvelopeSettings>();
  std::vector<std::string> names;
  std::ranges::transform(envelopeMethods(), std::back_inserter(names), &EnvelopeMethod::name);
  Argument method = wordOption("--method", "One of those below (default: pitch)", names,
                               [settings](Index index) { settings->method = index; });
  method.valueName = "NAME";
  return {"envelope",
          "Trace a recording's attack-decay curve, as time,value rows",
          {inputFile("RECORDING", "The recording", settings->recording),
           method,
           outputFile("-o,--output", "CSV", "The file to write (default: standard output)", settings->output),
           {"--set", "NAME=VALUE", "A setting of the method; may be repeated",
            [settings](const std::string& text) { settings->assignments.push_back(text); }, false, true},
           enumOption("--side", "The crests or the depth of the troughs, where they differ (default: upper)",
                      {"upper", "lower"}, settings->side),
           numberOption("--step", "SECONDS", "Between rows; 0 is every sample (default: 0.001)", 0.0,
                        kLongestSound, settings->step),
           pitchOption("The pitch that sets the time scales (default: found)", settings->pitch),
           channelOption(settings->channel),
           flag("--json", "Print the read-outs as JSON instead of the rows", settings->json)},
          [settings] { return runEnvelope(*settings); },
          methodsHelp()};
}

}  // namespace wavematch::cli
