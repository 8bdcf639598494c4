#include "core/io/midi/midi_screening.h"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "core/io/bytes.h"

namespace wavematch {
namespace {

constexpr std::uint32_t kLatestTick = (1U << 28U) - 1;
constexpr int kMostTempoChanges = 20'000;
constexpr std::uint32_t kMostMidiTracks = 1024;
constexpr std::uint8_t kMeta = 0xFF;
constexpr std::uint8_t kTempo = 0x51;
constexpr std::uint8_t kEndOfTrack = 0x2F;

[[noreturn]] void failAsDamaged(std::string_view cause) {
  throw std::invalid_argument(fmt::format("the MIDI file is damaged: {}", cause));
}

std::string_view takeBytes(std::string_view& bytes, std::size_t count) {
  if (count > bytes.size()) {
    failAsDamaged("it ends too early");
  }
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

std::uint32_t takeNumber(std::string_view& bytes, std::size_t size) {
  return numberOfBytes(takeBytes(bytes, size), ByteOrder::Big);
}

/// Seven bits in a byte, and at most four bytes.
std::uint32_t takeQuantity(std::string_view& bytes) {
  std::uint32_t quantity = 0;
  for (int i = 0; i < 4; ++i) {
    const std::uint32_t byte = takeNumber(bytes, 1);
    quantity = (quantity << 7U) | (byte & 0x7FU);
    if (byte < 0x80) {
      return quantity;
    }
  }
  failAsDamaged("a time or a length is too long");
}

class TrackScreen {
 public:
  /// With a `fixedTempo`, in microseconds a beat, the file's own is left out.
  TrackScreen(std::string_view track, std::uint32_t fixedTempo, int& tempoChanges) {
    if (fixedTempo > 0) {
      std::string tempo;
      appendBytes(tempo, fixedTempo, ByteOrder::Big);
      keepMeta(kTempo, tempo.substr(1));
    }
    while (!track.empty()) {
      tick_ += takeQuantity(track);
      if (tick_ > kLatestTick) {
        failAsDamaged("a track is too long");
      }
      const std::uint32_t status = takeStatus(track);
      if (status < 0xF0) {
        keepMessage(status, track);
        continue;
      }
      const std::uint32_t type = status == kMeta ? takeNumber(track, 1) : 0;
      const std::string_view data = takeBytes(track, takeQuantity(track));
      if (type == kEndOfTrack) {
        break;
      }
      if (type == kTempo && fixedTempo == 0) {
        keepTempo(data, tempoChanges);
      }
    }
    keepMeta(kEndOfTrack, "");
  }

  std::string chunk() const {
    std::string chunk = "MTrk";
    appendBytes(chunk, static_cast<std::uint32_t>(kept_.size()), ByteOrder::Big);
    return chunk + kept_;
  }

 private:
  std::uint32_t takeStatus(std::string_view& track) {
    const bool runs = !track.empty() && static_cast<std::uint8_t>(track.front()) < 0x80;
    const std::uint32_t status = runs ? running_ : takeNumber(track, 1);
    if (status == 0 || (status > 0xF0 && status != 0xF7 && status != kMeta)) {
      failAsDamaged("a track holds something that is no event");
    }
    running_ = status < 0xF0 ? status : running_;
    return status;
  }

  void keepTime() {
    const std::uint32_t wait = tick_ - std::exchange(keptTick_, tick_);
    for (const unsigned shift : {21U, 14U, 7U}) {
      if (wait >> shift != 0) {
        kept_ += static_cast<char>(0x80U | (wait >> shift));
      }
    }
    kept_ += static_cast<char>(wait & 0x7FU);
  }

  void keepMessage(std::uint32_t status, std::string_view& track) {
    const std::string_view data = takeBytes(track, status >= 0xC0 && status < 0xE0 ? 1 : 2);
    if (((data.front() | data.back()) & 0x80) != 0) {
      failAsDamaged("a message has a value above 127");
    }
    keepTime();
    (kept_ += static_cast<char>(status)) += data;
  }

  void keepTempo(std::string_view data, int& changes) {
    if (data.size() != 3 || numberOfBytes(data) == 0) {
      failAsDamaged("a tempo cannot be read");
    }
    if (++changes > kMostTempoChanges) {
      throw std::invalid_argument(
          fmt::format("it has more than the limit of {} changes of tempo", kMostTempoChanges));
    }
    keepMeta(kTempo, data);
  }

  void keepMeta(std::uint8_t type, std::string_view data) {
    keepTime();
    kept_.append({static_cast<char>(kMeta), static_cast<char>(type), static_cast<char>(data.size())})
        .append(data);
  }

  std::string kept_;
  std::uint32_t tick_ = 0;
  std::uint32_t keptTick_ = 0;
  std::uint32_t running_ = 0;
};

struct MidiClock {
  std::uint32_t ticksPerBeat = 0;
  std::uint32_t fixedTempo = 0;
};

/// In SMPTE time, a second stands for a beat.
MidiClock clockOfDivision(std::uint32_t division) {
  constexpr std::uint32_t kDropFrame = 29;
  if (division < 0x8000) {
    return {division};
  }
  const std::uint32_t frames = 0x100 - (division >> 8U);
  const std::uint32_t ticks = division & 0xFFU;
  return frames == kDropFrame ? MidiClock{(frames + 1) * ticks, 1'001'000}
                              : MidiClock{frames * ticks, 1'000'000};
}

}  // namespace

std::string screenedMidiFile(std::string_view bytes) {
  constexpr std::size_t kRiffHeader = 20;  // Of an .rmi file.
  bytes.remove_prefix(bytes.starts_with("RIFF") ? std::min(kRiffHeader, bytes.size()) : 0);
  if (!bytes.starts_with("MThd")) {
    throw std::invalid_argument("not a standard MIDI file");
  }
  bytes.remove_prefix(4);
  std::string_view header = takeBytes(bytes, takeNumber(bytes, 4));
  const std::uint32_t format = takeNumber(header, 2);
  const std::uint32_t tracks = takeNumber(header, 2);
  const MidiClock clock = clockOfDivision(takeNumber(header, 2));
  if (format > 2 || tracks == 0 || tracks > kMostMidiTracks || clock.ticksPerBeat == 0) {
    failAsDamaged("its header makes no sense");
  }
  if (format == 2 && tracks > 1) {
    throw std::invalid_argument("it holds separate patterns (format 2); save it as format 0 or 1");
  }
  std::string file = "MThd";
  for (const std::uint32_t half : {0U, 6U, 1U, tracks, clock.ticksPerBeat}) {
    appendBytes(file, static_cast<std::uint16_t>(half), ByteOrder::Big);
  }
  int tempoChanges = 0;
  for (std::uint32_t track = 0; track < tracks;) {
    const std::string_view name = takeBytes(bytes, 4);
    const std::string_view chunk = takeBytes(bytes, takeNumber(bytes, 4));
    if (name == "MTrk") {
      file += TrackScreen(chunk, clock.fixedTempo, tempoChanges).chunk();
      ++track;
    }
  }
  return file;
}

}  // namespace wavematch
