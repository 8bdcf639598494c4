#pragma once

#include <optional>

#include "app/cli/command.h"
#include "core/model/instrument.h"

namespace wavematch::cli {

/// What the command line says of how an instrument plays.
struct StyleChoices {
  std::optional<double> bendRange;
  std::optional<Seconds> release;
  std::optional<bool> legato;
  std::optional<Seconds> glide;
  std::optional<Ending> ending;
  std::optional<double> variety;

  /// A release without an ending asks for a fade.
  PlayingStyle over(const PlayingStyle& style) const;
};

enum class StyleFor : std::uint8_t { NewInstrument, Song };

/// Appends the options. `choices` must outlive them.
void addStyleOptions(Command& command, StyleFor use, StyleChoices& choices);

std::string nameOfEnding(Ending ending);

}  // namespace wavematch::cli
