#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace wavematch {

enum class ByteOrder : std::uint8_t { Little, Big };

/// Appends a number in as many bytes as its type has.
template <typename Number>
void appendBytes(std::string& bytes, Number number, ByteOrder order = ByteOrder::Little) {
  auto raw = std::bit_cast<std::array<char, sizeof(Number)>>(number);
  if ((order == ByteOrder::Big) != (std::endian::native == std::endian::big)) {
    std::ranges::reverse(raw);
  }
  bytes.append(raw.data(), raw.size());
}

/// The unsigned number that up to four bytes spell.
inline std::uint32_t numberOfBytes(std::string_view bytes, ByteOrder order = ByteOrder::Little) {
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    number =
        (number << 8U) | static_cast<std::uint8_t>(bytes[order == ByteOrder::Big ? i : bytes.size() - 1 - i]);
  }
  return number;
}

}  // namespace wavematch
