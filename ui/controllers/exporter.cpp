#include "ui/controllers/exporter.h"

#include "core/model/pitch_name.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {

Path suggestedPath(const Document& document, const std::string& ending) {
  Path base = document.projectPath();
  if (base.empty()) {
    const auto& link = document.state().link;
    base = link ? link->path : "note";
    // Each note of one file needs a name of its own.
    if (const auto& take = document.state().take; take && take->notes.size() > 1) {
      base.replace_filename(base.stem().string() + "-" + noteName(document.note().cycle.frequency) + ".wav");
    }
  }
  return base.parent_path() / (base.stem().string() + ending);
}

void refuseToOverwriteSources(const Document& document, const Path& path) {
  InputFiles({document.projectPath(), document.state().link.value_or(RecordingLink{}).path})
      .refuseToOverwrite(path);
}

InputFiles sourcesOf(Session& session, std::vector<Path> others) {
  const Document& document = session.document();
  others.insert(others.end(), {document.projectPath(), document.state().link.value_or(RecordingLink{}).path,
                               session.audition().lender()});
  return InputFiles(others);
}

Path exportBytes(Session& session, QWidget& parent, const QString& title, const std::string& ending,
                 const QString& kind, std::string_view bytes, const std::vector<Path>& otherInputs) {
  Path path = askToSave(&parent, title, suggestedPath(session.document(), ending), kind);
  if (path.empty()) {
    return {};
  }
  try {
    sourcesOf(session, otherInputs).refuseToOverwrite(path);
    writeFileAtomically(path, bytes);
  } catch (const FileError& error) {
    showError(&parent, QString::fromUtf8(error.what()));
    return {};
  }
  emit session.remark(QObject::tr("Exported %1").arg(toText(path)));
  return path;
}

}  // namespace wavematch::ui
