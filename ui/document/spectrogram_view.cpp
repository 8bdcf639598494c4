#include "ui/document/spectrogram_view.h"

#include <algorithm>
#include <cmath>

namespace wavematch::ui {
namespace {

constexpr Hertz kHighestInSpectrogram = 22050;
constexpr double kFewestOctaves = 1.0 / 12;

}  // namespace

SpectrogramView::SpectrogramView(const Document& document, QObject* parent)
    : QObject(parent), document_(&document) {
  connect(&document, &Document::opened, this, [this] {
    fit();
    setOn(Option::Filled, false);
  });
}

AxisRange SpectrogramView::whole() const {
  const Note& note = document_->note();
  return {std::log2(std::clamp(note.cycle.frequency / 4, 20.0, 80.0)),
          std::log2(std::min(kHighestInSpectrogram, note.sampleRate / 2.0))};
}

void SpectrogramView::setVisible(AxisRange octaves) {
  const AxisRange all = whole();
  const double length = std::max(octaves.length(), kFewestOctaves);
  zoomed_.reset();
  if (length < all.length()) {
    const double low = std::clamp(octaves.low, all.low, std::max(all.low, all.high - length));
    zoomed_ = {low, low + length};
  }
  emit axisChanged();
}

void SpectrogramView::zoom(double factor, double anchor) {
  const AxisRange now = visible();
  const double share = std::max(1 / factor, kFewestOctaves / now.length());
  anchor = std::clamp(anchor, now.low, now.high);
  setVisible({std::lerp(anchor, now.low, share), std::lerp(anchor, now.high, share)});
}

void SpectrogramView::pan(double octaves) {
  if (zoomed_) {
    setVisible({zoomed_->low + octaves, zoomed_->high + octaves});
  }
}

void SpectrogramView::reveal(AxisRange octaves) {
  if (const AxisRange now = visible(); octaves.high < now.low || octaves.low > now.high) {
    pan((octaves.low + octaves.high - now.low - now.high) / 2);
  }
}

void SpectrogramView::setOn(Option option, bool on) {
  if (on ? options_.insert(option).second : options_.erase(option) > 0) {
    emit optionsChanged();
  }
}

}  // namespace wavematch::ui
