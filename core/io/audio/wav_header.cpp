#include "core/io/audio/wav_header.h"

#include "core/io/bytes.h"

namespace wavematch {
namespace {

constexpr int kMostChunks = 1000;
constexpr std::uint32_t kAllOnes = 0xFFFFFFFF;

std::uint64_t tagSize(const ReadBytes& read) {
  const std::string tag = read(0, 10);
  if (tag.size() < 10 || !tag.starts_with("ID3")) {
    return 0;
  }
  std::uint64_t size = 0;
  for (const char byte : tag.substr(6)) {
    size = (size << 7U) | (static_cast<unsigned>(byte) & 0x7FU);
  }
  const bool footer = (static_cast<unsigned>(tag[5]) & 0x10U) != 0;
  return size + (footer ? 20 : 10);
}

std::uint64_t bytesToSkip(const ReadBytes& read) {
  const std::uint64_t size = tagSize(read);
  // An MP3's reader wants its tag.
  const std::string next = read(size, 4);
  return next == "RIFF" || next == "RIFX" || next == "RF64" || next == "FORM" || next == "fLaC" ||
                 next == "OggS"
             ? size
             : 0;
}

bool isChunk(const std::string& header, std::uint64_t room, ByteOrder order) {
  return header.size() == 8 &&
         std::ranges::all_of(header.substr(0, 4),
                             [](char letter) { return letter >= ' ' && letter <= '~'; }) &&
         numberOfBytes(header.substr(4), order) <= room;
}

}  // namespace

bool mp3StatesItsLength(const ReadBytes& read) {
  const std::string start = read(tagSize(read), 4096);
  return std::ranges::any_of(std::array{"Xing", "Info", "VBRI"},
                             [&](const char* name) { return start.find(name) != std::string::npos; });
}

HeaderRepair repairFor(const ReadBytes& read, std::uint64_t fileSize) {
  HeaderRepair repair{bytesToSkip(read)};
  const auto at = [&](std::uint64_t place, std::size_t count) { return read(repair.skipped + place, count); };
  const std::string kind = at(0, 4);
  if ((kind != "RIFF" && kind != "RIFX") || at(8, 4) != "WAVE") {
    return repair;
  }
  const ByteOrder order = kind == "RIFF" ? ByteOrder::Little : ByteOrder::Big;
  const std::uint64_t size = fileSize - repair.skipped;
  const auto patch = [&](std::uint64_t place, std::uint64_t value) {
    appendBytes(repair.patches.emplace_back(place, "").second,
                static_cast<std::uint32_t>(std::min<std::uint64_t>(value, kAllOnes - 1)), order);
  };
  std::uint64_t place = 12;
  for (int chunk = 0; chunk < kMostChunks && place + 8 < size; ++chunk) {
    const std::uint32_t declared = numberOfBytes(at(place + 4, 4), order);
    if (at(place, 4) == "data") {
      if (at(place + 8, 4) == "OggS") {
        return {repair.skipped + place + 8};  // Old Windows codecs wrapped a whole Ogg stream in a WAV.
      }
      const std::uint64_t room = size - place - 8;
      repair.unfinished = declared == kAllOnes || (declared == 0 && !isChunk(at(place + 8, 8), room, order));
      if (repair.unfinished) {
        patch(4, size - 8);
        patch(place + 4, room);
      }
      break;
    }
    place += 8 + (declared + std::uint64_t{1}) / 2 * 2;
  }
  return repair;
}

}  // namespace wavematch
