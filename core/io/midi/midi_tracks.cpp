#include "core/io/midi/midi_tracks.h"

#include <fmt/format.h>

#include <stdexcept>

#include "core/io/byte_taking.h"
#include "core/io/bytes.h"

namespace wavematch {
namespace {

constexpr std::uint32_t kMostMidiTracks = 1024;
constexpr std::uint32_t kUsualMidiTempo = 500'000;
constexpr std::uint8_t kExclusive = 0xF0;
constexpr std::uint8_t kEscape = 0xF7;
constexpr std::uint8_t kMeta = 0xFF;
constexpr std::uint8_t kTempo = 0x51;
constexpr std::uint8_t kEndOfTrack = 0x2F;

[[noreturn]] void failAsDamaged(std::string_view cause) {
  throw std::invalid_argument(fmt::format("the MIDI file is damaged: {}", cause));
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

struct TrackEvent {
  enum class Kind : std::uint8_t { Message, Tempo, End };

  std::uint64_t tick = 0;
  std::uint32_t tempo = 0;  ///< In microseconds a beat.
  MidiMessage message{};
  Kind kind = Kind::Message;
};

/// `running` is the status of the last channel message, which the next may leave out.
std::uint8_t takeStatus(std::string_view& track, std::uint8_t& running) {
  const bool runs = !track.empty() && static_cast<std::uint8_t>(track.front()) < 0x80;
  const auto status = runs ? running : static_cast<std::uint8_t>(takeNumber(track, 1));
  if (status == 0 || (status > kExclusive && status != kEscape && status != kMeta)) {
    failAsDamaged("a track holds something that is no event");
  }
  running = status < kExclusive ? status : running;
  return status;
}

MidiMessage takeMessage(std::string_view& track, std::uint8_t status) {
  const bool hasOneValue = status >= 0xC0 && status < 0xE0;
  const std::uint32_t first = takeNumber(track, 1);
  const std::uint32_t second = hasOneValue ? 0 : takeNumber(track, 1);
  if ((first | second) >= 0x80) {
    failAsDamaged("a message has a value above 127");
  }
  return {status, static_cast<std::uint8_t>(first), static_cast<std::uint8_t>(second)};
}

std::uint32_t tempoOfBytes(std::string_view data) {
  if (data.size() != 3 || numberOfBytes(data) == 0) {
    failAsDamaged("a tempo cannot be read");
  }
  return numberOfBytes(data, ByteOrder::Big);
}

void readTrack(std::string_view track, bool followsTempo, std::vector<TrackEvent>& events) {
  std::uint64_t tick = 0;
  std::uint8_t running = 0;
  while (!track.empty()) {
    tick += takeQuantity(track);
    const std::uint8_t status = takeStatus(track, running);
    if (status < kExclusive) {
      events.push_back({.tick = tick, .message = takeMessage(track, status)});
      continue;
    }
    const std::uint32_t type = status == kMeta ? takeNumber(track, 1) : 0;
    const std::string_view data = takeBytes(track, takeQuantity(track));
    if (type == kEndOfTrack) {
      break;
    }
    if (type == kTempo && followsTempo) {
      events.push_back({.tick = tick, .tempo = tempoOfBytes(data), .kind = TrackEvent::Kind::Tempo});
    } else if (status == kExclusive &&
               isExclusiveReset(std::vector<std::uint8_t>(data.begin(), data.end()))) {
      events.push_back({.tick = tick, .message = MidiMessage::systemReset()});
    }
  }
  events.push_back({.tick = tick, .kind = TrackEvent::Kind::End});
}

/// Merges neighbouring tracks in pairs, which keeps their order. `edges` has where each begins, and the end.
void mergeTracks(std::vector<TrackEvent>& events, std::span<const Index> edges) {
  const Index tracks = std::ssize(edges) - 1;
  const auto startOf = [&](Index track) { return events.begin() + edges[std::min(track, tracks)]; };
  for (Index width = 1; width < tracks; width *= 2) {
    for (Index i = 0; i + width < tracks; i += 2 * width) {
      std::ranges::inplace_merge(startOf(i), startOf(i + width), startOf(i + 2 * width), {},
                                 &TrackEvent::tick);
    }
  }
}

struct MidiClock {
  std::uint32_t ticksPerBeat = 0;
  std::uint32_t fixedTempo = 0;  ///< If it has one, the file's own is passed over.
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

MidiTracks timedByClock(std::span<const TrackEvent> events, MidiClock clock) {
  const auto tickLengthAt = [clock](std::uint32_t tempo) { return tempo / (1e6 * clock.ticksPerBeat); };
  Seconds tickLength = tickLengthAt(clock.fixedTempo > 0 ? clock.fixedTempo : kUsualMidiTempo);
  // Times count from the last change of tempo, so that errors of rounding do not add up.
  std::uint64_t tempoTick = 0;
  Seconds tempoTime = 0;
  MidiTracks timed;
  timed.events.reserve(events.size());
  for (const TrackEvent& event : events) {
    const Seconds time = tempoTime + static_cast<double>(event.tick - tempoTick) * tickLength;
    if (event.kind == TrackEvent::Kind::Message) {
      timed.events.push_back({time, event.message});
    } else if (event.kind == TrackEvent::Kind::End) {
      timed.ends.push_back(time);
    } else {
      tempoTick = event.tick;
      tempoTime = time;
      tickLength = tickLengthAt(event.tempo);
    }
  }
  return timed;
}

}  // namespace

MidiTracks parseMidiTracks(std::string_view bytes) try {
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
  std::vector<TrackEvent> events;
  std::vector<Index> edges{0};
  while (edges.size() <= tracks) {
    const std::string_view name = takeBytes(bytes, 4);
    const std::string_view chunk = takeBytes(bytes, takeNumber(bytes, 4));
    if (name == "MTrk") {
      readTrack(chunk, clock.fixedTempo == 0, events);
      edges.push_back(std::ssize(events));
    }
  }
  mergeTracks(events, edges);
  return timedByClock(events, clock);
} catch (const CutShort&) {
  failAsDamaged("it ends too early");
}

}  // namespace wavematch
