#include "ui/lanes/handles.h"

#include <map>

namespace wavematch::ui {
namespace {

constexpr double kSmallestRadius = 1.5;
constexpr double kRadiusPerGap = 0.33;
constexpr double kSmallestWithOutline = 2.5;
constexpr double kAimPixels = 2.5;
constexpr Index kDenseRun = 9;  // So many points, less than this apart on average, are dense.
constexpr double kDensePixels = 14;
constexpr double kRevealedPixels = 70;

struct HandleLook {
  bool selected = false;
  bool edited = false;
  bool diamond = false;
  bool locked = false;
  double radius = kHandleRadius;
  bool triangle = false;

  auto operator<=>(const HandleLook&) const = default;
};

/// Round the origin.
void paintHandle(QPainter& painter, const HandleLook& look, const Colours& colours) {
  painter.setRenderHint(QPainter::Antialiasing);
  painter.rotate(look.diamond ? 45 : 0);
  const double radius = look.radius;
  const QRectF box(-radius, -radius, 2 * radius, 2 * radius);
  if (radius < kSmallestWithOutline && !look.selected && !look.triangle) {
    painter.fillRect(box, look.edited ? colours.text : withAlpha(colours.text, 0.45F));
    return;
  }
  const QColor plain = look.edited ? colours.synthetic : colours.background;
  painter.setPen(QPen(look.selected && colours.text.lightness() > 128 ? colours.background : colours.text,
                      radius < kHandleRadius - 1 ? 1 : 1.3));
  if (look.triangle) {
    painter.setBrush(look.selected ? colours.selection : colours.mark);
    painter.drawPolygon(QPolygonF{{0, -radius}, {radius, radius - 1}, {-radius, radius - 1}});
    if (look.locked) {
      painter.setPen(QPen(look.selected ? painter.pen().color() : colours.background, 1.3));
      painter.drawLine(QPointF(-2, -1), QPointF(2, 3.5));
      painter.drawLine(QPointF(2, -1), QPointF(-2, 3.5));
    }
    return;
  }
  painter.setBrush(look.selected ? colours.selection : plain);
  painter.drawRect(box);
  if (look.locked) {
    painter.drawLine(box.topLeft(), box.bottomRight());
    painter.drawLine(box.bottomLeft(), box.topRight());
  }
}

/// On the screen handles are stamped, since a note may have thousands.
QPixmap handleStamp(const HandleLook& look, const Colours& colours, double ratio) {
  constexpr double kSide = 20;
  QPixmap stamp(QSizeF(kSide * ratio, kSide * ratio).toSize());
  stamp.setDevicePixelRatio(ratio);
  stamp.fill(Qt::transparent);
  QPainter painter(&stamp);
  painter.translate(kSide / 2, kSide / 2);
  paintHandle(painter, look, colours);
  return stamp;
}

HandleLook lookOf(std::span<const Handle> handles, Index index) {
  const Handle& handle = handles[index];
  if (handle.id.curve == CurveId::Cycle) {
    return {
        .selected = handle.selected, .locked = handle.locked, .radius = kHandleRadius + 2, .triangle = true};
  }
  const double usual = handle.edited || handle.selected ? kHandleRadius : kHandleRadius - 1;
  // The mean of the room to each side, so that a close pair in open space is not lost from sight.
  double radius = 0;
  for (const Index other : {index - 1, index + 1}) {
    // A lone selected point stands out from any crowd.
    const bool crowds = other >= 0 && other < std::ssize(handles) &&
                        handles[other].id.curve == handle.id.curve &&
                        (!handle.selected || handles[other].selected);
    radius += (crowds ? std::min(usual, kRadiusPerGap * QLineF(handle.place, handles[other].place).length())
                      : usual) /
              2;
  }
  radius = std::max(kSmallestRadius, std::round(2 * radius) / 2) + (handle.selected ? 1 : 0);
  return {handle.selected, handle.edited,
          handle.id.curve == CurveId::Frequency || isPhaseCurve(handle.id.curve), handle.locked, radius};
}

std::vector<bool> denseOnesOf(std::span<const Handle> handles) {
  std::vector<bool> dense(handles.size());
  for (Index first = 0; first + kDenseRun <= std::ssize(handles); ++first) {
    const Handle& from = handles[first];
    const Handle& to = handles[first + kDenseRun - 1];
    if (from.id.curve == to.id.curve && from.id.curve != CurveId::Cycle &&
        to.place.x() - from.place.x() < kDensePixels * (kDenseRun - 1)) {
      std::fill_n(dense.begin() + first, kDenseRun, true);
    }
  }
  for (std::size_t i = 0; i < handles.size(); ++i) {
    dense[i] = dense[i] && !handles[i].selected && !handles[i].locked;
  }
  return dense;
}

/// `opacityOf(index)` is 0 for a handle that is left out.
template <typename Opacity>
void stampHandles(QPainter& painter, std::span<const Handle> handles, const Colours& colours,
                  const Opacity& opacityOf) {
  std::map<HandleLook, QPixmap> stamps;
  const double ratio = painter.device()->devicePixelRatioF();
  const double whole = painter.opacity();
  for (const bool selected : {false, true}) {
    for (Index i = 0; i < std::ssize(handles); ++i) {
      if (handles[i].selected == selected && opacityOf(i) > 0) {
        const HandleLook look = lookOf(handles, i);
        QPixmap& stamp = stamps[look];
        if (stamp.isNull()) {
          stamp = handleStamp(look, colours, ratio);
        }
        painter.setOpacity(whole * opacityOf(i));
        painter.drawPixmap(handles[i].place - QPointF(stamp.width(), stamp.height()) / (2 * ratio), stamp);
      }
    }
  }
  painter.setOpacity(whole);
}

}  // namespace

void drawHandles(QPainter& painter, std::span<const Handle> handles, const Colours& colours) {
  stampHandles(painter, handles, colours,
               [dense = denseOnesOf(handles)](Index i) { return dense[i] ? 0.0 : 1.0; });
}

void drawAllHandles(QPainter& painter, std::span<const Handle> handles, const Colours& colours) {
  for (const bool selected : {false, true}) {
    for (Index i = 0; i < std::ssize(handles); ++i) {
      if (handles[i].selected == selected) {
        painter.save();
        painter.translate(handles[i].place);
        paintHandle(painter, lookOf(handles, i), colours);
        painter.restore();
      }
    }
  }
}

void drawDenseHandles(QPainter& painter, std::span<const Handle> handles, QPointF pointer,
                      const Colours& colours) {
  stampHandles(painter, handles, colours, [&, dense = denseOnesOf(handles)](Index i) {
    return dense[i]
               ? std::clamp(2 - 2 * QLineF(pointer, handles[i].place).length() / kRevealedPixels, 0.0, 1.0)
               : 0;
  });
}

std::vector<PointId> handlesAt(std::span<const Handle> handles, QPointF position) {
  const Handle* nearest = nullptr;
  double least = 2 * kGraspPixels;
  for (const Handle& handle : handles) {
    const double distance = QLineF(position, handle.place).length();
    const double handicap = handle.edited || handle.id.curve == CurveId::Cycle ? 0 : kGraspPixels / 2;
    if (distance <= kGraspPixels && distance + handicap < least) {
      least = distance + handicap;
      nearest = &handle;
    }
  }
  if (nearest == nullptr) {
    return {};
  }
  std::vector<PointId> pile;
  for (const Handle& handle : handles) {
    if (handle.edited == nearest->edited && QLineF(nearest->place, handle.place).length() <= kAimPixels) {
      pile.push_back(handle.id);
    }
  }
  std::ranges::rotate(pile, std::ranges::find(pile, nearest->id));
  return pile;
}

}  // namespace wavematch::ui
