#pragma once

#include <functional>

#include "core/analysis/envelopes/envelope.h"
#include "core/analysis/recording.h"

namespace wavematch {

/// A number, or the index of one of `choices`.
struct EnvelopeSetting {
  std::string name;
  std::string help;
  double standard = 0;
  double low = 0;
  double high = 0;
  std::string unit{};
  std::vector<std::string> choices{};
};

/// A value for each of a method's settings, in their order.
using SettingValues = std::vector<double>;

struct EnvelopeMethod {
  std::string name;
  std::string summary;  ///< One short line of plain words.
  std::vector<EnvelopeSetting> settings;
  /// Time scales count in periods of the recording's pitch, so that no method needs tuning.
  std::function<Envelope(const Recording&, const SettingValues&)> trace;
  std::string title{};  ///< For people; `name` is for the command line.

  SettingValues standardValues() const;
};

/// All twelve, the recommended one first.
const std::vector<EnvelopeMethod>& envelopeMethods();

/// Throws std::invalid_argument for an unknown name.
/// Kept for released programs. Search `envelopeMethods` instead.
const EnvelopeMethod& envelopeMethod(std::string_view name);

}  // namespace wavematch
