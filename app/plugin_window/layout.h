#pragma once

#include <array>

#include "app/plugin/controls.h"
#include "app/plugin_window/geometry.h"

/// Where everything lies.
namespace wavematch::plugin::gui::layout {

inline constexpr Box kWindow{0, 0, 760, 488};
inline constexpr Box kLogo{14, 13, 34, 34};

// The main page.

inline constexpr Box kTitle{58, 10, 320, 40};
inline constexpr Box kReload{386, 15, 80, 30};
inline constexpr Box kOpenInEditor{472, 15, 122, 30};
inline constexpr Box kChoose{600, 15, 146, 30};

inline constexpr Box kDisplay{14, 60, 732, 120};
inline constexpr Box kKeyboard{14, 180, 732, 46};
inline constexpr Box kProgress{170, 86, 420, 68};
inline constexpr Box kCancelLoad{502, 106, 74, 28};
inline constexpr Box kFailure{54, 82, 652, 76};
inline constexpr Box kFailureDetails{586, 106, 72, 28};
inline constexpr Box kDismissFailure{664, 106, 28, 28};

inline constexpr Box kToneCard{14, 234, 286, 106};
inline constexpr Box kNoteCard{308, 234, 215, 106};
inline constexpr Box kPitchCard{531, 234, 215, 106};
inline constexpr Box kMorphCard{14, 348, 286, 90};
inline constexpr Box kPlayingCard{308, 348, 438, 90};

inline constexpr Box kSecondTitle{94, 360, 196, 36};
inline constexpr Box kChooseSecond{94, 402, 94, 26};
inline constexpr Box kReloadSecond{194, 402, 28, 26};
inline constexpr Box kEditSecond{228, 402, 28, 26};
inline constexpr Box kRemoveSecond{262, 402, 28, 26};
inline constexpr Box kCancelSecond{220, 402, 70, 26};

inline constexpr Box kStatus{16, 447, 640, 32};
// Remarks take the upper line of the status.
inline constexpr Box kRemarks{14, 444, 528, 21};
inline constexpr Box kRemarkDetails{546, 444, 84, 21};
inline constexpr Box kDismissRemarks{634, 444, 26, 21};
inline constexpr Box kStatusUnderRemarks{16, 468, 644, 15};

constexpr Box knobIn(const Box& card, int place) {
  constexpr double kWidth = 69;
  return {card.x + 4 + place * kWidth, card.y + 22, kWidth, 80};
}

struct PlacedControl {
  Control control;
  Box box;
};

inline constexpr std::array kControls{
    PlacedControl{Control::Gain, knobIn(kToneCard, 0)},
    PlacedControl{Control::Brightness, knobIn(kToneCard, 1)},
    PlacedControl{Control::Noise, knobIn(kToneCard, 2)},
    PlacedControl{Control::Vibrato, knobIn(kToneCard, 3)},
    PlacedControl{Control::Attack, knobIn(kNoteCard, 0)},
    PlacedControl{Control::Release, knobIn(kNoteCard, 1)},
    PlacedControl{Control::Variety, knobIn(kNoteCard, 2)},
    PlacedControl{Control::Tuning, knobIn(kPitchCard, 0)},
    PlacedControl{Control::BendRange, knobIn(kPitchCard, 1)},
    PlacedControl{Control::Glide, knobIn(kPitchCard, 2)},
    PlacedControl{Control::Morph, {18, 370, 69, 64}},
    PlacedControl{Control::Legato, {372, 374, 216, 24}},
    PlacedControl{Control::Ending, {372, 404, 216, 24}},
    PlacedControl{Control::Channel, {658, 374, 78, 24}},
    PlacedControl{Control::Mpe, {658, 404, 78, 24}},
    PlacedControl{Control::Silence, {668, 451, 78, 24}},
};

constexpr Box boxOf(Control control) {
  for (const PlacedControl& placed : kControls) {
    if (placed.control == control) {
      return placed.box;
    }
  }
  return {};
}

// The chooser and the messages.

inline constexpr Box kPageTitle{58, 10, 688, 40};
inline constexpr Box kPlaces{14, 60, 156, 328};
inline constexpr Box kNoFile{14, 394, 156, 30};
inline constexpr Box kUp{178, 60, 32, 30};
inline constexpr Box kPathBar{216, 60, 416, 30};
inline constexpr Box kTypePath{638, 60, 108, 30};
inline constexpr Box kPaste{638, 60, 58, 30};
inline constexpr Box kGo{702, 60, 44, 30};
inline constexpr Box kFiles{178, 98, 568, 326};
inline constexpr Box kMessages{14, 60, 732, 364};
inline constexpr Box kPageStatus{16, 440, 490, 32};
inline constexpr Box kLeftAnswer{516, 441, 84, 30};
inline constexpr Box kRightAnswer{606, 441, 140, 30};

inline constexpr int kFileRows = 12;
inline constexpr double kFileRowHeight = 26;

constexpr Box fileRow(int row) {
  return kFiles.trimmed(6, 18).row(7 + row * kFileRowHeight, kFileRowHeight);
}
constexpr Box placeRow(int row) {
  return kPlaces.row(row * 30.0, 30);
}
constexpr Box scrollBarOf(const Box& list) {
  return list.inset(0, 7).column(list.width - 17, 16);
}

}  // namespace wavematch::plugin::gui::layout
