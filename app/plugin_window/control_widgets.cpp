#include "app/plugin_window/control_widgets.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/plugin_window/layout.h"
#include "app/plugin_window/widgets.h"
#include "app/plugin_window/wording.h"

namespace wavematch::plugin::gui {
namespace {

constexpr double kDragForWholeRange = 200;
constexpr double kFineShare = 0.1;
constexpr double kNotchShare = 0.02;
constexpr double kDetentShare = 0.008;  // A drag rests at 0 for some three pixels.
constexpr double kNearestMark = 0.05;   // Any nearer, and two dots would touch.
constexpr double kKnobRadius = 18.5;
constexpr double kKnobStart = 0.75 * kPi;
constexpr double kKnobSweep = 1.5 * kPi;
constexpr double kShareOfFirstChoice = 0.34;

void editOnce(Instance& instance, Control control, double value) {
  instance.beginEdit(control);
  instance.edit(control, value);
  instance.endEdit(control);
}

/// To the decimals that are shown, so that a value that reads as 0 is 0.
double roundedValueAt(const Parameter& parameter, double share) {
  const double steps = parameter.shownTimes * std::pow(10, parameter.decimals);
  return parameter.limited(std::round(parameter.valueAt(std::clamp(share, 0.0, 1.0)) * steps) / steps);
}

double valueAfterNotches(const Parameter& parameter, double value, double notches, bool isFine) {
  const double leastStep = std::copysign(std::pow(10, -parameter.decimals) / parameter.shownTimes, notches);
  const double moved = roundedValueAt(parameter, parameter.shareOf(value) + notches * kNotchShare);
  const bool takesLeastStep =
      isFine || parameter.scale == Scale::Steps || std::abs(moved - value) < std::abs(leastStep);
  const double next =
      takesLeastStep ? roundedValueAt(parameter, parameter.shareOf(value + leastStep)) : moved;
  return next * value < 0 ? 0 : next;
}

void addWheel(Widget& widget, Instance& instance, const Parameter& parameter) {
  widget.scroll = [&instance, &parameter](const Pointer& pointer, double notches) {
    editOnce(instance, parameter.control,
             valueAfterNotches(parameter, instance.value(parameter.control), notches, pointer.isFine));
  };
}

void addDragging(Widget& widget, Instance& instance, const Parameter& parameter) {
  struct Drag {
    Point last;
    double share = 0;
    bool resets = false;
  };
  const auto drag = std::make_shared<Drag>();
  widget.press = [&instance, &parameter, drag](const Pointer& pointer) {
    *drag = {pointer.at, parameter.shareOf(instance.value(parameter.control)), pointer.isSecondClick};
    instance.beginEdit(parameter.control);
    if (drag->resets) {
      instance.edit(parameter.control, 0);
    }
  };
  widget.drag = [&instance, &parameter, drag](const Pointer& pointer) {
    const double moved = drag->last.y - pointer.at.y + pointer.at.x - drag->last.x;
    if (drag->resets || moved == 0) {
      return;
    }
    drag->last = pointer.at;
    drag->share =
        std::clamp(drag->share + moved / kDragForWholeRange * (pointer.isFine ? kFineShare : 1), 0.0, 1.0);
    const bool rests = !pointer.isFine && std::abs(drag->share - parameter.shareOf(0)) < kDetentShare;
    const double value = rests ? 0 : roundedValueAt(parameter, drag->share);
    if (static_cast<float>(value) != static_cast<float>(instance.value(parameter.control))) {
      instance.edit(parameter.control, value);
    }
  };
  widget.release = [&instance, &parameter] { instance.endEdit(parameter.control); };
  addWheel(widget, instance, parameter);
}

struct KnobLook {
  std::string name;
  std::string text;
  double share = 0;
  double origin = 0;             ///< The share of 0, from which it fills.
  std::optional<double> mark{};  ///< The share of the file's own value, or of what is heard.
  Colour accent = colours::kOrange;
};

Point onKnob(Point centre, double share, double radius) {
  const double angle = kKnobStart + share * kKnobSweep;
  return {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
}

void drawKnob(Canvas& canvas, const Box& box, const KnobLook& look, Touch touch) {
  const Point centre{box.centre().x, box.bottom() - 39};
  const bool isSet = look.share != look.origin;
  const bool isTouched = touch != Touch::Away;
  const auto sweep = [&](double from, double to, Colour colour, double width) {
    canvas.arc(centre, kKnobRadius, kKnobStart + from * kKnobSweep, kKnobStart + to * kKnobSweep, colour,
               width);
  };
  canvas.caption(look.name, box.inset(2, 0).row(1, 15),
                 {{11}, isTouched ? colours::kWhite : colours::kSoftText, Align::Centre});
  sweep(0, 1, colours::kWell, 4);
  if (isSet) {
    sweep(look.origin, look.share, look.accent.faded(0.16), 6.5);
    sweep(look.origin, look.share, look.accent, 3);
  } else {
    canvas.disc(onKnob(centre, look.origin, kKnobRadius), 1.6, look.accent);
  }
  if (look.mark) {
    canvas.disc(onKnob(centre, *look.mark, kKnobRadius), 1.9, colours::kSoftText);
  }
  canvas.disc({centre.x, centre.y + 1.5}, 14.2, colours::kBlack.faded(0.28));
  canvas.disc(centre, 13.5, {isTouched ? 0x767B86U : 0x626670U}, {0x2B2D32});
  canvas.disc(centre, 12.5, {isTouched ? 0x585C66U : 0x4A4E57U}, {isTouched ? 0x41444CU : 0x373A41U});
  canvas.line({onKnob(centre, look.share, 4.5), onKnob(centre, look.share, 10.5)},
              colours::kWhite.faded(0.92), 2);
  canvas.caption(look.text, box.inset(2, 0).row(box.height - 19, 16),
                 {{11}, isSet ? colours::kText : colours::kFaintText, Align::Centre});
}

std::string helpOf(const Parameter& parameter, const std::optional<double>& inFile) {
  const std::string help = fmt::format("{}: {}.", parameter.name, parameter.help);
  return inFile ? fmt::format("{} In the file: {}.", help, shortText(parameter, *inFile)) : help;
}

Widget knob(Instance& instance, const Parameter& parameter, const KnobLook& look, const std::string& help) {
  const Box box = layout::boxOf(parameter.control);
  Widget widget{
      .id = std::string(parameter.symbol),
      .box = box,
      .look = fmt::format("{} {} {} {}", look.text, look.share, look.mark.value_or(-1), look.accent.rgb),
      .draw = [=](Canvas& canvas, Touch touch) { drawKnob(canvas, box, look, touch); },
      .help = help + "\nDrag or scroll, with Shift for fine steps. A double click resets it."};
  addDragging(widget, instance, parameter);
  return widget;
}

KnobLook lookOf(const Parameter& parameter, double value, const std::optional<double>& inFile) {
  KnobLook look{std::string(parameter.name), shortText(parameter, value), parameter.shareOf(value),
                parameter.shareOf(0)};
  if (inFile && value == 0) {
    look.text = "File: " + shortText(parameter, *inFile);
    if (const double share = parameter.shareOf(*inFile); std::abs(share - look.origin) > kNearestMark) {
      look.mark = share;
    }
  }
  return look;
}

Widget morphKnob(Instance& instance, const Parameter& parameter, bool hasSecondSound) {
  const double value = instance.value(parameter.control);
  KnobLook look = lookOf(parameter, value, std::nullopt);
  look.name.clear();  // Its card has it.
  look.accent = hasSecondSound ? colours::kBlue : colours::kFaintText;
  const double heard = instance.heardMorph();
  if (hasSecondSound && std::abs(heard - value) > kNotchShare / 2) {
    look.mark = parameter.shareOf(heard);
  }
  const std::string more =
      hasSecondSound ? fmt::format(" Controller 16 does so too. You hear {}.", parameter.textOf(heard))
                     : " Choose a second sound first.";
  return knob(instance, parameter, look, helpOf(parameter, std::nullopt) + more);
}

void addNameAndTrough(Widgets& widgets, const Parameter& parameter, const Box& box) {
  constexpr double kNameWidth = 52;
  widgets.push_back(label(box.column(-kNameWidth, kNameWidth - 2), std::string(parameter.name),
                          {{11}, colours::kSoftText}));
  widgets.push_back(
      {.id = fmt::format("{} trough", parameter.symbol),
       .box = box,
       .draw = [box](Canvas& canvas, Touch /*touch*/) { canvas.fill(box, colours::kWell, kButtonRadius); }});
}

void drawChoice(Canvas& canvas, const Box& box, const std::string& name, bool isChosen, bool isDefault,
                bool isInFile, Touch touch) {
  const Box face = box.inset(2, 2);
  Colour ink = touch == Touch::Away ? colours::kFaintText : colours::kText;
  if (isChosen) {
    canvas.fill(face, isDefault ? Colour{0x44474F} : colours::kOrange.faded(0.22), kButtonRadius - 2);
    ink = isDefault ? colours::kText : Colour{0xFFA869};
  } else if (isInFile) {
    canvas.fill({box.centre().x - 6, box.bottom() - 4.5, 12, 1.5}, colours::kSoftText, 1);
  }
  canvas.caption(name, face, {{11}, ink, Align::Centre});
}

void addChoices(Widgets& widgets, Instance& instance, const Parameter& parameter,
                const std::optional<double>& inFile) {
  const Box whole = layout::boxOf(parameter.control);
  addNameAndTrough(widgets, parameter, whole);
  const int count = static_cast<int>(parameter.high) + 1;
  const double first = whole.width * (inFile ? kShareOfFirstChoice : 1.0 / count);
  const double other = (whole.width - first) / (count - 1);
  const double value = instance.value(parameter.control);
  // A release time of the user's asks for a fade, whatever the file says.
  const bool isOverruled = parameter.control == Control::Ending && instance.value(Control::Release) > 0;
  const double implied = isOverruled ? 1 : inFile.value_or(-1);
  for (int choice = 0; choice < count; ++choice) {
    const Box box = choice == 0 ? whole.column(0, first) : whole.column(first + (choice - 1) * other, other);
    const std::string name = inFile && choice == 0 ? "As in file" : parameter.textOf(choice);
    const bool isChosen = value == choice;
    const bool isInFile = value == 0 && implied == choice;
    Widget& widget = widgets.emplace_back(Widget{
        .id = fmt::format("{} {}", parameter.symbol, choice),
        .box = box,
        .look = fmt::format("{} {}", isChosen, isInFile),
        .draw = [=](Canvas& canvas,
                    Touch touch) { drawChoice(canvas, box, name, isChosen, choice == 0, isInFile, touch); },
        .help = helpOf(parameter, inFile) + (isOverruled ? " But it is a fade while Release is set." : ""),
        .click = [&instance, &parameter, choice] { editOnce(instance, parameter.control, choice); }});
    addWheel(widget, instance, parameter);
  }
}

void addStepper(Widgets& widgets, Instance& instance, const Parameter& parameter) {
  constexpr double kArrowWidth = 22;
  const Box whole = layout::boxOf(parameter.control);
  addNameAndTrough(widgets, parameter, whole);
  const double value = instance.value(parameter.control);
  const std::string help = helpOf(parameter, std::nullopt);
  Widget number = label(whole.inset(kArrowWidth, 0), parameter.textOf(value),
                        {{11}, value == 0 ? colours::kText : Colour{0xFFA869}, Align::Centre});
  number.help = help;
  addDragging(number, instance, parameter);
  widgets.push_back(std::move(number));
  for (const int step : {-1, 1}) {
    const Box box = whole.column(step < 0 ? 0 : whole.width - kArrowWidth, kArrowWidth);
    const double next = parameter.limited(value + step);
    Widget& arrow = widgets.emplace_back(
        Widget{.id = fmt::format("{} {}", parameter.symbol, step),
               .box = box,
               .look = next == value ? "end" : "",
               .draw =
                   [=](Canvas& canvas, Touch touch) {
                     const Colour ink = touch == Touch::Away ? colours::kSoftText : colours::kWhite;
                     drawIcon(canvas, step < 0 ? Icon::Left : Icon::Right, box.centre(),
                              ink.faded(next == value ? 0.3 : 1));
                   },
               .help = help,
               .click = [&instance, &parameter, next] { editOnce(instance, parameter.control, next); }});
    addWheel(arrow, instance, parameter);
  }
}

}  // namespace

void addControls(Widgets& widgets, Instance& instance, const PlayingStyle& style, bool hasSecondSound) {
  for (const Parameter& parameter : allParameters()) {
    const Control control = parameter.control;
    const std::optional<double> inFile = valueInFile(control, style);
    if (control == Control::Silence) {
      widgets.push_back(button(layout::boxOf(control),
                               {std::string(parameter.name), Icon::Mute, helpOf(parameter, inFile)},
                               [&instance] { instance.silence(); }));
    } else if (control == Control::Morph) {
      widgets.push_back(morphKnob(instance, parameter, hasSecondSound));
    } else if (control == Control::Channel) {
      addStepper(widgets, instance, parameter);
    } else if (parameter.isList()) {
      addChoices(widgets, instance, parameter, inFile);
    } else {
      widgets.push_back(knob(instance, parameter, lookOf(parameter, instance.value(control), inFile),
                             helpOf(parameter, inFile)));
    }
  }
}

}  // namespace wavematch::plugin::gui
