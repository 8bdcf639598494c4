#pragma once

#include <stdexcept>
#include <string_view>
#include <utility>

namespace wavematch {

class CutShort : public std::invalid_argument {
 public:
  CutShort() : std::invalid_argument("it is cut short") {}
};

/// Removes the first `count` bytes and returns them. Throws CutShort if there are fewer.
inline std::string_view takeBytes(std::string_view& bytes, std::size_t count) {
  if (count > bytes.size()) {
    throw CutShort();
  }
  return std::exchange(bytes, bytes.substr(count)).substr(0, count);
}

}  // namespace wavematch
