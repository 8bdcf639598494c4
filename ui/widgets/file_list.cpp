#include "ui/widgets/file_list.h"

#include <QAbstractItemView>
#include <QShortcut>
#include <QVBoxLayout>

#include "core/io/project/project.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {

FileList::FileList(FileKinds kinds, QString whenEmpty)
    : kinds_(kinds), whenEmpty_(std::move(whenEmpty)), list_(new QListWidget) {
  describe(*list_, tr("Files"), tr("Del removes the selected files"));
  list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
  list_->setFixedHeight(5 * fontMetrics().height() + 8);
  list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  new QShortcut(
      Qt::Key_Delete, list_,
      [this] {
        std::vector<Path> kept;
        for (int row = 0; row < std::ssize(files_); ++row) {
          if (!list_->item(row)->isSelected()) {
            kept.push_back(files_[row]);
          }
        }
        setFiles(kept);
      },
      Qt::WidgetShortcut);
  auto* layout = new QVBoxLayout(this);
  setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  layout->setContentsMargins({});
  layout->addWidget(list_);
  layout->addWidget(
      makeRow({makeButton(tr("Add Files…"), tr("Add one or several files"),
                          [this] { add(askToOpenSeveral(this, tr("Add Files"), kinds_)); }),
               makeButton(tr("Add Folder…"), tr("Add all that a folder holds"), [this] { addFolder(); }),
               makeButton(tr("Clear"), tr("Empty the list"), [this] { setFiles({}); })}));
  setFiles({});
}

void FileList::setFiles(std::vector<Path> files) {
  files_ = std::move(files);
  list_->clear();
  for (const Path& file : files_) {
    list_->addItem(toText(file.filename()));
  }
  if (files_.empty()) {
    list_->addItem(whenEmpty_);
    list_->item(0)->setFlags(Qt::ItemIsEnabled);
    QFont italic = font();
    italic.setItalic(true);
    list_->item(0)->setFont(italic);
  }
  emit changed();
}

void FileList::add(const std::vector<Path>& more) {
  std::vector<Path> all = files_;
  std::ranges::copy_if(more, std::back_inserter(all),
                       [this](const Path& file) { return std::ranges::count(files_, file) == 0; });
  if (all != files_) {
    setFiles(std::move(all));
  }
}

void FileList::addFolder() {
  try {
    if (const Path folder = askForFolder(this, tr("Add a Folder")); !folder.empty()) {
      add(kinds_ == FileKinds::Projects ? projectFilesIn(folder) : audioFilesIn(folder));
    }
  } catch (const FileError& error) {
    showError(this, QString::fromUtf8(error.what()));
  }
}

}  // namespace wavematch::ui
