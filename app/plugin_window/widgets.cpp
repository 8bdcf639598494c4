#include "app/plugin_window/widgets.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/plugin_window/layout.h"

namespace wavematch::plugin::gui {
namespace {

constexpr double kRowsPerNotch = 3;
constexpr double kShortestThumb = 28;

std::string idAt(std::string_view kind, const Box& box) {
  return fmt::format("{} {} {}", kind, box.x, box.y);
}

void drawButtonFace(Canvas& canvas, const Box& box, const Button& what, Touch touch) {
  if (!what.isEnabled) {
    canvas.outline(box, colours::kWhite.faded(0.08), kButtonRadius);
    return;
  }
  if (what.isPrimary) {
    canvas.shade(box, {0xFF9A55}, {0xF77F30}, kButtonRadius);
  } else {
    canvas.shade(box, {0x3F424A}, {0x373A41}, kButtonRadius);
    canvas.outline(box, colours::kWhite.faded(0.06), kButtonRadius);
  }
  if (touch != Touch::Away) {
    canvas.fill(box, touch == Touch::Press ? colours::kBlack.faded(0.18) : colours::kWhite.faded(0.1),
                kButtonRadius);
  }
}

void drawButton(Canvas& canvas, const Box& box, const Button& what, Touch touch) {
  drawButtonFace(canvas, box, what, touch);
  Colour ink = what.isPrimary ? Colour{0x221104} : colours::kText;
  if (!what.isEnabled) {
    ink = colours::kFaintText.faded(0.6);
  }
  if (what.label.empty()) {
    drawIcon(canvas, what.icon, box.centre(), ink);
    return;
  }
  const double iconRoom = what.icon == Icon::Blank ? 0 : 19;
  const double room = box.width - iconRoom - 10;
  Font font{12, what.isPrimary ? Weight::Bold : Weight::Regular};
  // Another font than ours may be wider.
  font.size *= std::min(room / canvas.fonts().widthOf(what.label, font), 1.0);
  const double width = canvas.fonts().widthOf(what.label, font);
  const Box content = box.inset((box.width - width - iconRoom) / 2, 0);
  drawIcon(canvas, what.icon, {content.x + 6, box.centre().y}, ink);
  canvas.text(what.label, content.trimmed(iconRoom, 0), {font, ink});
}

}  // namespace

Widget button(const Box& box, const Button& what, std::function<void()> click) {
  return {.id = idAt("button " + what.label, box),
          .box = box,
          .look = fmt::format("{} {}", what.isEnabled, what.isPrimary),
          .draw = [=](Canvas& canvas, Touch touch) { drawButton(canvas, box, what, touch); },
          .help = what.help,
          .click = what.isEnabled ? std::move(click) : nullptr};
}

Widget label(const Box& box, const std::string& text, const TextStyle& style) {
  return {.id = idAt("label", box),
          .box = box,
          .look = fmt::format("{} {}", style.colour.rgb, text),
          .draw = [=](Canvas& canvas, Touch /*touch*/) { canvas.text(text, box, style); }};
}

Widget paragraph(const Box& box, const std::string& text, const TextStyle& style) {
  return {.id = idAt("paragraph", box),
          .box = box,
          .look = fmt::format("{} {}", style.colour.rgb, text),
          .draw = [=](Canvas& canvas, Touch /*touch*/) { canvas.paragraph(text, box, style); }};
}

Widget heading(const Box& box, const std::string& name, const std::string& line, double size) {
  return {.id = idAt("heading", box),
          .box = box,
          .look = name + '\n' + line,
          .draw = [=](Canvas& canvas, Touch /*touch*/) {
            canvas.text(name, box.row(0, box.height - 16),
                        {.font = {size, Weight::Bold}, .elision = Elision::Middle});
            canvas.text(line, box.row(box.height - 17, 16), {{11}, colours::kFaintText});
          }};
}

Widget backdrop() {
  return {.id = "backdrop", .box = layout::kWindow, .draw = [](Canvas& canvas, Touch /*touch*/) {
            canvas.fill(layout::kWindow, colours::kWindow);
            canvas.shade(layout::kWindow.row(0, 60), {0x2B2D32}, colours::kWindow);
            drawLogo(canvas, layout::kLogo);
          }};
}

Widget card(const Box& box, const std::string& title) {
  return {.id = idAt("card", box), .box = box, .look = title, .draw = [=](Canvas& canvas, Touch /*touch*/) {
            canvas.fill(box, colours::kCard, kCardRadius);
            canvas.outline(box, colours::kWhite.faded(0.04), kCardRadius);
            canvas.text(title, box.inset(12, 0).row(6, 14), {{9, Weight::Bold, 1.1}, colours::kFaintText});
          }};
}

Widget well(const Box& box) {
  return {.id = idAt("well", box), .box = box, .draw = [=](Canvas& canvas, Touch /*touch*/) {
            canvas.fill(box, colours::kWell, kCardRadius);
          }};
}

Widget statusLine(const Box& box, const std::string& text) {
  const std::size_t end = text.find('\n');
  Widget widget = paragraph(box, text, {{11}, colours::kSoftText});

  if (end != std::string::npos) {
    widget.draw = [=](Canvas& canvas, Touch /*touch*/) {
      canvas.text(text.substr(0, end), box.row(1, 15), {{11}, colours::kSoftText});
      canvas.text(text.substr(end + 1), box.row(16, 15), {{10}, colours::kFaintText});
    };
  }
  return widget;
}

void Scrolling::moveTo(double row) {
  first = static_cast<int>(std::lround(std::clamp<double>(row, 0, std::max(count - shown, 0))));
}

void addScrolling(Widgets& widgets, const Box& list, Scrolling& scrolling) {
  const int hidden = scrolling.count - scrolling.shown;
  if (hidden <= 0) {
    return;
  }
  widgets.push_back(
      {.id = "wheel", .box = list, .scroll = [&scrolling](const Pointer& /*pointer*/, double notchesUp) {
         scrolling.moveTo(scrolling.first - notchesUp * kRowsPerNotch);
       }});
  const Box bar = layout::scrollBarOf(list);
  const double length = std::max(bar.height * scrolling.shown / scrolling.count, kShortestThumb);
  const double travel = bar.height - length;
  const Box thumb = bar.row(travel * scrolling.first / hidden, length);
  const auto grip = std::make_shared<double>();
  const auto follow = [=, &scrolling](const Pointer& pointer) {
    scrolling.moveTo((pointer.at.y - *grip - bar.y) / travel * hidden);
  };
  widgets.push_back({.id = "scroll bar",
                     .box = bar,
                     .look = fmt::format("{} {}", thumb.y, length),
                     .draw =
                         [=](Canvas& canvas, Touch touch) {
                           canvas.fill(bar.inset(5, 0), colours::kWhite.faded(0.05), 3);
                           canvas.fill(thumb.inset(5, 0),
                                       colours::kWhite.faded(touch == Touch::Away ? 0.28 : 0.5), 3);
                         },
                     .press =
                         [=](const Pointer& pointer) {
                           *grip = thumb.contains(pointer.at) ? pointer.at.y - thumb.y : length / 2;
                           follow(pointer);
                         },
                     .drag = follow});
}

}  // namespace wavematch::plugin::gui
