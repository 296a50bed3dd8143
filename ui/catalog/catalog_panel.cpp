#include "ui/catalog/catalog_panel.h"

#include "core/base/text.h"
#include "ui/catalog/catalog_model.h"
#include "ui/common/background.h"
#include "ui/common/batch_bar.h"
#include "ui/common/widgets.h"

#include <QAction>
#include <QDropEvent>
#include <QLineEdit>
#include <QPushButton>
#include <QTimer>
#include <QTreeView>
#include <QVBoxLayout>

namespace bw::ui {

using core::compose;
using database::Catalog;

CatalogPanel::CatalogPanel(const QString& name)
    : model_(new CatalogModel(this)),
      words_(new QLineEdit),
      tree_(new QTreeView),
      status_(mutedLabel()),
      progress_(new BatchBar) {
    setObjectName(name);
    setAcceptDrops(true);
    words_->setObjectName(name + "Search");
    words_->setPlaceholderText(tr("Name, order no., ident, module"));
    words_->setAccessibleName(tr("Search the catalogue"));
    words_->setClearButtonEnabled(true);
    tree_->setObjectName(name + "Tree");
    tree_->setAccessibleName(tr("Devices"));
    tree_->setModel(model_);
    tree_->setHeaderHidden(true);
    tree_->setIndentation(12);
    tree_->setIconSize({35, 20});
    tree_->setDragDropMode(QAbstractItemView::DragOnly);
    tree_->setExpandsOnDoubleClick(false);
    tree_->setContextMenuPolicy(Qt::ActionsContextMenu);
    makeActions();

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(2, 2, 2, 2);
    layout->setSpacing(4);
    layout->addWidget(words_);
    layout->addWidget(tree_, 1);
    layout->addWidget(status_);
    layout->addWidget(progress_);
    layout->addLayout(makeImportButtons());

    auto* pause = new QTimer(this);
    pause->setSingleShot(true);
    pause->setInterval(std::chrono::milliseconds(150));
    connect(words_, &QLineEdit::textChanged, pause, qOverload<>(&QTimer::start));
    connect(pause, &QTimer::timeout, this, [this] {
        news_.clear();
        search();
    });
    connect(tree_, &QTreeView::activated, this, [this](const QModelIndex& index) {
        if (const auto id = CatalogModel::fileAt(index)) {
            fetch(*id, &CatalogPanel::addRequested);
        } else {
            tree_->setExpanded(index, !tree_->isExpanded(index));
        }
    });
    search();
}

QLayout* CatalogPanel::makeImportButtons() {
    auto* row = new QHBoxLayout;
    for (const auto& [text, request] :
         {std::pair(tr("Import files…"),
                    FileRequest{FileRequest::Mode::OpenMany, tr("Import GSD files"), gsdFileFilter()}),
          std::pair(tr("Import folder…"),
                    FileRequest{FileRequest::Mode::Folder, tr("Import the GSD files in a folder")})}) {
        auto* button = new QPushButton(text);
        connect(button, &QPushButton::clicked, this, [this, request] {
            chooseFiles(this, request, [this](const QStringList& paths) { importPaths(paths); });
        });
        row->addWidget(button);
    }
    return row;
}

void CatalogPanel::makeActions() {
    const auto onFile = [this](const char* name, const QString& text, const char* iconName, auto signal) {
        return onFile_.emplace_back(makeAction(this, name, text, iconName, {}, [this, signal] {
            fetch(*CatalogModel::fileAt(tree_->currentIndex()), signal);
        }));
    };
    onFile("catalogAdd", tr("&Add to the bus"), "add", &CatalogPanel::addRequested);
    update_ = onFile("catalogUpdate", {}, nullptr, &CatalogPanel::updateRequested);
    onFile("catalogOpen", tr("&Open a copy in the editor"), "file", &CatalogPanel::openRequested);
    remove_ = makeAction(this, "catalogRemove", tr("&Remove from the catalogue…"), "remove", QKeySequence::Delete,
                         [this] { removeCurrent(); });
    remove_->setShortcutContext(Qt::WidgetShortcut);
    tree_->addActions(onFile_ + QList{remove_});
    connect(tree_->selectionModel(), &QItemSelectionModel::currentChanged, this, &CatalogPanel::updateActions);
    updateActions();
}

void CatalogPanel::useForChoosing(const QString& words) {
    tree_->setContextMenuPolicy(Qt::NoContextMenu);
    tree_->removeAction(remove_);
    tree_->setDragEnabled(false);
    words_->setText(words);
    words_->selectAll();
    setFocusProxy(words_);
}

std::optional<std::int64_t> CatalogPanel::current() const {
    return CatalogModel::fileAt(tree_->currentIndex());
}

void CatalogPanel::setUpdateTarget(const QString& station) {
    updateTarget_ = station;
    updateActions();
}

void CatalogPanel::updateActions() {
    const bool isFile = CatalogModel::fileAt(tree_->currentIndex()).has_value();
    for (QAction* action : onFile_) {
        action->setEnabled(isFile);
    }
    update_->setText(updateTarget_.isEmpty() ? tr("&Update the selected station…")
                                             : compose(tr("&Update %1…"), withoutMnemonic(updateTarget_)));
    update_->setEnabled(isFile && !updateTarget_.isEmpty());
    remove_->setEnabled(tree_->currentIndex().isValid());
    emit currentChanged();
}

void CatalogPanel::fetch(std::int64_t id, void (CatalogPanel::*signal)(const core::GsdHandle&)) {
    inBackground(
        this, [id] { return Catalog().load(id); },
        [this, signal](const core::Result<core::GsdHandle>& file) {
            if (file) {
                emit(this->*signal)(*file);
            } else {
                emit failed(file.error().message);
            }
        });
}

void CatalogPanel::importPaths(const QStringList& paths) {
    inBackground(
        this, [paths, batch = progress_->start()] { return Catalog().add(paths, batch); },
        [this](const auto& import) {
            progress_->finish();
            if (!import) {
                emit failed(import.error().message);
                return;
            }
            for (const core::Finding& skipped : import->skipped) {
                emit failed(skipped.message);
            }
            news_ = import->summary();
            search();
        });
}

void CatalogPanel::search() {
    const QString words = words_->text();
    inBackground(
        this, [words] { return Catalog().search(words); },
        [this, words, number = ++searches_](const auto& devices) {
            if (number != searches_) {
                return;
            }
            if (!devices) {
                status_->setText(devices.error().message);
                return;
            }
            model_->showDevices(*devices, !words.isEmpty());
            constexpr std::size_t kMostUnfolded = 60;
            if (!words.isEmpty()) {
                tree_->setCurrentIndex(model_->index(0, 0));
            } else if (devices->size() <= kMostUnfolded) {
                tree_->expandToDepth(1);
            }
            const QString none = words.isEmpty()
                                     ? tr("The catalogue is empty. Import your vendors' GSD files, or drop them here.")
                                     : tr("No device matches.");
            const QString count =
                devices->empty() ? none : core::counted(std::ssize(*devices), tr("%1 device"), tr("%1 devices"));
            status_->setText(news_.isEmpty() ? count : count + "; " + news_);
        });
}

void CatalogPanel::removeCurrent() {
    const auto ids = model_->filesUnder(tree_->currentIndex());
    const QString files = core::counted(std::ssize(ids), tr("%1 file"), tr("%1 files"));
    confirm(this,
            compose(tr("Remove \"%1\" (%2) from the catalogue? Projects keep their own copies."),
                    tree_->currentIndex().data().toString(), files),
            tr("Remove"), [this, ids] {
                inBackground(
                    this, [ids] { return Catalog().remove(ids); },
                    [this](const core::Result<>& removed) {
                        if (!removed) {
                            emit failed(removed.error().message);
                        }
                        news_.clear();
                        search();
                    });
            });
}

void CatalogPanel::dragEnterEvent(QDragEnterEvent* event) {
    if (!localFilesIn(*event->mimeData()).isEmpty()) {
        acceptAsCopy(*event);
    }
}

void CatalogPanel::dropEvent(QDropEvent* event) {
    acceptAsCopy(*event);
    importPaths(localFilesIn(*event->mimeData()));
}

} // namespace bw::ui
