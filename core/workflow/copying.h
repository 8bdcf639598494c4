#pragma once

#include <string>
#include <string_view>

#include "core/model/edits/group_edits.h"

/// Copying points as text, so that they can be pasted into any note.
namespace wavematch {

/// Frequency points are copied apart from the note's pitch, so a vibrato takes the pitch of the note that it
/// is pasted into. Points of a partial are pasted like those of the amplitude curve.
std::string copyOfPoints(const Note& note, const PointIds& points);

struct PastePlace {
  std::optional<Seconds> start{};      ///< Of the first point. By default the points keep their times.
  std::optional<PartialId> partial{};  ///< By default they go to the note's own curves.
};

/// The points replace those over the same times, and are cut off at the note's end. Points for which the
/// place has no curve are left out. Throws std::invalid_argument if the text holds no copied points.
EditedGroup withPointsPasted(const Note& note, std::string_view text, const PastePlace& place);

}  // namespace wavematch
