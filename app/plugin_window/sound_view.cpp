#include "app/plugin_window/sound_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/plugin_window/key_layout.h"
#include "app/plugin_window/layout.h"
#include "app/plugin_window/widgets.h"
#include "app/plugin_window/wording.h"

namespace wavematch::plugin::gui {
namespace {

constexpr Box kWaveBox{layout::kDisplay.x + 12, layout::kDisplay.y + 10, layout::kDisplay.width - 24, 88};
constexpr Box kMapBox = layout::kDisplay.inset(0, 6);
constexpr double kFewestWavePoints = 40;
constexpr double kMostWavePoints = 360;
constexpr int kSoftestClick = 24;
constexpr double kMostTimeMarks = 9;

Seconds timeMarkStep(Seconds duration) {
  const double decade = std::pow(10, std::floor(std::log10(duration / kMostTimeMarks)));
  for (const double times : {1, 2, 5}) {
    if (duration / (decade * times) <= kMostTimeMarks) {
      return decade * times;
    }
  }
  return 10 * decade;
}

/// Along its top and back along its bottom. Each point is the peak of at least a cycle, so the line is
/// smooth.
std::vector<Point> outlineOfWave(const SoundSummary& sound) {
  const std::span<const SoundSummary::Column> wave = sound.wave;
  const double highest = std::ranges::max(wave, {}, &SoundSummary::Column::high).high;
  const double lowest = std::ranges::min(wave, {}, &SoundSummary::Column::low).low;
  const double cycles = sound.pitch > 0 ? sound.pitch * sound.duration : kMostWavePoints;
  const Index count = std::min<Index>(
      std::ssize(wave), std::lround(std::clamp(cycles / 1.2, kFewestWavePoints, kMostWavePoints)));
  const double gain = kWaveBox.height / std::max(highest - lowest, 1e-9);
  const double axis = kWaveBox.centre().y + gain * (highest + lowest) / 2;
  std::vector<Point> points(2 * count);
  for (Index i = 0; i < count; ++i) {
    const Index first = i * std::ssize(wave) / count;
    const auto columns = wave.subspan(first, (i + 1) * std::ssize(wave) / count - first);
    const double x =
        kWaveBox.x + kWaveBox.width * (static_cast<double>(i) + 0.5) / static_cast<double>(count);
    points[i] = {x, axis - gain * std::ranges::max(columns, {}, &SoundSummary::Column::high).high - 0.5};
    points[2 * count - 1 - i] = {
        x, axis - gain * std::ranges::min(columns, {}, &SoundSummary::Column::low).low + 0.5};
  }
  return points;
}

void drawWave(Canvas& canvas, const SoundSummary& sound) {
  const Box& whole = layout::kDisplay;
  const auto xOf = [&](Seconds time) {
    return kWaveBox.x + kWaveBox.width * std::clamp(time / sound.duration, 0.0, 1.0);
  };
  const Box loop = sound.loop ? Box{xOf(sound.loop->start), whole.y,
                                    xOf(sound.loop->end) - xOf(sound.loop->start), whole.height}
                              : Box{};
  canvas.shade(loop, colours::kGreen.faded(0.04), colours::kGreen.faded(0.14));
  const Box loopName{loop.x + 5, whole.bottom() - 17, loop.width > 36 ? 30.0 : 0, 14};
  const Seconds step = timeMarkStep(sound.duration);
  for (int mark = 1; (mark + 0.1) * step < sound.duration; ++mark) {
    const Box name{xOf(mark * step) + 4, loopName.y, 40, 14};
    canvas.fill({name.x - 4, whole.y, canvas.hairline(), whole.height}, colours::kWhite.faded(0.06));
    if (name.right() < whole.right() && !name.overlaps(loopName)) {
      canvas.text(fmt::format("{:g} s", mark * step), name, {{9}, colours::kFaintText});
    }
  }
  const std::vector<Point> outline = outlineOfWave(sound);
  canvas.polygon(outline, kWaveBox, colours::kOrange.faded(0.14), colours::kOrange.faded(0.62));
  canvas.line(outline, {0xFF9A55}, 1.1);
  if (sound.loop) {
    for (const double x : {loop.x, loop.right()}) {
      canvas.fill({x, whole.y, canvas.hairline(), whole.height}, colours::kGreen);
    }
  }
  if (loopName.width > 0) {
    canvas.text("Loop", loopName, {{9, Weight::Bold}, colours::kGreen});
  }
}

Box boxOfZone(const Zone& zone, const KeyLayout& keys, double gap) {
  const auto yOf = [](int velocity) {
    return kMapBox.bottom() - kMapBox.height * velocity / kHighestVelocity;
  };
  const double top = yOf(zone.velocities.high);
  const Box row{kMapBox.x + 5, top, kMapBox.width - 10, yOf(zone.velocities.low - 1) - top};
  const Box box = keys.columns(zone.lowKey, zone.highKey, row);
  return {box.x, box.y, box.width - gap, std::max(box.height - gap, gap)};
}

void drawZone(Canvas& canvas, const Zone& zone, const KeyLayout& keys, bool sounds) {
  const Box box = boxOfZone(zone, keys, std::round(canvas.scale()) / canvas.scale());
  const Colour colour = sounds ? colours::kOrange : colours::kBlue;
  const double strength = (0.1 + 0.24 * zone.velocities.centre() / kHighestVelocity) * (sounds ? 1.9 : 1);
  canvas.shade(box, colour.faded(strength * 1.15), colour.faded(strength * 0.7), 2.5);
  if (zone.borrowed) {
    return;
  }
  const auto takes = static_cast<double>(zone.takes.size());
  const double spacing = std::min(8.0, box.height / takes);
  for (Index take = 0; take < std::ssize(zone.takes); ++take) {
    const double y = box.centre().y + (static_cast<double>(take) - (takes - 1) / 2) * spacing;
    canvas.disc({keys.centreOf(zone.key), y}, std::clamp(spacing / 2 - 0.5, 1.0, 2.6),
                sounds ? Colour{0xFFE2CC} : colour);
  }
}

bool holdsKey(const Zone& zone, const KeySet& held) {
  return (held >> zone.lowKey << (kHighestKey - zone.highKey + zone.lowKey)).any();
}

void drawDisplay(Canvas& canvas, const SoundSummary* sound, const KeySet& held) {
  const Box& whole = layout::kDisplay;
  const Box rounded = whole.row(0, whole.height + kCardRadius);
  canvas.within({&rounded, 1}, kCardRadius, [&] {
    canvas.fill(whole, colours::kWell);
    if (sound != nullptr && sound->notes > 1) {
      const KeyLayout keys(sound->zones);
      for (const Zone& zone : sound->zones) {
        drawZone(canvas, zone, keys, holdsKey(zone, held));
      }
      canvas.text("loud", kMapBox.inset(11, 3).row(0, 12), {{9}, colours::kSoftText});
      canvas.text("soft", kMapBox.inset(11, 3).row(kMapBox.height - 18, 12), {{9}, colours::kSoftText});
    } else if (sound != nullptr && !sound->wave.empty() && sound->duration > 0) {
      drawWave(canvas, *sound);
    }
  });
}

void drawKey(Canvas& canvas, const KeyLayout& keys, int key, bool isHeld, bool hasNote) {
  const Box box = keys.boxOf(key);
  const bool isBlack = KeyLayout::isBlack(key);
  // Its rounded top lies outside the keyboard.
  const Box face{box.x, box.y - 4, box.width - (isBlack ? 0 : canvas.hairline()), box.height + 4};
  if (isHeld) {
    canvas.shade(face, {0xE06A1C}, {0xFFA260}, 2);
  } else if (isBlack) {
    canvas.shade(face, {0x101113}, {0x2E3036}, 2);
  } else {
    canvas.shade(face, {0xBFC2C8}, {0xECEDEF}, 2);
  }
  if (hasNote) {
    canvas.disc({box.centre().x, box.bottom() - (isBlack ? 5 : 14)}, 1.9,
                isBlack ? colours::kBlue : Colour{0x0072B2});
  }
  if (key % 12 == 0 && box.width > 12) {
    canvas.text(keyName(key), face.inset(-3, 0).row(face.height - 12, 11), {{8}, {0x4A4E57}, Align::Centre});
  }
}

void drawKeyboard(Canvas& canvas, std::span<const Zone> zones, const KeySet& held) {
  const KeyLayout keys(zones);
  KeySet withNotes;
  for (const Zone& zone : zones) {
    withNotes[zone.key] = true;
  }
  const Box& whole = layout::kKeyboard;
  const Box rounded = whole.row(-kCardRadius, whole.height + kCardRadius);
  canvas.within({&rounded, 1}, kCardRadius / 2, [&] {
    canvas.fill(whole, colours::kWell);
    for (const bool black : {false, true}) {
      for (int key = keys.lowest(); key <= keys.highest(); ++key) {
        if (KeyLayout::isBlack(key) == black) {
          drawKey(canvas, keys, key, held[key], withNotes[key]);
        }
      }
    }
    canvas.shade(whole.row(0, 5), colours::kBlack.faded(0.45), colours::kBlack.faded(0));
  });
}

void addPlaying(Widget& keyboard, Instance& instance, const KeyLayout& keys) {
  const auto down = std::make_shared<std::optional<int>>();
  keyboard.release = [&instance, down] {
    if (const std::optional<int> key = std::exchange(*down, std::nullopt)) {
      instance.playKey(*key, 0);
    }
  };
  keyboard.drag = [&instance, keys, down, lift = keyboard.release](const Pointer& pointer) {
    const int key = keys.keyAt(pointer.at);
    if (*down == key) {
      return;
    }
    const Box box = keys.boxOf(key);
    const double depth = std::clamp((pointer.at.y - box.y) / box.height, 0.0, 1.0);
    // The new key comes first, so that a slide is slurred in legato.
    instance.playKey(key, static_cast<int>(std::lround(std::lerp(kSoftestClick, kHighestVelocity, depth))));
    lift();
    *down = key;
  };
  keyboard.press = keyboard.drag;
}

std::string helpOfDisplay(const SoundSummary* sound) {
  if (sound == nullptr) {
    return "";
  }
  if (sound->notes > 1) {
    return "The map of keys against velocities. Each dot is a note, and plays for the zone around it.";
  }
  return sound->loop ? "The note's wave. The loop goes round for as long as a key is held."
                     : "The note's wave.";
}

}  // namespace

void addSoundView(Widgets& widgets, Instance& instance, const std::shared_ptr<const SoundSummary>& sound,
                  int edition) {
  const KeySet held = instance.heldKeys();
  const std::string withKeys = fmt::format("{} {}", edition, held.to_string());
  widgets.push_back(
      {.id = "display",
       .box = layout::kDisplay,
       .look = sound && sound->notes > 1 ? withKeys : std::to_string(edition),
       .draw = [sound, held](Canvas& canvas, Touch /*touch*/) { drawDisplay(canvas, sound.get(), held); },
       .help = helpOfDisplay(sound.get())});
  const auto zones = [sound] { return sound ? std::span(sound->zones) : std::span<const Zone>(); };
  widgets.push_back(
      {.id = "keyboard",
       .box = layout::kKeyboard,
       .look = withKeys,
       .draw = [zones, held](Canvas& canvas, Touch /*touch*/) { drawKeyboard(canvas, zones(), held); },
       .help = "Click a key to play it, nearer its front for a louder note. A dot marks a key that has a "
               "note of its own."});
  addPlaying(widgets.back(), instance, KeyLayout(zones()));
}

}  // namespace wavematch::plugin::gui
