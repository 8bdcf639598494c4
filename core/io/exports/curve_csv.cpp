#include "core/io/exports/curve_csv.h"

#include <fmt/format.h>

namespace wavematch {

std::string csvOf(std::span<const Point> points, Seconds start) {
  std::string text = "time,value\n";
  for (const Point& point : points) {
    fmt::format_to(std::back_inserter(text), "{:.7f},{:.8g}\n", start + point.time, point.value);
  }
  return text;
}

std::string csvOf(const Curve& curve, Seconds duration, Seconds step, Seconds start) {
  std::vector<Point> points;
  for (Index i = 0; i * step <= duration; ++i) {
    points.push_back({i * step, curve.valueAt(i * step)});
  }
  return csvOf(points, start);
}

}  // namespace wavematch
