#include "core/io/exports/track_formats.h"

#include <fmt/format.h>

#include "core/io/bytes.h"

namespace wavematch {

std::string sdifOf(const Tracks& tracks) {
  std::string bytes = "SDIF";
  const auto putWords = [&](std::initializer_list<Index> words) {
    for (const Index word : words) {
      appendBytes(bytes, static_cast<std::int32_t>(word), ByteOrder::Big);
    }
  };
  putWords({8, 3, 1});
  const Index rows = std::ssize(tracks.partials);
  for (std::size_t frame = 0; frame < tracks.times.size(); ++frame) {
    bytes += "1TRC";
    putWords({32 + 16 * rows});
    appendBytes(bytes, tracks.times[frame], ByteOrder::Big);
    putWords({1, 1});
    bytes += "1TRC";
    putWords({4, rows, 4});
    for (Index row = 0; row < rows; ++row) {
      const TrackPoint& point = tracks.partials[row][frame];
      for (const double number : {row + 1.0, point.frequency, point.level, point.phase}) {
        appendBytes(bytes, static_cast<float>(number), ByteOrder::Big);
      }
    }
  }
  return bytes;
}

std::string spearTextOf(const Tracks& tracks) {
  std::string text = fmt::format(
      "par-text-partials-format\npoint-type time frequency amplitude\npartials-count {}\npartials-data\n",
      tracks.partials.size());
  const auto out = std::back_inserter(text);
  for (std::size_t index = 0; index < tracks.partials.size(); ++index) {
    fmt::format_to(out, "{} {} {:.6f} {:.6f}\n", index, tracks.times.size(), tracks.times.front(),
                   tracks.times.back());
    for (std::size_t i = 0; i < tracks.times.size(); ++i) {
      const TrackPoint& point = tracks.partials[index][i];
      fmt::format_to(out, "{:.6f} {:.6f} {:.8f} ", tracks.times[i], point.frequency, point.level);
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace wavematch
