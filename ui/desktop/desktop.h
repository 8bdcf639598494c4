#pragma once

#include <QObject>
#include <QStringList>
#include <QUrl>
#include <functional>

#include "core/system/paths.h"

/// What the editor needs of the desktop that it runs on.
namespace wavematch::ui {

/// Readies the process, before Qt starts. Returns its arguments, with its own name first.
std::vector<Path> beginEditor(int argc, char** argv);
/// Where there may be no display, or no console.
void tellOfBadUsage(const QString& message);

/// Where the manual and the examples are installed.
QString dataFolder();

/// The style to draw in; empty for the desktop's own.
QString preferredStyle();
/// Calls `take` when it learns whether the desktop is dark, and at each change, for as long as `owner` lives.
void watchDarkness(QObject& owner, std::function<void(bool dark)> take);

/// Asks for real-time priority for an audio thread that could not take it by itself. It does not wait.
void raiseAudioPriority();

/// What the desktop adds to a keyboard's own numbers for its keys.
quint32 keycodeOffset();
/// Whether several programs can listen to one keyboard, and send MIDI to each other.
bool sharesMidi();

Path pathOfUrl(const QUrl& url);

}  // namespace wavematch::ui
