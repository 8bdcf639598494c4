#pragma once

#include <cairo.h>

#include <initializer_list>
#include <memory>
#include <span>

#include "app/plugin_window/colours.h"
#include "app/plugin_window/fonts.h"

namespace wavematch::plugin::gui {

enum class Align : std::uint8_t { Left, Centre, Right };

struct TextStyle {
  Font font{};
  Colour colour = colours::kText;
  Align align = Align::Left;
  Elision elision = Elision::End;
};

/// The window's picture, in memory. The edges of boxes fall on whole pixels at any scale.
class Canvas {
 public:
  Canvas(Fonts& fonts, const Box& whole, double scale);

  cairo_surface_t* image() const { return image_.get(); }
  double scale() const { return scale_; }
  Fonts& fonts() const { return *fonts_; }
  /// The width of the thinnest sharp line.
  double hairline() const;

  /// Calls `draw`, which then changes nothing outside the boxes.
  template <typename Draw>
  void within(std::span<const Box> boxes, double radius, Draw draw) {
    pushClip(boxes, radius);
    draw();
    cairo_restore(cairo_.get());
  }

  void fill(const Box& box, Colour colour, double radius = 0);
  void shade(const Box& box, Colour top, Colour bottom, double radius = 0);
  /// A hairline just inside the box.
  void outline(const Box& box, Colour colour, double radius);
  void disc(Point centre, double radius, Colour top, Colour bottom);
  void disc(Point centre, double radius, Colour colour) { disc(centre, radius, colour, colour); }
  /// In radians, clockwise from the right.
  void arc(Point centre, double radius, double from, double to, Colour colour, double width);
  void line(std::span<const Point> points, Colour colour, double width);
  void line(std::initializer_list<Point> points, Colour colour, double width) {
    line(std::span(points.begin(), points.size()), colour, width);
  }
  /// Its colour goes from `middle`, half way down the box, to `edge` at its top and bottom.
  void polygon(std::span<const Point> points, const Box& box, Colour middle, Colour edge);

  /// One line, elided to fit.
  void text(std::u32string letters, const Box& box, const TextStyle& style);
  void text(std::string_view bytes, const Box& box, const TextStyle& style) {
    text(lettersOf(bytes), box, style);
  }
  /// One line of our own words, smaller if need be, since another font than ours may be wider.
  void caption(std::string_view words, const Box& box, TextStyle style);
  /// As many lines as fit, of which the last is elided.
  void paragraph(std::string_view bytes, const Box& box, const TextStyle& style);

 private:
  double snapped(double place) const;
  Box snapped(const Box& box) const;
  void pushClip(std::span<const Box> boxes, double radius);
  void trace(const Box& box, double radius);
  void use(Colour colour);
  void use(std::initializer_list<Colour> stops, double top, double bottom);

  Fonts* fonts_;
  double scale_;
  std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> image_;
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> cairo_;
};

}  // namespace wavematch::plugin::gui
