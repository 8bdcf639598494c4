#pragma once

#include <string>
#include <string_view>

/// The gzip format (RFC 1952), through zlib.
namespace wavematch {

/// By its first two bytes, with which no JSON begins.
bool isGzip(std::string_view bytes);

/// One gzip member, compressed on all cores. The same text always gives the same bytes.
std::string gzipped(std::string_view text);

/// The content of all members. Throws std::invalid_argument if they are cut or damaged, or hold more than
/// `mostBytes`. A content far larger than `bytes` is measured before any memory is taken for it.
std::string gunzipped(std::string_view bytes, std::size_t mostBytes);

/// Up to `count` bytes of the content: as many as can be read, also of a file that is cut or damaged.
std::string startOfGzip(std::string_view bytes, std::size_t count);

}  // namespace wavematch
