#include "core/device/devices.h"

#include <algorithm>

#include "core/device/device_lists.h"
#include "core/device/output_stream.h"

namespace wavematch {
namespace {

/// Also by the name that it had before a twin came or went.
bool isCalled(const AudioDevice& device, const std::string& name) {
  const std::string suffix = " (" + device.address + ")";
  return !device.address.empty() &&
         (name == device.name || name == device.name + suffix || name + suffix == device.name);
}

}  // namespace

std::vector<std::string> deviceNames(Direction direction) {
  DeviceLists lists(direction, Reach::AnySystem);
  std::vector<std::string> names;
  for (const SoundSystem system : soundSystems()) {
    for (const AudioDevice& device : lists.of(system)) {
      if (!device.address.empty()) {
        names.push_back(device.name);
      }
    }
  }
  return names;
}

void useFirstThatWorks(Direction direction, const std::string& name, Reach reach,
                       const std::function<void(const AudioDevice&)>& use) {
  DeviceLists lists(direction, reach);
  std::string firstFailure;
  const auto works = [&](const AudioDevice& device) {
    try {
      use(device);
      return true;
    } catch (const std::exception& error) {
      firstFailure = firstFailure.empty() ? error.what() : firstFailure;
      return false;
    }
  };
  const auto oneWorks = [&](const std::function<bool(const AudioDevice&)>& wanted) {
    return std::ranges::any_of(soundSystems(), [&](SoundSystem system) {
      return std::ranges::any_of(lists.of(system),
                                 [&](const AudioDevice& device) { return wanted(device) && works(device); });
    });
  };
  using Standing = AudioDevice::Standing;
  if ((!name.empty() && oneWorks([&](const AudioDevice& device) { return isCalled(device, name); })) ||
      oneWorks([](const AudioDevice& device) { return device.standing == Standing::Default; }) ||
      oneWorks([](const AudioDevice& device) { return device.standing == Standing::LastResort; })) {
    return;
  }
  if (lists.serverHangs()) {
    throw ServerHangs();
  }
  if (!firstFailure.empty()) {
    throw AudioError(firstFailure);
  }
  throw AudioError(direction == Direction::Input ? "no input device was found" : "no sound device was found");
}

int rateFor(const AudioDevice& device, int wanted) {
  constexpr int kUsualRate = 48000;
  if (std::ranges::count(device.rates, static_cast<unsigned>(wanted)) > 0) {
    return wanted;
  }
  return device.ownRate > 0 ? device.ownRate : kUsualRate;
}

}  // namespace wavematch
