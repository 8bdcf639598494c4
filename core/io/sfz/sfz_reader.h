#pragma once

#include "core/io/audio/sample_mix.h"
#include "core/io/sfz/sfz_text.h"
#include "core/model/edits/amp_envelope.h"
#include "core/model/zones.h"

namespace wavematch {

struct SfzLoop {
  std::optional<bool> loops{};  ///< Unless it is left to the sample.
  Frames start = 0;
  Frames end = 0;  ///< The frame after the loop; 0 if it is left to the sample.

  bool operator==(const SfzLoop&) const = default;
};

struct IntegerRange {
  int low = 0;
  int high = kHighestKey;

  bool contains(int value) const { return value >= low && value <= high; }
  auto operator<=>(const IntegerRange&) const = default;
};

/// One sound that an SFZ file plays, however many keys share it.
struct SfzNote {
  /// The regions that sound together. Their gains and speeds are against the first one's, which gives all
  /// that follows.
  std::vector<SampleVoice> voices{};
  Placement placement{};
  /// The key, with its fraction, at which it plays at its own speed. None if that is left to the sample.
  std::optional<double> root{};
  bool statesRoot = false;  ///< If not, the root is only the format's default.
  Decibels gain = 0;        ///< As `PlacedNote` has it.
  AmpEnvelope envelope{};
  SfzLoop loop{};
  IntegerRange keys{};  ///< Those that play it.
  bool followsKeys = true;
};

/// Which of a library's recordings are wanted. An empty name is the library's default.
struct LibraryChoice {
  std::string articulation{};
  std::string microphone{};
};

struct SfzMapping {
  std::vector<SfzNote> notes{};  ///< The takes of a key are in their order.
  std::vector<SfzNote> releaseSamples{};
  std::optional<Seconds> release{};
  std::optional<double> bendRange{};
  std::vector<std::string> articulations{};  ///< Behind its key switches.
  std::vector<std::string> microphones{};    ///< As the samples' names tell them.
  std::string articulation{};                ///< The one that was read.
  std::vector<std::string> remarks{};        ///< What was skipped, left out or ignored.
  std::vector<Path> missing{};               ///< Samples that it would play.
  std::vector<Path> files{};                 ///< Those that it includes, and all its samples.
};

/// What a player would play with each controller and switch at its default. A choice that the file does not
/// offer is passed over. The samples' paths are as the text has them. Throws std::invalid_argument.
SfzMapping parseSfz(std::string_view text, const SfzInclude& include, const LibraryChoice& choice = {},
                    const std::function<bool(const Path&)>& isMissing = {});

/// The samples' paths are usable as they stand, also where the file has them in another case. Throws
/// FileError.
SfzMapping loadSfz(const Path& path, const LibraryChoice& choice = {});

}  // namespace wavematch
