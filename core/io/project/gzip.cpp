#include "core/io/project/gzip.h"

#include <fmt/format.h>
#include <zlib.h>

#include <memory>
#include <stdexcept>
#include <vector>

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/io/bytes.h"

namespace wavematch {
namespace {

// Deflate, with no name, no time and no known system.
constexpr std::string_view kGzipHeader{"\x1F\x8B\x08\0\0\0\0\0\0\xFF", 10};
constexpr int kGzipWindowBits = MAX_WBITS + 16;
constexpr std::size_t kDeflatedPieceBytes = 1 << 20;
constexpr std::size_t kInflatedBlockBytes = 1 << 16;
constexpr std::size_t kMostBytesAtOnce = 1 << 30;  // zlib counts in 32 bits.

// Text of numbers shrinks to a third. Content within both bounds is unpacked in one pass.
constexpr std::size_t kUsualExpansion = 6;
constexpr std::size_t kMostUnmeasuredBytes = 100'000'000;

void setInput(z_stream& stream, std::string_view bytes) {
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): zlib only reads it.
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = bytes.size();
}

void setOutput(z_stream& stream, std::string& room) {
  stream.next_out = reinterpret_cast<Bytef*>(room.data());
  stream.avail_out = room.size();
}

/// Deflate blocks that end on a byte, so that pieces can be joined into one stream, as pigz does.
std::string deflatedPiece(std::string_view text, bool last) {
  constexpr std::size_t kRoomForFlush = 16;
  constexpr int kMemoryLevel = 7;  // It gives shorter blocks, whose codes follow the changing digits.
  z_stream stream{};
  // Among digits, short matches are chance, and cost more than the digits do. Z_FILTERED passes over them.
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, kMemoryLevel, Z_FILTERED) !=
      Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, deflateEnd);
  std::string bytes(deflateBound(&stream, text.size()) + kRoomForFlush, '\0');
  setInput(stream, text);
  setOutput(stream, bytes);
  if (deflate(&stream, last ? Z_FINISH : Z_SYNC_FLUSH) != (last ? Z_STREAM_END : Z_OK) ||
      stream.avail_out == 0) {
    throw std::logic_error("zlib needed more room than it had asked for");
  }
  return bytes.substr(0, stream.total_out);
}

enum class GzipEnd : std::uint8_t { Whole, Stopped, Cut, Damaged };

/// Gives the content to `take`, block by block, for as long as that returns true.
template <typename Take>
GzipEnd inflateBlocks(std::string_view bytes, Take take) {
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindowBits) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  std::string block(kInflatedBlockBytes, '\0');
  while (true) {
    throwIfCancelled();
    const std::string_view input = bytes.substr(0, kMostBytesAtOnce);
    setInput(stream, input);
    setOutput(stream, block);
    const int status = inflate(&stream, Z_NO_FLUSH);
    bytes.remove_prefix(input.size() - stream.avail_in);
    if (!take(std::string_view(block).substr(0, block.size() - stream.avail_out))) {
      return GzipEnd::Stopped;
    }
    if (status == Z_MEM_ERROR) {
      throw std::bad_alloc();
    }
    if (status == Z_STREAM_END) {
      // Like gzip, this passes over padding after the last member.
      if (!isGzip(bytes)) {
        return GzipEnd::Whole;
      }
      inflateReset(&stream);
    } else if (status != Z_OK) {
      return status == Z_BUF_ERROR ? GzipEnd::Cut : GzipEnd::Damaged;
    }
  }
}

}  // namespace

bool isGzip(std::string_view bytes) {
  return bytes.starts_with(kGzipHeader.substr(0, 2));
}

std::string gzipped(std::string_view text) {
  std::vector<std::string> pieces(text.size() / kDeflatedPieceBytes + 1);
  forEachInParallel(std::ssize(pieces), [&](Index i) {
    pieces[i] =
        deflatedPiece(text.substr(i * kDeflatedPieceBytes, kDeflatedPieceBytes), i + 1 == std::ssize(pieces));
  });
  std::string bytes(kGzipHeader);
  for (const std::string& piece : pieces) {
    bytes += piece;
  }
  appendBytes(bytes, static_cast<std::uint32_t>(
                         crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size())));
  appendBytes(bytes, static_cast<std::uint32_t>(text.size()));
  return bytes;
}

std::string gunzipped(std::string_view bytes, std::size_t mostBytes) {
  // The size in the trailer is not used: it may lie, it wraps at 4 GB, and a cut file has none.
  const std::size_t room = std::min({kUsualExpansion * bytes.size(), kMostUnmeasuredBytes, mostBytes});
  std::string text;
  text.reserve(room);
  std::size_t size = 0;
  const GzipEnd end = inflateBlocks(bytes, [&](std::string_view block) {
    size += block.size();
    if (size <= room) {
      text += block;
    }
    return size <= mostBytes;
  });
  if (end == GzipEnd::Stopped) {
    throw std::invalid_argument(fmt::format("unpacked, it is larger than the limit of {:g} MB",
                                            static_cast<double>(mostBytes) / 1e6));
  }
  if (end != GzipEnd::Whole) {
    throw std::invalid_argument(end == GzipEnd::Cut ? "the file is damaged: it ends too early"
                                                    : "the file is damaged: it cannot be unpacked");
  }
  if (size <= room) {
    return text;
  }
  std::string().swap(text);
  return startOfGzip(bytes, size);
}

std::string startOfGzip(std::string_view bytes, std::size_t count) {
  std::string text;
  text.reserve(count);
  inflateBlocks(bytes, [&](std::string_view block) {
    text += block.substr(0, count - text.size());
    return text.size() < count;
  });
  return text;
}

}  // namespace wavematch
