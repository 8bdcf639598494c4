#include "app/plugin_window/canvas.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/units.h"

namespace wavematch::plugin::gui {
namespace {

constexpr double kCapitalHeight = 0.73;  // Of a font's size.
constexpr double kLineSpacing = 1.33;

double channelOf(Colour colour, unsigned shift) {
  return (colour.rgb >> shift & 0xFFU) / 255.0;
}

}  // namespace

Canvas::Canvas(Fonts& fonts, const Box& whole, double scale)
    : fonts_(&fonts),
      scale_(scale),
      image_(
          cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(std::lround(whole.width * scale)),
                                     static_cast<int>(std::lround(whole.height * scale))),
          cairo_surface_destroy),
      cairo_(cairo_create(image_.get()), cairo_destroy) {
  cairo_scale(cairo_.get(), scale, scale);
  cairo_set_line_cap(cairo_.get(), CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cairo_.get(), CAIRO_LINE_JOIN_ROUND);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_set_font_options(cairo_.get(), options);
  cairo_font_options_destroy(options);
}

double Canvas::hairline() const {
  return std::max(std::floor(scale_), 1.0) / scale_;
}

double Canvas::snapped(double place) const {
  return std::round(place * scale_) / scale_;
}

Box Canvas::snapped(const Box& box) const {
  const Point corner{snapped(box.x), snapped(box.y)};
  return {corner.x, corner.y, snapped(box.right()) - corner.x, snapped(box.bottom()) - corner.y};
}

void Canvas::pushClip(std::span<const Box> boxes, double radius) {
  cairo_save(cairo_.get());
  for (const Box& box : boxes) {
    trace(snapped(box), radius);
  }
  cairo_clip(cairo_.get());
}

void Canvas::trace(const Box& box, double radius) {
  cairo_t* cairo = cairo_.get();
  radius = std::min({radius, box.width / 2, box.height / 2});
  if (radius <= 0) {
    cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
    return;
  }
  cairo_new_sub_path(cairo);
  cairo_arc(cairo, box.right() - radius, box.y + radius, radius, -kPi / 2, 0);
  cairo_arc(cairo, box.right() - radius, box.bottom() - radius, radius, 0, kPi / 2);
  cairo_arc(cairo, box.x + radius, box.bottom() - radius, radius, kPi / 2, kPi);
  cairo_arc(cairo, box.x + radius, box.y + radius, radius, kPi, 1.5 * kPi);
  cairo_close_path(cairo);
}

void Canvas::use(Colour colour) {
  cairo_set_source_rgba(cairo_.get(), channelOf(colour, 16), channelOf(colour, 8), channelOf(colour, 0),
                        colour.alpha);
}

void Canvas::use(std::initializer_list<Colour> stops, double top, double bottom) {
  cairo_pattern_t* gradient = cairo_pattern_create_linear(0, top, 0, bottom);
  double place = 0;
  for (const Colour stop : stops) {
    cairo_pattern_add_color_stop_rgba(gradient, place, channelOf(stop, 16), channelOf(stop, 8),
                                      channelOf(stop, 0), stop.alpha);
    place += 1 / static_cast<double>(stops.size() - 1);
  }
  cairo_set_source(cairo_.get(), gradient);
  cairo_pattern_destroy(gradient);
}

void Canvas::fill(const Box& box, Colour colour, double radius) {
  use(colour);
  trace(snapped(box), radius);
  cairo_fill(cairo_.get());
}

void Canvas::shade(const Box& box, Colour top, Colour bottom, double radius) {
  use({top, bottom}, box.y, box.bottom());
  trace(snapped(box), radius);
  cairo_fill(cairo_.get());
}

void Canvas::outline(const Box& box, Colour colour, double radius) {
  use(colour);
  trace(snapped(box).inset(hairline() / 2, hairline() / 2), radius - hairline() / 2);
  cairo_set_line_width(cairo_.get(), hairline());
  cairo_stroke(cairo_.get());
}

void Canvas::disc(Point centre, double radius, Colour top, Colour bottom) {
  use({top, bottom}, centre.y - radius, centre.y + radius);
  cairo_arc(cairo_.get(), centre.x, centre.y, radius, 0, kTwoPi);
  cairo_fill(cairo_.get());
}

void Canvas::arc(Point centre, double radius, double from, double to, Colour colour, double width) {
  use(colour);
  cairo_arc(cairo_.get(), centre.x, centre.y, radius, std::min(from, to), std::max(from, to));
  cairo_set_line_width(cairo_.get(), width);
  cairo_stroke(cairo_.get());
}

void Canvas::line(std::span<const Point> points, Colour colour, double width) {
  use(colour);
  for (const Point point : points) {
    cairo_line_to(cairo_.get(), point.x, point.y);
  }
  cairo_set_line_width(cairo_.get(), width);
  cairo_stroke(cairo_.get());
}

void Canvas::polygon(std::span<const Point> points, const Box& box, Colour middle, Colour edge) {
  use({edge, middle, edge}, box.y, box.bottom());
  for (const Point point : points) {
    cairo_line_to(cairo_.get(), point.x, point.y);
  }
  cairo_fill(cairo_.get());
}

void Canvas::text(std::u32string letters, const Box& box, const TextStyle& style) {
  letters = fonts_->elided(std::move(letters), style.font, box.width, style.elision);
  const double spare = box.width - fonts_->widthOf(letters, style.font);
  const double left = box.x + spare * static_cast<int>(style.align) / 2;
  use(style.colour);
  fonts_->draw(cairo_.get(), letters, style.font,
               {snapped(left), snapped(box.centre().y + style.font.size * kCapitalHeight / 2)});
}

void Canvas::caption(std::string_view words, const Box& box, TextStyle style) {
  if (const double width = fonts_->widthOf(words, style.font); width > box.width) {
    style.font.size *= box.width / width;
  }
  text(words, box, style);
}

void Canvas::paragraph(std::string_view bytes, const Box& box, const TextStyle& style) {
  const double spacing = std::round(style.font.size * kLineSpacing);
  std::vector<std::u32string> lines = fonts_->wrapped(lettersOf(bytes), style.font, box.width);
  const auto most = std::max<std::size_t>(static_cast<std::size_t>(box.height / spacing), 1);
  if (lines.size() > most) {
    lines[most - 1] += U' ' + lines[most] + U'…';
    lines.resize(most);
  }
  double down = (box.height - spacing * static_cast<double>(lines.size())) / 2;
  for (std::u32string& letters : lines) {
    text(std::move(letters), box.row(down, spacing), style);
    down += spacing;
  }
}

}  // namespace wavematch::plugin::gui
