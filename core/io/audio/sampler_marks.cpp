#include "core/io/audio/sampler_marks.h"

#include <charconv>
#include <map>

#include "core/io/bytes.h"

namespace wavematch {
namespace {

constexpr int kMostBlocks = 1000;
constexpr std::size_t kLongestMarks = 65536;  // Bytes. Only a picture among the tags is longer.
constexpr std::size_t kChunkHead = 8;
constexpr std::array<std::string_view, 5> kSamplerChunks{"smpl", "inst", "INST", "MARK", "ds64"};
constexpr const char* kTags = "tags";

/// The content of the first of each name.
using Chunks = std::map<std::string, std::string>;

/// Bytes beyond the end count for nothing.
std::uint32_t fieldOf(std::string_view bytes, std::size_t place, std::size_t size,
                      ByteOrder order = ByteOrder::Little) {
  return numberOfBytes(bytes.substr(std::min(place, bytes.size()), size), order);
}

/// Keeps the chunk at `place` if a sampler needs it, and returns its size. There is none at the file's end.
std::optional<std::uint64_t> readChunk(const ReadBytes& read, std::uint64_t place, ByteOrder order,
                                       Chunks& chunks) {
  const std::string head = read(place, kChunkHead);
  if (head.size() < kChunkHead) {
    return std::nullopt;
  }
  const std::string name = head.substr(0, 4);
  const std::uint32_t size = fieldOf(head, 4, 4, order);
  if (std::ranges::count(kSamplerChunks, name) > 0 && !chunks.contains(name)) {
    chunks[name] = read(place + kChunkHead, std::min<std::size_t>(size, kLongestMarks));
  }
  if (const auto sizes = chunks.find("ds64"); name == "data" && sizes != chunks.end()) {
    return fieldOf(sizes->second, 8, 4) + (std::uint64_t{fieldOf(sizes->second, 12, 2)} << 32U);
  }
  return size;
}

Chunks chunksOfForm(const ReadBytes& read, ByteOrder order) {
  Chunks chunks;
  std::uint64_t place = 12;
  for (int i = 0; i < kMostBlocks; ++i) {
    const std::optional<std::uint64_t> size = readChunk(read, place, order, chunks);
    if (!size) {
      break;
    }
    place += kChunkHead + *size + *size % 2;
  }
  return chunks;
}

/// `flac --keep-foreign-metadata` puts each chunk of the original into an application block.
Chunks chunksOfFlac(const ReadBytes& read) {
  constexpr std::uint32_t kLast = 0x80;
  constexpr std::uint32_t kApplication = 2;
  constexpr std::uint32_t kVorbisComment = 4;
  Chunks chunks;
  std::uint64_t place = 4;
  for (int i = 0; i < kMostBlocks; ++i) {
    const std::string head = read(place, 8);
    const std::uint32_t type = fieldOf(head, 0, 1) % kLast;
    const std::uint32_t size = fieldOf(head, 1, 3, ByteOrder::Big);
    if (type == kApplication && (head.ends_with("riff") || head.ends_with("aiff"))) {
      readChunk(read, place + 8, head.ends_with("riff") ? ByteOrder::Little : ByteOrder::Big, chunks);
    } else if (type == kVorbisComment && !chunks.contains(kTags)) {
      chunks[kTags] = read(place + 4, std::min<std::size_t>(size, kLongestMarks));
    }
    if (head.size() < 8 || fieldOf(head, 0, 1) >= kLast) {
      break;
    }
    place += 4 + size;
  }
  return chunks;
}

/// Programs write 0 where they know no root.
std::optional<int> rootKeyOf(std::uint32_t key) {
  return key > 0 && key < 128 ? std::optional(static_cast<int>(key)) : std::nullopt;
}

SamplerMarks marksOfSmpl(std::string_view smpl) {
  constexpr std::size_t kEndOfFirstLoop = 52;
  constexpr std::uint32_t kLastLoopType = 2;  // Forward, alternating and backward.
  SamplerMarks marks{rootKeyOf(fieldOf(smpl, 12, 4))};
  if (smpl.size() >= kEndOfFirstLoop && fieldOf(smpl, 28, 4) > 0 && fieldOf(smpl, 40, 4) <= kLastLoopType) {
    marks.loopStart = fieldOf(smpl, 44, 4);
    marks.loopEnd = Frames{fieldOf(smpl, 48, 4)} + 1;
  }
  return marks;
}

/// The sustain loop of an `INST` chunk names two markers of the `MARK` chunk.
SamplerMarks marksOfAiff(std::string_view instrument, std::string_view markers) {
  constexpr ByteOrder kOrder = ByteOrder::Big;
  constexpr std::size_t kMarkerHead = 7;
  std::map<std::uint32_t, Frames> frames;
  for (std::size_t place = 2; place + kMarkerHead <= markers.size();
       place += (kMarkerHead + fieldOf(markers, place + 6, 1) + 1) / 2 * 2) {
    frames.try_emplace(fieldOf(markers, place, 2, kOrder), fieldOf(markers, place + 2, 4, kOrder));
  }
  SamplerMarks marks{rootKeyOf(fieldOf(instrument, 0, 1))};
  const auto start = frames.find(fieldOf(instrument, 10, 2, kOrder));
  const auto end = frames.find(fieldOf(instrument, 12, 2, kOrder));
  if (fieldOf(instrument, 8, 2, kOrder) != 0 && start != frames.end() && end != frames.end()) {
    marks.loopStart = start->second;
    marks.loopEnd = end->second;
  }
  return marks;
}

/// Those whose values are whole numbers, by their names in capitals and without underscores.
std::map<std::string, Frames> numberTagsOf(std::string_view comment) {
  std::map<std::string, Frames> numbers;
  // The encoder's name and the count of the tags come first.
  for (std::size_t place = 8 + std::size_t{fieldOf(comment, 0, 4)}; place + 4 < comment.size();
       place += 4 + std::size_t{fieldOf(comment, place, 4)}) {
    const std::string_view tag = comment.substr(place + 4, fieldOf(comment, place, 4));
    std::string name(tag.substr(0, tag.find('=')));
    const std::string_view value = tag.substr(std::min(name.size() + 1, tag.size()));
    std::erase(name, '_');
    std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::toupper(letter); });
    std::uint32_t number = 0;
    if (const auto [end, error] =
            std::from_chars(std::to_address(value.begin()), std::to_address(value.end()), number);
        error == std::errc() && end == std::to_address(value.end())) {
      numbers[name] = number;
    }
  }
  return numbers;
}

/// Trackers and games write LOOPSTART, with LOOPLENGTH or LOOPEND, in frames.
void takeLoopOfTags(std::string_view comment, SamplerMarks& marks) {
  std::map<std::string, Frames> tags = numberTagsOf(comment);
  marks.loopStart = tags["LOOPSTART"];
  marks.loopEnd = tags.contains("LOOPLENGTH") ? marks.loopStart + tags["LOOPLENGTH"] : tags["LOOPEND"];
}

Chunks samplerChunksOf(const ReadBytes& read) {
  const std::string kind = read(0, 4);
  if (kind == "RIFF" || kind == "RF64" || kind == "BW64" || kind == "FORM") {
    return chunksOfForm(read, kind == "FORM" ? ByteOrder::Big : ByteOrder::Little);
  }
  return kind == "fLaC" ? chunksOfFlac(read) : Chunks();
}

}  // namespace

SamplerMarks samplerMarksOf(const ReadBytes& read) {
  Chunks chunks = samplerChunksOf(read);
  SamplerMarks marks =
      chunks.contains("INST") ? marksOfAiff(chunks["INST"], chunks["MARK"]) : marksOfSmpl(chunks["smpl"]);
  if (!marks.rootKey) {
    marks.rootKey = rootKeyOf(fieldOf(chunks["inst"], 0, 1));
  }
  if (marks.loopEnd <= marks.loopStart) {
    takeLoopOfTags(chunks[kTags], marks);
  }
  return marks.loopEnd > marks.loopStart ? marks : SamplerMarks{marks.rootKey};
}

}  // namespace wavematch
