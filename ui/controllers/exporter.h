#pragma once

#include <QWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// A name beside the project or the recording, such as "violin-synthetic.wav".
Path suggestedPath(const Document& document, const std::string& ending);

/// Throws FileError if `path` is the document's recording or project.
void refuseToOverwriteSources(const Document& document, const Path& path);
/// The files that the session reads, which are never written over, and any `others`.
InputFiles sourcesOf(Session& session, std::vector<Path> others = {});

/// Asks for a name that ends like `ending`, and writes the bytes there; a failure is shown. Returns the
/// name, or nothing if no file was written.
Path exportBytes(Session& session, QWidget& parent, const QString& title, const std::string& ending,
                 const QString& kind, std::string_view bytes, const std::vector<Path>& otherInputs = {});

}  // namespace wavematch::ui
