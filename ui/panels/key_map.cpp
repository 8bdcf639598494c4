#include "ui/panels/key_map.h"

#include <QPainter>

#include "ui/widgets/controls.h"
#include "ui/widgets/instrument_text.h"
#include "ui/widgets/note_text.h"

namespace wavematch::ui {
namespace {

constexpr int kKeysBeside = 3;
constexpr int kFewestKeysShown = 25;
constexpr double kEdgeGrip = 4;  // Pixels.

}  // namespace

KeyMap::KeyMap(InstrumentDocument& document, const InstrumentSurvey& survey, NoteTrial& trial)
    : GesturePlot({64, 8, 10, 24}), document_(&document), survey_(&survey), trial_(&trial) {
  setAccessibleName(tr("Map of keys and velocities"));
  setFocusPolicy(Qt::StrongFocus);
  setMinimumHeight(10 * fontMetrics().height());
  connect(&document, &InstrumentDocument::opened, this, &KeyMap::showWhole);
  connect(&document, &InstrumentDocument::changed, this, &KeyMap::layOut);
  connect(&document, &InstrumentDocument::selectionChanged, this, [this] { redraw(Layer::Overlay); });
  connect(&survey, &InstrumentSurvey::changed, this, [this] { redraw(); });
  layOut();
}

void KeyMap::layOut() {
  constexpr int kMiddleKey = 60;
  endDrag(true);
  const std::vector<Placement> placements = placementsOf(document_->instrument());
  zones_ = zonesOf(placements);
  heights_.resize(placements.size());
  for (const Zone& zone : zones_) {
    for (std::size_t take = 0; take < zone.takes.size(); ++take) {
      const auto [low, high] = placements[zone.takes[take]].velocities;
      const double height = (high - low + 1.0) / zone.takes.size();
      heights_[zone.takes[take]] = {low - 0.5 + take * height, low - 0.5 + (take + 1.0) * height};
    }
  }
  const int lowest = zones_.empty() ? kMiddleKey : zones_.front().key;
  const int highest = zones_.empty() ? kMiddleKey : zones_.back().key;
  const int beside = std::max(kKeysBeside, (kFewestKeysShown - highest + lowest) / 2);
  keys_ = {std::max(0, lowest - beside) - 0.5, std::min(kHighestKey, highest + beside) + 0.5};
  redraw();
}

AxisStyle KeyMap::xStyle() const {
  AxisStyle style{.grid = false};
  const int room = fontMetrics().horizontalAdvance("G♯88");
  for (int key = 0; key <= kHighestKey; ++key) {
    if (key % 12 == 0 || map().xScale() > room || (!isBlackKey(key) && map().xScale() > 0.75 * room)) {
      style.ticks.push_back({1.0 * key, keyText(key)});
    }
  }
  return style;
}

AxisStyle KeyMap::yStyle() const {
  AxisStyle style{.grid = false};
  style.ticks.push_back({(96 + kHighestVelocity) / 2.0, tr("Velocity")});
  for (const int velocity : {1, 32, 64, 96, kHighestVelocity}) {
    style.ticks.push_back({1.0 * velocity, QString::number(velocity)});
  }
  return style;
}

QRectF KeyMap::rectOf(AxisRange keys, AxisRange velocities) const {
  return {map().pointOf(keys.low - 0.5, velocities.high), map().pointOf(keys.high + 0.5, velocities.low)};
}

QRectF KeyMap::rectOf(Placement placement) const {
  const auto& [key, velocities] = placement;
  return rectOf({1.0 * key, 1.0 * key}, {velocities.low - 0.5, velocities.high + 0.5});
}

QRectF KeyMap::cellOf(Index index) const {
  const double key = document_->instrument().notes[index].placement.key;
  return rectOf({key, key}, heights_[index]);
}

void KeyMap::paintNote(QPainter& painter, Index index) const {
  const Colours colour = colours();
  const QRectF cell = cellOf(index).adjusted(1, 1, -1, -1);
  const QString mark = markOf(survey_->unevennessOf(index));
  const QColor fill = mark.isEmpty() ? colour.recording : colour.synthetic;
  const NoteTraits* traits = survey_->traitsOf(document_->instrument().notes[index]);
  // A note that dies away is drawn so.
  QLinearGradient shade(cell.topLeft(), cell.topRight());
  shade.setStops({{0.5, fill}, {1, withAlpha(fill, traits != nullptr && !traits->outline.loop ? 0.25F : 1)}});
  painter.fillRect(cell, shade);
  QFont bold = font();
  bold.setBold(true);
  bold.setPixelSize(std::clamp(static_cast<int>(cell.width()), 8, fontMetrics().height()));
  painter.setFont(bold);
  painter.setPen(colour.background);
  painter.drawText(cell, Qt::AlignCenter | Qt::TextWrapAnywhere, mark);
}

void KeyMap::paintBackdrop(QPainter& painter) {
  const Colours colour = colours();
  for (int key = 0; key <= kHighestKey; ++key) {
    if (isBlackKey(key)) {
      painter.fillRect(rectOf({key}), withAlpha(colour.text, 0.05F));
    }
  }
  painter.setPen(withAlpha(colour.recording, 0.45F));
  painter.setBrush(withAlpha(colour.recording, 0.07F));
  for (const Zone& zone : zones_) {
    painter.drawRect(rectOf({1.0 * zone.lowKey, 1.0 * zone.highKey},
                            {zone.velocities.low - 0.5, zone.velocities.high + 0.5}));
  }
  for (Index i = 0; i < std::ssize(heights_); ++i) {
    paintNote(painter, i);
  }
}

void KeyMap::paintOverlay(QPainter& painter) {
  if (const std::optional<Index> selected = document_->selected()) {
    const QRectF cell = preview_ ? rectOf(*preview_) : cellOf(*selected);
    painter.setBrush(withAlpha(colours().selection, preview_ ? 0.5F : 0));
    painter.setPen(QPen(colours().selection, 3));
    painter.drawRect(cell.adjusted(2, 2, -2, -2));
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colours().text, 2, preview_ ? Qt::DashLine : Qt::SolidLine));
    painter.drawRect(cell);
  }
}

std::optional<Index> KeyMap::noteAt(const Pointer& pointer) const {
  std::optional<Index> found;
  for (Index i = 0; i < std::ssize(heights_); ++i) {
    found = cellOf(i).contains(pointer.position) ? i : found;
  }
  return found;
}

KeyMap::Grip KeyMap::gripAt(Index index, const Pointer& pointer) const {
  const QRectF layer = rectOf(document_->instrument().notes[index].placement);
  if (cellOf(index).height() < 4 * kEdgeGrip) {
    return Grip::Whole;
  }
  if (pointer.position.y() < layer.top() + kEdgeGrip) {
    return Grip::Top;
  }
  return pointer.position.y() > layer.bottom() - kEdgeGrip ? Grip::Bottom : Grip::Whole;
}

int KeyMap::keyAt(const Pointer& pointer) const {
  return static_cast<int>(
      std::lround(std::clamp<double>(map().valueAtX(pointer.position.x()), 0, kHighestKey)));
}

int KeyMap::velocityAt(const Pointer& pointer) const {
  return static_cast<int>(
      std::lround(std::clamp<double>(map().valueAtY(pointer.position.y()), 1, kHighestVelocity)));
}

std::optional<VelocityRange> KeyMap::layerAt(int velocity) const {
  std::optional<VelocityRange> best;
  for (const PlacedNote& placed : document_->instrument().notes) {
    const VelocityRange layer = placed.placement.velocities;
    if (layer.low <= velocity && velocity <= layer.high &&
        (!best || std::abs(layer.centre() - velocity) < std::abs(best->centre() - velocity))) {
      best = layer;
    }
  }
  return best;
}

Placement KeyMap::dragged(Placement start, Grip grip, const Pointer& pointer) const {
  const int velocity = velocityAt(pointer);
  const auto [low, high] = start.velocities;
  if (grip != Grip::Whole) {
    return {start.key, grip == Grip::Top ? VelocityRange{low, std::max(low, velocity)}
                                         : VelocityRange{std::min(high, velocity), high}};
  }
  if (velocity >= low && velocity <= high) {
    return {keyAt(pointer), start.velocities};
  }
  const int moved = std::clamp(velocity - (high - low) / 2, 1, kHighestVelocity - (high - low));
  return {keyAt(pointer), layerAt(velocity).value_or(VelocityRange{moved, moved + high - low})};
}

Hint KeyMap::hintAt(const Pointer& pointer) {
  const std::optional<Index> index = noteAt(pointer);
  if (!index) {
    return {tr("Click to hear %1 at velocity %2.").arg(keyText(keyAt(pointer))).arg(velocityAt(pointer))};
  }
  const QString name = QString::fromStdString(document_->instrument().notes[*index].name);
  if (gripAt(*index, pointer) != Grip::Whole) {
    return {tr("%1. Drag this edge to change its velocities.").arg(name), Qt::SizeVerCursor};
  }
  return {tr("%1. Click to hear it, drag to move it, double-click to edit it.").arg(name),
          Qt::PointingHandCursor};
}

Drag KeyMap::beginDrag(const Pointer& pointer, Qt::MouseButton button) {
  const std::optional<Index> index = noteAt(pointer);
  if (!index || button != Qt::LeftButton) {
    return {};
  }
  document_->select(index);
  const Placement start = document_->instrument().notes[*index].placement;
  const auto show = [this](std::optional<Placement> placement) {
    preview_ = placement;
    redraw(Layer::Overlay);
  };
  return {[=, this, grip = gripAt(*index, pointer)](const Pointer& moved) {
            const Placement placement = dragged(start, grip, moved);
            show(placement);
            emit hinted(placementText(placement));
          },
          [=, this] {
            const Placement placement = preview_.value_or(start);
            show({});
            document_->edit(tr("Move Note"), withNoteMoved(document_->instrument(), *index, placement));
            trial_->hearSelected();
          },
          [show] { show({}); }};
}

void KeyMap::click(const Pointer& pointer) {
  if (const std::optional<Index> index = noteAt(pointer)) {
    document_->select(index);
    trial_->hearSelected();
  } else {
    trial_->hear(keyAt(pointer), velocityAt(pointer));
  }
}

void KeyMap::doubleClick(const Pointer& pointer) {
  if (const std::optional<Index> index = noteAt(pointer)) {
    document_->select(index);
    emit editWanted();
  }
}

void KeyMap::selectBeside(int keys, int layers) {
  const Index from = document_->selected().value_or(zones_.front().takes.front());
  std::pair<double, double> least{std::numeric_limits<double>::infinity(), 0};
  Index nearest = from;
  for (Index i = 0; document_->selected() && i < std::ssize(heights_); ++i) {
    const QPointF way = cellOf(i).center() - cellOf(from).center();
    const double ahead = keys * way.x() - layers * way.y();
    const std::pair distance(std::abs(way.x()), std::abs(way.y()));
    if (ahead > 0 && distance < least) {
      least = distance;
      nearest = i;
    }
  }
  document_->select(nearest);
  trial_->hearSelected();
}

void KeyMap::moveSelected(int keys, int layers) {
  if (const std::optional<Index> index = document_->selected()) {
    auto [key, velocities] = document_->instrument().notes[*index].placement;
    if (layers != 0) {
      velocities = layerAt(layers > 0 ? velocities.high + 1 : velocities.low - 1).value_or(velocities);
    }
    document_->edit(
        tr("Move Note"),
        withNoteMoved(document_->instrument(), *index, {std::clamp(key + keys, 0, kHighestKey), velocities}),
        true);
  }
}

void KeyMap::keyPressEvent(QKeyEvent* event) {
  const auto pressed = [event](Qt::Key key) { return event->key() == key ? 1 : 0; };
  const int keys = pressed(Qt::Key_Right) - pressed(Qt::Key_Left);
  const int layers = pressed(Qt::Key_Up) - pressed(Qt::Key_Down);
  if (pressed(Qt::Key_Return) + pressed(Qt::Key_Enter) > 0) {
    emit editWanted();
  } else if (zones_.empty() || (keys == 0 && layers == 0)) {
    GesturePlot::keyPressEvent(event);
  } else if (event->modifiers().testFlag(Qt::ShiftModifier)) {
    moveSelected(keys, layers);
  } else {
    selectBeside(keys, layers);
  }
}

}  // namespace wavematch::ui
