#include "core/workflow/copying.h"

#include <map>

#include "core/io/json_reader.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/edits/easing.h"

namespace wavematch {
namespace {

constexpr std::string_view kCopiedFormat = "wavematch-points";
constexpr int kCopiedVersion = 1;

std::string keyOfCopied(CurveId id) {
  if (id == CurveId::Frequency || id == CurveId::LowerAmplitude) {
    return id == CurveId::Frequency ? "frequency" : "lower_level";
  }
  return isPhaseCurve(id) ? "phase" : "level";
}

/// What a copied value is multiplied by.
double unitOfCopied(const Note& note, CurveId id) {
  return id == CurveId::Frequency ? note.cycle.frequency : 1;
}

Curve readCopied(const Field& field) {
  std::vector<Point> points = field["points"].list(
      [](const Field& point) { return Point{point["time"].number(), point["value"].number()}; });
  if (field.find("exponential")) {
    return Curve(std::move(points), CurveShape::Exponential);
  }
  return Curve(std::move(points), field["smooth"].truth() ? CurveShape::Smooth : CurveShape::Linear);
}

/// The copied curve, later by `delay`, as it stands in the note.
Curve placedCopy(const Curve& copied, Seconds delay, const Note& note, CurveId id) {
  std::vector<Point> points;
  for (const Point& point : copied.points()) {
    if (point.time + delay >= 0 && point.time + delay <= note.duration()) {
      points.push_back({point.time + delay, point.value});
    }
  }
  if (!points.empty() && copied.points().back().time + delay > note.duration() &&
      (note.duration() - points.back().time) * note.sampleRate >= 1) {
    points.push_back({note.duration(), copied.valueAt(note.duration() - delay)});
  }
  if (id == CurveId::Frequency && !points.empty()) {
    const Point first = points.front();
    for (Point& point : points) {
      point.value = note.cyclesAt(first.time) + (point.value - first.value) * unitOfCopied(note, id);
    }
  }
  return Curve(std::move(points), copied.shape());
}

EditedGroup withPastedPitchEased(const EditedGroup& pasted) {
  const TimeRange times = timesOf(pasted.note, pasted.points);
  EditedGroup eased{withPitchEased(pasted.note, times), {}};
  const Curve& curve = eased.note.frequency;
  for (Index i = curve.countUpTo(times.start) - 1; i < curve.countUpTo(times.end); ++i) {
    eased.points.insert({CurveId::Frequency, i});
  }
  return eased;
}

nlohmann::json copyOfCyclePoint(const CyclePoint& point) {
  nlohmann::json harmonics = nlohmann::json::array();
  for (const Harmonic& harmonic : point.harmonics) {
    harmonics.push_back({harmonic.level, harmonic.phase});
  }
  return {{"time", point.time}, {"harmonics", std::move(harmonics)}};
}

CyclePoints readCopiedCycles(const Field& field) {
  return CyclePoints(field.list([](const Field& point) {
    return CyclePoint{point["time"].number(),
                      point["harmonics"].list([](const Field& item) { return item.pair<Harmonic>(); })};
  }));
}

/// The copied points, later by `delay`, replace the note's own between the first of them and the last.
EditedGroup withCyclesPasted(const Note& note, const CyclePoints& copied, Seconds delay) {
  EditedGroup pasted{note, {}};
  std::vector<Seconds> times;
  for (const CyclePoint& point : copied.points()) {
    if (point.time + delay >= 0 && point.time + delay <= note.duration()) {
      const Insertion added = withCyclePointAt(pasted.note, point.time + delay);
      const bool locked = added.note.cyclePoints[added.point.index].locked;
      pasted.note = locked ? added.note : withPointWave(added.note, added.point.index, point.harmonics);
      times.push_back(added.note.cyclePoints[added.point.index].time);
    }
  }
  PointIds between;
  for (Index i = 0; i < pasted.note.cyclePoints.size() && !times.empty(); ++i) {
    const CyclePoint& point = pasted.note.cyclePoints[i];
    if (point.time > times.front() && point.time < times.back() && !point.locked &&
        !std::ranges::binary_search(times, point.time)) {
      between.insert({CurveId::Cycle, i});
    }
  }
  pasted.note = withoutPoints(pasted.note, between);
  for (const Seconds time : times) {
    pasted.points.insert({CurveId::Cycle, pasted.note.cyclePoints.times().countUpTo(time) - 1});
  }
  return pasted;
}

}  // namespace

std::string copyOfPoints(const Note& note, const PointIds& points) {
  nlohmann::json copy{{"format", kCopiedFormat}, {"version", kCopiedVersion}};
  std::map<std::string, CurveId> givers;
  for (const PointId id : points) {
    if (id.curve == CurveId::Cycle) {
      copy["cycle_points"].push_back(copyOfCyclePoint(note.cyclePoints[id.index]));
    } else if (const std::string key = keyOfCopied(id.curve);
               givers.emplace(key, id.curve).first->second == id.curve) {
      const Point& point = pointOf(note, id);
      copy[key]["smooth"] = curveOf(note, id.curve).shape() == CurveShape::Smooth;
      if (curveOf(note, id.curve).shape() == CurveShape::Exponential) {
        copy[key]["exponential"] = true;
      }
      copy[key]["points"].push_back(
          {{"time", point.time}, {"value", point.value / unitOfCopied(note, id.curve)}});
    }
  }
  return copy.dump();
}

EditedGroup withPointsPasted(const Note& note, std::string_view text, const PastePlace& place) {
  const nlohmann::json copy = parseDocument(text, kCopiedFormat, kCopiedVersion, "copy of points");
  std::map<CurveId, Curve> copied;
  Seconds first = kLongestSound;
  for (const CurveId id : place.partial
                              ? std::vector{levelCurveOf(*place.partial), phaseCurveOf(*place.partial)}
                              : curvesOf(note)) {
    if (const std::optional<Field> field = Field(copy, "").find(keyOfCopied(id))) {
      const Curve& curve = copied[id] = readCopied(*field);
      first = curve.empty() ? first : std::min(first, curve[0].time);
    }
  }
  const std::optional<Field> cycleField = Field(copy, "").find("cycle_points");
  const CyclePoints cycles = cycleField ? readCopiedCycles(*cycleField) : CyclePoints();
  first = cycles.empty() ? first : std::min(first, cycles[0].time);
  EditedGroup pasted = withCyclesPasted(note, cycles, place.start.value_or(first) - first);
  for (const auto& [id, curve] : copied) {
    EditedGroup edited = withStretchReplaced(
        pasted.note, id, placedCopy(curve, place.start.value_or(first) - first, note, id));
    if (id == CurveId::Frequency && !edited.points.empty()) {
      edited = withPastedPitchEased(edited);
    }
    pasted.note = std::move(edited.note);
    pasted.points.merge(edited.points);
  }
  validate(pasted.note);
  return pasted;
}

}  // namespace wavematch
