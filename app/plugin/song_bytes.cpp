#include "app/plugin/song_bytes.h"

#include <zlib.h>

#include <map>

#include "app/plugin/parameters.h"
#include "core/io/byte_taking.h"
#include "core/io/bytes.h"
#include "core/system/paths.h"

namespace wavematch::plugin {
namespace {

constexpr std::string_view kSongMagic = "Wavematch plug-in\n";
constexpr std::uint32_t kSongVersion = 1;
constexpr std::size_t kLargestSongBytes = 2'100'000'000;  // Room for two sounds.
constexpr std::size_t kStreamPiece = 1U << 16U;
constexpr PerSlot<std::string_view> kSlotPrefixes{"first.", "second."};
constexpr std::string_view kControlPrefix = "control.";
constexpr std::string_view kSetupField = "midi_setup";

std::string fieldName(std::string_view prefix, std::string_view name) {
  return std::string(prefix).append(name);
}

std::uint32_t checksumOf(std::string_view bytes) {
  return static_cast<std::uint32_t>(::crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

void appendCounted(std::string& bytes, std::string_view content) {
  appendBytes(bytes, static_cast<std::uint32_t>(content.size()));
  bytes += content;
}

std::uint32_t takeNumber(std::string_view& bytes) {
  return numberOfBytes(takeBytes(bytes, sizeof(std::uint32_t)));
}

std::string_view takeCounted(std::string_view& bytes) {
  const std::uint32_t count = takeNumber(bytes);
  return takeBytes(bytes, count);
}

std::map<std::string_view, std::string_view> fieldsOfSong(std::string_view bytes) {
  if (!bytes.starts_with(kSongMagic) && !kSongMagic.starts_with(bytes)) {
    throw std::invalid_argument("it is not Wavematch's");
  }
  takeBytes(bytes, kSongMagic.size());
  if (takeNumber(bytes) != kSongVersion) {
    throw std::invalid_argument("it needs a newer Wavematch");
  }
  const std::uint32_t checksum = takeNumber(bytes);
  std::string_view body = takeCounted(bytes);
  if (checksumOf(body) != checksum) {
    throw std::invalid_argument("it is damaged");
  }
  std::map<std::string_view, std::string_view> fields;
  while (!body.empty()) {
    const std::string_view name = takeCounted(body);
    fields[name] = takeCounted(body);
  }
  return fields;
}

}  // namespace

std::string packSong(const SavedSong& song) {
  std::string body;
  const auto keep = [&body](std::string_view name, std::string_view content) {
    if (!content.empty()) {
      appendCounted(body, name);
      appendCounted(body, content);
    }
  };
  for (const Parameter& parameter : allParameters()) {
    std::string value;
    appendBytes(value, song.controls.values.at(parameter.number()));
    keep(fieldName(kControlPrefix, parameter.symbol), value);
  }
  keep(kSetupField, song.engine.setup);
  for (const SoundSlot slot : kSoundSlots) {
    const StoredSound& sound = song.engine.sounds[slot];
    keep(fieldName(kSlotPrefixes[slot], "file"), portableTextOf(sound.file));
    keep(fieldName(kSlotPrefixes[slot], "awaited"), portableTextOf(song.engine.awaited[slot]));
    keep(fieldName(kSlotPrefixes[slot], "sound"), sound.text ? std::string_view(*sound.text) : "");
  }
  std::string bytes(kSongMagic);
  appendBytes(bytes, kSongVersion);
  appendBytes(bytes, checksumOf(body));
  appendCounted(bytes, body);
  return bytes;
}

SavedSong unpackSong(std::string_view bytes) {
  // One that is missing is empty, and one that a later release has added is passed over.
  std::map<std::string_view, std::string_view> fields = fieldsOfSong(bytes);
  const auto field = [&fields](std::string_view name) {
    const auto found = fields.find(name);
    return found == fields.end() ? std::string_view() : found->second;
  };
  SavedSong song{.engine = {.setup = std::string(field(kSetupField))}};
  for (const Parameter& parameter : allParameters()) {
    const std::string_view value =
        field(fieldName(kControlPrefix, parameter.symbol)).substr(0, sizeof(float));
    song.controls.values.at(parameter.number()) =
        static_cast<float>(parameter.limited(std::bit_cast<float>(numberOfBytes(value))));
  }
  for (const SoundSlot slot : kSoundSlots) {
    StoredSound& sound = song.engine.sounds[slot];
    sound.file = field(fieldName(kSlotPrefixes[slot], "file"));
    song.engine.awaited[slot] = field(fieldName(kSlotPrefixes[slot], "awaited"));
    if (const std::string_view text = field(fieldName(kSlotPrefixes[slot], "sound")); !text.empty()) {
      sound.text = std::make_shared<const std::string>(text);
    }
  }
  return song;
}

bool writeSong(std::string_view bytes, const std::function<std::int64_t(std::string_view)>& write) {
  // In one piece, since some hosts copy all that they have for each.
  while (!bytes.empty()) {
    const std::int64_t written = write(bytes);
    if (written <= 0 || written > std::ssize(bytes)) {
      return false;
    }
    bytes.remove_prefix(written);
  }
  return true;
}

std::string readSong(const std::function<std::int64_t(std::span<char>)>& read) {
  std::string bytes;
  std::vector<char> piece(kStreamPiece);
  while (bytes.size() < kLargestSongBytes) {
    const std::int64_t count = read(piece);
    if (count <= 0 || count > std::ssize(piece)) {
      break;
    }
    bytes.append(piece.data(), count);
  }
  return bytes;
}

}  // namespace wavematch::plugin
