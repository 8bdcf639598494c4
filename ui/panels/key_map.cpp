#include "ui/panels/key_map.h"

#include <QPainter>

#include "ui/widgets/controls.h"
#include "ui/widgets/instrument_text.h"
#include "ui/widgets/note_text.h"

namespace wavematch::ui {
namespace {

constexpr int kKeysBeside = 5;
constexpr int kFewestKeysShown = 37;
// In pixels.
constexpr double kEdgeGrip = 4;
constexpr double kSmallestDot = 1.5;
constexpr double kLargestDot = 6;
constexpr double kGripAroundDot = 2;

/// Lines between all the keys of a chromatic set would be mere stripes, so that has one for each octave.
bool hasLineOnLeft(const Zone& zone) {
  return zone.lowKey < zone.highKey || zone.key % 12 == 0;
}

bool addsToSelection(Qt::KeyboardModifiers modifiers) {
  return modifiers.testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier);
}

}  // namespace

KeyMap::KeyMap(InstrumentDocument& document, const InstrumentSurvey& survey, NoteTrial& trial)
    : GesturePlot({64, 8, 10, 1}), document_(&document), survey_(&survey), trial_(&trial) {
  setAccessibleName(tr("Map of keys and velocities"));
  setFocusPolicy(Qt::StrongFocus);
  setMinimumHeight(10 * fontMetrics().height());
  connect(&document, &InstrumentDocument::opened, this, &KeyMap::showWhole);
  connect(&document, &InstrumentDocument::changed, this, &KeyMap::layOut);
  connect(&document, &InstrumentDocument::selectionChanged, this, [this] { redraw(Layer::Live); });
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
  const int first = std::max(0, lowest - beside);
  const int last = std::min(kHighestKey, highest + beside);
  // A keyboard ends on white keys.
  keys_ = {first - (isBlackKey(first) ? 1.5 : 0.5), last + (isBlackKey(last) ? 1.5 : 0.5)};
  redraw();
}

AxisStyle KeyMap::yStyle() const {
  AxisStyle style{.grid = false};
  style.ticks.push_back({(96 + kHighestVelocity) / 2.0, tr("Velocity")});
  for (const int velocity : {32, 64, 96, kHighestVelocity}) {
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

QRectF KeyMap::tileOf(const Zone& zone, std::optional<Index> take) const {
  const double height =
      (zone.velocities.high - zone.velocities.low + 1.0) / (take ? std::ssize(zone.takes) : 1);
  const double bottom = zone.velocities.low - 0.5 + take.value_or(0) * height;
  const QRectF tile = rectOf({1.0 * zone.lowKey, 1.0 * zone.highKey}, {bottom, bottom + height});
  // At whole pixels, neighbours meet without a seam.
  return {QPointF(tile.topLeft().toPoint()), QPointF(tile.bottomRight().toPoint())};
}

double KeyMap::dotRadiusOf(Index index) const {
  const QRectF cell = cellOf(index);
  return std::clamp(0.32 * std::min(cell.width(), cell.height()), kSmallestDot, kLargestDot);
}

QString KeyMap::markOfNote(Index index) const {
  return markOf(document_->instrument().notes[index], survey_->unevennessOf(index));
}

bool KeyMap::diesAway(Index index) const {
  const NoteTraits* traits = survey_->traitsOf(document_->instrument().notes[index]);
  return traits != nullptr && !traits->outline.isHeld();
}

void KeyMap::paintDot(QPainter& painter, Index index) const {
  const Colours colour = colours();
  const double radius = dotRadiusOf(index);
  painter.setPen(QPen(colour.recording, std::max(1.0, radius / 3)));
  painter.setBrush(diesAway(index) ? colour.background : colour.recording);
  painter.drawEllipse(cellOf(index).center(), radius, radius);
}

void KeyMap::paintMark(QPainter& painter, Index index) const {
  const QString mark = markOfNote(index);
  if (mark.isEmpty()) {
    return;
  }
  const double height = painter.fontMetrics().height() + 1;
  QRectF badge(0, 0, std::max(height, painter.fontMetrics().horizontalAdvance(mark) + 6.0), height);
  badge.moveCenter(cellOf(index).center());
  const Colours colour = colours();
  const bool ring = diesAway(index);
  painter.setPen(ring ? QPen(colour.synthetic, 2) : QPen(colour.background));
  painter.setBrush(ring ? colour.background : colour.synthetic);
  painter.drawRoundedRect(badge, height / 2, height / 2);
  painter.setPen(ring ? colour.synthetic : colour.background);
  painter.drawText(badge, Qt::AlignCenter, mark);
}

void KeyMap::paintBackdrop(QPainter& painter) {
  const Colours colour = colours();
  for (const Zone& zone : zones_) {
    // A louder dynamic has a deeper shade.
    const auto depth = static_cast<float>(std::lerp(0.08, 0.36, zone.velocity / kHighestVelocity));
    const QRectF tile = tileOf(zone);
    painter.fillRect(tile.adjusted(0, 2, 0, 0),
                     withAlpha(colour.recording, zone.borrowed ? depth / 2 : depth));
    if (hasLineOnLeft(zone)) {
      painter.fillRect(QRectF(tile.left(), tile.top(), 2, tile.height()), colour.background);
    }
  }
  emit laidOut();
}

void KeyMap::paintLive(QPainter& painter) {
  const NoteIndices& selection = box_ ? boxed_ : document_->selection();
  const Colours colour = colours();
  for (const Zone& zone : zones_) {
    for (Index take = 0; take < std::ssize(zone.takes); ++take) {
      if (selection.contains(zone.takes[take])) {
        const double gap = take + 1 == std::ssize(zone.takes) ? 2 : 0;
        const QRectF tile = tileOf(zone, take).adjusted(hasLineOnLeft(zone) ? 2 : 0, gap, 0, 0);
        painter.fillRect(tile, withAlpha(colour.selection, zone.borrowed || colour.dark ? 0.35F : 0.6F));
      }
    }
  }
  painter.setRenderHint(QPainter::Antialiasing);
  for (Index i = 0; i < std::ssize(heights_); ++i) {
    paintDot(painter, i);
  }
  QFont bold = font();
  bold.setBold(true);
  painter.setFont(bold);
  for (Index i = 0; i < std::ssize(heights_); ++i) {
    paintMark(painter, i);
  }
}

void KeyMap::paintOverlay(QPainter& painter) {
  painter.setBrush(Qt::NoBrush);
  painter.setPen(QPen(colours().text, 1, Qt::DashLine));
  if (box_) {
    painter.drawRect(*box_);
  } else if (preview_) {
    painter.setBrush(withAlpha(colours().selection, 0.5F));
    for (const Index i : document_->selection()) {
      painter.drawRect(rectOf(preview_->notes[i].placement));
    }
  } else if (const std::optional<Index> selected = document_->selected()) {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colours().text, 1.5));
    painter.drawRoundedRect(cellOf(*selected).adjusted(0, 2, 0, -1), 3, 3);
  }
}

std::optional<Index> KeyMap::noteAt(const Pointer& pointer) const {
  std::optional<Index> found;
  if (!map().area.contains(pointer.position)) {
    return found;
  }
  for (const Zone& zone : zones_) {
    for (Index take = 0; take < std::ssize(zone.takes); ++take) {
      found = tileOf(zone, take).contains(pointer.position) ? zone.takes[take] : found;
    }
  }
  // Cells can overlap, and a dot must stay within reach.
  double least = std::numeric_limits<double>::infinity();
  for (Index i = 0; i < std::ssize(heights_); ++i) {
    const QRectF cell = cellOf(i);
    if (const double distance = std::abs(cell.center().y() - pointer.position.y());
        cell.contains(pointer.position) && distance < least) {
      least = distance;
      found = i;
    }
  }
  return found;
}

NoteIndices KeyMap::notesIn(const QRectF& box) const {
  NoteIndices notes = indicesOf(document_->instrument());
  std::erase_if(notes, [&](Index i) {
    return !rectOf(document_->instrument().notes[i].placement).intersects(box.adjusted(0, 0, 0.1, 0.1));
  });
  return notes;
}

KeyMap::Grip KeyMap::gripAt(Index index, const Pointer& pointer) const {
  const QRectF cell = cellOf(index);
  if (pointer.modifiers.testFlag(Qt::ControlModifier) || !cell.contains(pointer.position)) {
    return Grip::None;
  }
  const double y = pointer.position.y();
  if (std::abs(y - cell.center().y()) <= dotRadiusOf(index) + kGripAroundDot) {
    return Grip::Whole;
  }
  const QRectF layer = rectOf(document_->instrument().notes[index].placement);
  if (y < layer.top() + kEdgeGrip) {
    return Grip::Top;
  }
  if (y > layer.bottom() - kEdgeGrip) {
    return Grip::Bottom;
  }
  return index == document_->selected() ? Grip::Whole : Grip::None;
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
  if ((velocity >= low && velocity <= high) ||
      !shareOneDynamic(document_->instrument(), document_->selection())) {
    return {keyAt(pointer), start.velocities};
  }
  const int moved = std::clamp(velocity - (high - low) / 2, 1, kHighestVelocity - (high - low));
  return {keyAt(pointer), layerAt(velocity).value_or(VelocityRange{moved, moved + high - low})};
}

Hint KeyMap::hintAt(const Pointer& pointer) {
  const std::optional<Index> index = noteAt(pointer);
  if (!index) {
    return {tr("Drag a box to select notes.")};
  }
  const PlacedNote& placed = document_->instrument().notes[*index];
  const QString name = QString::fromStdString(placed.name);
  const Grip grip = gripAt(*index, pointer);
  if (grip == Grip::Top || grip == Grip::Bottom) {
    return {tr("%1. Drag this edge to change its velocities.").arg(name), Qt::SizeVerCursor};
  }
  if (grip == Grip::None) {
    return {tr("%1. Click to hear %2 at velocity %3. Ctrl+click or drag a box to select more notes.")
                .arg(name, keyText(keyAt(pointer)), QString::number(velocityAt(pointer)))};
  }
  const QString remark = remarkOn(placed, survey_->unevennessOf(*index));
  return {
      tr("%1 on %2. %3")
          .arg(name, keyText(placed.placement.key),
               remark.isEmpty() ? tr("Click to hear it, drag to move it, double-click to edit it.") : remark),
      Qt::PointingHandCursor};
}

Drag KeyMap::beginDrag(const Pointer& pointer, Qt::MouseButton button) {
  if (button != Qt::LeftButton) {
    return {};
  }
  const std::optional<Index> index = noteAt(pointer);
  const Grip grip = index ? gripAt(*index, pointer) : Grip::None;
  return index && grip != Grip::None ? noteDrag(*index, grip) : boxDrag(pointer);
}

Drag KeyMap::boxDrag(const Pointer& pointer) {
  const auto end = [this] {
    box_.reset();
    redraw(Layer::Live);
  };
  return {[=, this](const Pointer& moved) {
            const QRectF box = QRectF(pointer.position, moved.position).normalized();
            box_ = box;
            boxed_ = notesIn(box);
            if (addsToSelection(pointer.modifiers)) {
              boxed_.insert(document_->selection().begin(), document_->selection().end());
            }
            redraw(Layer::Live);
          },
          [=, this] {
            end();
            document_->selectSeveral(boxed_, document_->selected());
          },
          end};
}

Drag KeyMap::noteDrag(Index index, Grip grip) {
  document_->focusOn(index);
  const Placement start = document_->instrument().notes[index].placement;
  const auto show = [this](std::optional<Instrument> moved) {
    preview_ = std::move(moved);
    redraw(Layer::Overlay);
  };
  return {[=, this](const Pointer& moved) {
            const Placement placement = dragged(start, grip, moved);
            show(withNotesMoved(document_->instrument(), document_->selection(), start, placement));
            emit hinted(placementText(placement));
          },
          [=, this] {
            const Instrument moved = preview_.value_or(document_->instrument());
            show({});
            document_->edit(document_->stepName(tr("Move Note"), tr("Move Notes")), moved);
            trial_->hearSelected();
          },
          [show] { show({}); }};
}

void KeyMap::click(const Pointer& pointer) {
  const std::optional<Index> index = noteAt(pointer);
  const std::optional<Index> last = document_->selected();
  if (!index) {
    document_->select({});
    return;
  }
  NoteIndices selection = addsToSelection(pointer.modifiers) ? document_->selection() : NoteIndices();
  if (pointer.modifiers.testFlag(Qt::ShiftModifier) && last) {
    selection.merge(notesIn(QRectF(cellOf(*last).center(), cellOf(*index).center()).normalized()));
  } else if (selection.erase(*index) > 0) {
    document_->selectSeveral(std::move(selection), last);
    return;
  }
  selection.insert(*index);
  document_->selectSeveral(std::move(selection), index);
  cellOf(*index).contains(pointer.position) ? trial_->hearSelected()
                                            : trial_->hear(keyAt(pointer), velocityAt(pointer));
}

void KeyMap::doubleClick(const Pointer& pointer) {
  if (const std::optional<Index> index = noteAt(pointer)) {
    document_->select(index);
    emit editWanted();
  }
}

void KeyMap::selectBeside(int keys, int layers, bool adds) {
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
  NoteIndices selection = adds ? document_->selection() : NoteIndices();
  selection.insert(nearest);
  document_->selectSeveral(std::move(selection), nearest);
  trial_->hearSelected();
}

void KeyMap::moveSelected(int keys, int layers) {
  if (const std::optional<Index> index = document_->selected()) {
    const Placement start = document_->instrument().notes[*index].placement;
    VelocityRange velocities = start.velocities;
    if (layers != 0 && shareOneDynamic(document_->instrument(), document_->selection())) {
      velocities = layerAt(layers > 0 ? velocities.high + 1 : velocities.low - 1).value_or(velocities);
    }
    document_->edit(document_->stepName(tr("Move Note"), tr("Move Notes")),
                    withNotesMoved(document_->instrument(), document_->selection(), start,
                                   {start.key + keys, velocities}),
                    true);
  }
}

void KeyMap::keyPressEvent(QKeyEvent* event) {
  const auto pressed = [event](Qt::Key key) { return event->key() == key ? 1 : 0; };
  const int keys = pressed(Qt::Key_Right) - pressed(Qt::Key_Left);
  const int layers = pressed(Qt::Key_Up) - pressed(Qt::Key_Down);
  if (pressed(Qt::Key_Return) + pressed(Qt::Key_Enter) > 0) {
    emit editWanted();
  } else if (event->key() == Qt::Key_Escape) {
    document_->select({});
  } else if (zones_.empty() || (keys == 0 && layers == 0)) {
    GesturePlot::keyPressEvent(event);
  } else if (event->modifiers().testFlag(Qt::ShiftModifier)) {
    moveSelected(keys, layers);
  } else {
    selectBeside(keys, layers, event->modifiers().testFlag(Qt::ControlModifier));
  }
}

}  // namespace wavematch::ui
