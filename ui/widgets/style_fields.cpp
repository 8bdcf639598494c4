#include "ui/widgets/style_fields.h"

#include <QHBoxLayout>

namespace wavematch::ui {

StyleFields::StyleFields(const std::function<void(PlayingStyle)>& changed)
    : bendRange_(new NumberField(tr("Bend range"), tr("How many semitones the pitch bend reaches each way"),
                                 0, kWidestBendRange, 0)),
      release_(new NumberField(tr("Release time"), tr("How long a key fades once it is let go"),
                               kShortestRelease, kLongestRelease, 3, tr(" s"))) {
  constexpr Seconds kReleaseStep = 0.05;
  release_->setSingleStep(kReleaseStep);
  bendRange_->setPrefix("±");
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  for (const auto& [text, field] : {std::pair(tr("Bend"), bendRange_), std::pair(tr("Release"), release_)}) {
    row->addWidget(new QLabel(text));
    row->addWidget(field);
    field->onChange([this, changed](double) { changed({bendRange_->value(), release_->value()}); });
  }
}

void StyleFields::display(PlayingStyle style) {
  bendRange_->display(style.bendRange);
  release_->display(style.release);
}

}  // namespace wavematch::ui
