#include "core/device/port_support.h"

#include <thread>

namespace wavematch {

bool holdsWithin(std::chrono::milliseconds patience, const std::function<bool()>& done) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!done()) {
    if (std::chrono::steady_clock::now() > deadline) {
      return false;
    }
    std::this_thread::sleep_for(std::chrono::microseconds(250));
  }
  return true;
}

}  // namespace wavematch
