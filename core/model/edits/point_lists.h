#pragma once

#include <map>

#include "core/model/edits/edits.h"

namespace wavematch {

/// A frequency point and a cycle point move only in time, and a note can do without any.
inline bool hasValues(CurveId id) {
  return id != CurveId::Frequency && id != CurveId::Cycle;
}

using PointLists = std::map<CurveId, std::vector<Point>>;

/// A copy of the points of each curve that has a chosen one.
inline PointLists listsOf(const Note& note, const PointIds& points) {
  PointLists lists;
  for (const PointId id : points) {
    if (!lists.contains(id.curve)) {
      lists[id.curve] = curveOf(note, id.curve).copyOfPoints();
    }
  }
  return lists;
}

inline Note withLists(Note note, const PointLists& lists) {
  for (const auto& [id, points] : lists) {
    note = withCurve(note, id, Curve(points, curveOf(note, id).shape()));
  }
  return note;
}

}  // namespace wavematch
