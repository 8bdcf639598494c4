#pragma once

#include <QObject>

#include "core/model/background.h"

namespace wavematch::ui {

inline QString nameOf(Part part) {
  return std::array{QObject::tr("Cycle"), QObject::tr("Overtones"), QObject::tr("Resonances"),
                    QObject::tr("Noise"), QObject::tr("Background")}
      .at(static_cast<std::size_t>(part));
}

}  // namespace wavematch::ui
