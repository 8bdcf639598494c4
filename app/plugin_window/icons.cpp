#include "app/plugin_window/icons.h"

#include <cmath>

#include "core/dsp/units.h"

namespace wavematch::plugin::gui {
namespace {

using Strokes = std::vector<std::vector<Point>>;

Strokes strokesOf(Icon icon) {
  switch (icon) {
    case Icon::Folder:
      return {{{-6, -5}, {-2, -5}, {-0.5, -3}, {6, -3}, {6, 5}, {-6, 5}, {-6, -5}}};
    case Icon::Wave:
      return {
          {{-6, -1}, {-6, 1}}, {{-3, -5}, {-3, 5}}, {{0, -3}, {0, 3}}, {{3, -4}, {3, 4}}, {{6, -1}, {6, 1}}};
    case Icon::Keys:
      return {{{-6, -5}, {6, -5}, {6, 5}, {-6, 5}, {-6, -5}}, {{-2, -5}, {-2, 1}}, {{2, -5}, {2, 1}}};
    case Icon::Reload:
      return {{{5.2, -5.5}, {5.2, -2}, {1.7, -2}}};
    case Icon::Pencil:
      return {{{-5.5, 5.5}, {-4.8, 2.2}, {2.8, -5.4}, {5.4, -2.8}, {-2.2, 4.8}, {-5.5, 5.5}},
              {{1, -3.6}, {3.6, -1}}};
    case Icon::Cross:
      return {{{-4, -4}, {4, 4}}, {{-4, 4}, {4, -4}}};
    case Icon::Mute:
      return {{{-6, -2}, {-4, -2}, {-1, -5}, {-1, 5}, {-4, 2}, {-6, 2}, {-6, -2}},
              {{2, -2}, {6, 2}},
              {{2, 2}, {6, -2}}};
    case Icon::Up:
      return {{{-4.5, -0.5}, {0, -5}, {4.5, -0.5}}, {{0, -5}, {0, 5}}};
    case Icon::Left:
      return {{{1.5, -3.5}, {-2, 0}, {1.5, 3.5}}};
    case Icon::Right:
      return {{{-1.5, -3.5}, {2, 0}, {-1.5, 3.5}}};
    case Icon::Home:
      return {{{-5, 5}, {-5, -1.5}, {0, -6}, {5, -1.5}, {5, 5}, {-5, 5}}, {{0, 5}, {0, 2}}};
    case Icon::Drive:
      return {{{-6, 0}, {-4, -5}, {4, -5}, {6, 0}, {6, 5}, {-6, 5}, {-6, 0}, {6, 0}},
              {{2.5, 2.5}, {3.5, 2.5}}};
    case Icon::Warning:
      return {{{0, -7}, {8, 7}, {-8, 7}, {0, -7}}, {{0, -2}, {0, 1.5}}, {{0, 4.2}, {0, 4.4}}};
    case Icon::Information:
      return {{{0, -3.2}, {0, -3}}, {{0, -0.2}, {0, 3.2}}};
    case Icon::Blank:
      break;
  }
  return {};
}

/// Cubic Béziers that are joined end to end, from the 128 units of resources/wavematch.svg into the box.
std::vector<Point> logoCurve(const std::vector<Point>& controls, const Box& box) {
  constexpr int kSteps = 12;
  std::vector<Point> points;
  for (std::size_t first = 0; first + 3 < controls.size(); first += 3) {
    for (int step = 0; step <= kSteps; ++step) {
      const double t = static_cast<double>(step) / kSteps;
      const std::array weights{square(1 - t) * (1 - t), 3 * square(1 - t) * t, 3 * (1 - t) * t * t,
                               t * t * t};
      Point& point = points.emplace_back(Point{box.x, box.y});
      for (std::size_t i = 0; i < weights.size(); ++i) {
        point.x += weights.at(i) * controls[first + i].x * box.width / 128;
        point.y += weights.at(i) * controls[first + i].y * box.height / 128;
      }
    }
  }
  return points;
}

}  // namespace

void drawIcon(Canvas& canvas, Icon icon, Point centre, Colour colour) {
  const double pixels = std::round(1.3 * canvas.scale());
  const double width = pixels / canvas.scale();
  // Upright strokes then cover whole pixels.
  const auto sharp = [&](double place) {
    return (std::round(place * canvas.scale() - pixels / 2) + pixels / 2) / canvas.scale();
  };
  centre = {sharp(centre.x), sharp(centre.y)};
  for (std::vector<Point>& stroke : strokesOf(icon)) {
    for (Point& point : stroke) {
      point = {centre.x + point.x, centre.y + point.y};
    }
    canvas.line(stroke, colour, width);
  }
  if (icon == Icon::Reload) {
    canvas.arc(centre, 5.2, 0.15 * kPi, 1.86 * kPi, colour, width);
  } else if (icon == Icon::Information) {
    canvas.arc(centre, 6.5, 0, 2 * kPi, colour, width);
  }
}

void drawLogo(Canvas& canvas, const Box& box) {
  const double width = box.width / 15;
  canvas.fill(box, {0x151B23}, box.width / 4.5);
  canvas.outline(box, colours::kWhite.faded(0.1), box.width / 4.5);
  canvas.line(logoCurve({{18, 64},
                         {28, 14},
                         {42, 14},
                         {52, 64},
                         {62, 114},
                         {76, 104},
                         {84, 64},
                         {92, 24},
                         {102, 44},
                         {110, 64}},
                        box),
              colours::kBlue, width);
  canvas.line(logoCurve({{24, 70},
                         {34, 22},
                         {48, 22},
                         {58, 68},
                         {68, 114},
                         {80, 98},
                         {88, 68},
                         {96, 38},
                         {104, 54},
                         {110, 72}},
                        box),
              colours::kOrange, width);
  canvas.fill({box.x + box.width / 4, box.y + box.height * 0.19, box.width / 7, box.height / 7}, {0xFFD21F},
              1);
}

}  // namespace wavematch::plugin::gui
