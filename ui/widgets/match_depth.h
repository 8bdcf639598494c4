#pragma once

#include <QObject>

#include "core/model/note.h"

namespace wavematch::ui {

/// How far a match goes. Each includes those before it.
enum class Depth : std::uint8_t { OneCycle, FewCycles, Overtones, Everything };

inline constexpr std::array kDepths{Depth::OneCycle, Depth::FewCycles, Depth::Overtones, Depth::Everything};

inline QStringList depthNames() {
  return {QObject::tr("One cycle"), QObject::tr("A few cycles"), QObject::tr("With overtones"),
          QObject::tr("Everything")};
}

inline Layers layersOf(Depth depth) {
  return depth < Depth::Overtones ? Layers::Cycle : static_cast<Layers>(static_cast<int>(depth) - 1);
}

/// The lowest that has those layers.
inline Depth depthOf(Layers layers) {
  return layers == Layers::Cycle ? Depth::OneCycle : static_cast<Depth>(static_cast<int>(layers) + 1);
}

}  // namespace wavematch::ui
