#pragma once

#include "app/cli/command.h"
#include "core/io/audio/audio_reader.h"
#include "core/io/audio/wav_writer.h"
#include "core/model/note.h"

/// The kinds of argument that commands share. Each stores into a variable that must outlive it.
namespace wavematch::cli {

Argument inputFile(std::string name, std::string help, Path& path);
Argument inputFiles(std::string name, std::string help, std::vector<Path>& paths);
Argument pathOption(std::string names, std::string valueName, std::string help, Path& path);
/// Each refuses a place that cannot be written before the work begins. The second may name a file or a
/// folder.
Argument outputFile(std::string names, std::string valueName, std::string help, Path& path);
Argument outputPlace(std::string names, std::string valueName, std::string help, Path& path);
Argument required(Argument argument);
Argument flag(std::string name, std::string help, bool& given);
Argument jsonFlag(bool& given);

/// A decimal point or comma. Throws UsageError.
double parseNumber(const std::string& text, double low, double high, bool whole);

template <typename Number, typename Target>
Argument numberOption(std::string name, std::string valueName, std::string help, Number low, Number high,
                      Target& target) {
  return {std::move(name), std::move(valueName), std::move(help),
          [&target, low, high](const std::string& text) {
            target = static_cast<Number>(parseNumber(text, low, high, std::is_integral_v<Number>));
          }};
}

/// `take` gets the index of the chosen word.
Argument wordOption(std::string name, std::string help, const std::vector<std::string>& words,
                    std::function<void(Index)> take);

/// `words` are in the order of the enumeration.
template <typename Enum>
Argument enumOption(std::string name, std::string help, const std::vector<std::string>& words, Enum& target) {
  return wordOption(std::move(name), std::move(help), words,
                    [&target](Index index) { target = static_cast<Enum>(index); });
}

Argument bitsOption(SampleFormat& format);
Argument layersOption(std::string help, Layers& layers);
/// "auto" is `kCyclePointsAsNeeded`.
Argument cyclePointsOption(Index& points);
Argument channelOption(Channel& channel);
/// For the commands that can work in stereo, or on a fold of it.
Argument channelsOption(std::string help, Channel& channel);
Argument pitchOption(std::string help, std::optional<Hertz>& pitch);

}  // namespace wavematch::cli
