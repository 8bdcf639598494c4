#pragma once

#include <QObject>

#include "core/model/layers.h"

namespace wavematch::ui {

inline QString nameOf(Part part) {
  return std::array{QObject::tr("Cycle"), QObject::tr("Overtones"), QObject::tr("Resonances"),
                    QObject::tr("Noise")}
      .at(static_cast<std::size_t>(part));
}

}  // namespace wavematch::ui
