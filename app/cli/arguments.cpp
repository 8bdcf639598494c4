#include "app/cli/arguments.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "core/io/file_set.h"
#include "core/match/cycle_points/cycle_point_fit.h"
#include "core/model/pitch_name.h"

namespace wavematch::cli {

Argument inputFile(std::string name, std::string help, Path& path) {
  return required(pathOption(std::move(name), "", std::move(help), path));
}

Argument inputFiles(std::string name, std::string help, std::vector<Path>& paths) {
  return {std::move(name),
          "",
          std::move(help),
          [&paths](const std::string& text) { paths.emplace_back(text); },
          true,
          true};
}

Argument pathOption(std::string names, std::string valueName, std::string help, Path& path) {
  return {std::move(names), std::move(valueName), std::move(help), [&path](const std::string& text) {
            if (text.empty()) {
              throw UsageError("the name is empty");
            }
            path = text;
          }};
}

Argument outputFile(std::string names, std::string valueName, std::string help, Path& path) {
  Argument option = pathOption(std::move(names), std::move(valueName), std::move(help), path);
  option.check = [&path] { path.empty() ? void() : requireWritable(path); };
  return option;
}

Argument outputPlace(std::string names, std::string valueName, std::string help, Path& path) {
  Argument option = pathOption(std::move(names), std::move(valueName), std::move(help), path);
  option.check = [&path] { path.empty() ? void() : requireWritable(path, true); };
  return option;
}

Argument required(Argument argument) {
  argument.required = true;
  return argument;
}

Argument flag(std::string name, std::string help, bool& given) {
  return {std::move(name), "", std::move(help), [&given](const std::string&) { given = true; }};
}

Argument jsonFlag(bool& given) {
  return flag("--json", "Print JSON", given);
}

double parseNumber(const std::string& text, double low, double high, bool whole) {
  std::string plain = text;
  if (!whole) {
    std::ranges::replace(plain, ',', '.');
  }
  double number = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), number);
  const bool inRange = number >= low && number <= high;
  if (error != std::errc() || end != plain.data() + plain.size() || !inRange ||
      (whole && number != std::floor(number))) {
    throw UsageError(
        fmt::format("\"{}\" is not a {}number from {} to {}", text, whole ? "whole " : "", low, high));
  }
  return number;
}

Argument wordOption(std::string name, std::string help, const std::vector<std::string>& words,
                    std::function<void(Index)> take) {
  return {std::move(name), fmt::format("{}", fmt::join(words, "|")), std::move(help),
          [words, take = std::move(take)](const std::string& text) {
            const auto found = std::ranges::find(words, text);
            if (found == words.end()) {
              throw UsageError(fmt::format("\"{}\" is not one of {}", text, fmt::join(words, ", ")));
            }
            take(found - words.begin());
          }};
}

Argument bitsOption(SampleFormat& format) {
  return enumOption("--bits", "The WAV's samples; 16 is dithered (default: 24)", {"16", "24", "float"},
                    format);
}

Argument layersOption(std::string help, Layers& layers) {
  return enumOption("--layers", std::move(help), {"cycle", "overtones", "full"}, layers);
}

Argument channelOption(Channel& channel) {
  return {"--channel", "mix|N", "The channel, from 1 (default: mix, the mean of all)",
          [&channel](const std::string& text) {
            channel = text == "mix" ? Channel() : Channel(static_cast<int>(parseNumber(text, 1, 1024, true)));
          }};
}

Argument channelsOption(std::string help, Channel& channel) {
  return {"--channel", "mix|both|N", std::move(help), [&channel](const std::string& text) {
            if (text == "both") {
              channel = kBothChannels;
            } else {
              channelOption(channel).take(text);
            }
          }};
}

Argument pitchOption(std::string help, std::optional<Hertz>& pitch) {
  return {"--pitch", "HZ|NAME", std::move(help), [&pitch](const std::string& text) {
            pitch = parsePitch(text);
            if (!pitch || *pitch < 10 || *pitch > 20000) {
              throw UsageError(fmt::format(
                  "\"{}\" is neither a frequency from 10 to 20000 Hz nor a note such as A#4", text));
            }
          }};
}

Argument cyclePointsOption(Index& points) {
  Argument option =
      numberOption("--cycle-points", "N|auto",
                   "At most N cycles along the note; auto takes as many as help, up to 8 (default: 1)", 1,
                   static_cast<int>(kMostCyclePoints), points);
  option.take = [takeNumber = option.take, &points](const std::string& text) {
    text == "auto" ? void(points = kCyclePointsAsNeeded) : takeNumber(text);
  };
  return option;
}

}  // namespace wavematch::cli
