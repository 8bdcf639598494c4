#pragma once

#include <memory>

#include "core/dsp/sound.h"

namespace wavematch {

/// A sound that is played while its owner keeps it. Its channels may lie in any larger objects.
struct SharedSound {
  std::shared_ptr<const Signal> left{};   ///< Null if there is no sound.
  std::shared_ptr<const Signal> right{};  ///< Null in mono.

  static SharedSound of(const std::shared_ptr<const Sound>& sound) {
    return {{sound, &sound->on(Side::Left)}, {sound, sound->isStereo() ? &sound->on(Side::Right) : nullptr}};
  }
  static SharedSound of(Sound sound) { return of(std::make_shared<const Sound>(std::move(sound))); }

  Sound copy() const { return right ? Sound::stereo(*left, *right) : Sound::mono(*left); }

  bool operator==(const SharedSound&) const = default;
};

}  // namespace wavematch
