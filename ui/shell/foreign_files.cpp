#include "ui/shell/foreign_files.h"

#include "core/base/text.h"
#include "core/import/foreign_file.h"
#include "core/import/pyprofibus_conf.h"
#include "database/gsd_library.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QComboBox>
#include <QDialog>
#include <QFileInfo>
#include <QFormLayout>

namespace bw::ui {

using core::compose;

ForeignFiles::ForeignFiles(Document& document, QWidget* window)
    : QObject(window), document_(document), window_(window) {}

bool ForeignFiles::isSymbolTable(const QString& path) {
    return QStringList{"asc", "sdf", "seq", "xlsx"}.contains(QFileInfo(path).suffix().toLower());
}

void ForeignFiles::importProject(const QString& path, const Receiver& receiver) {
    read(path, std::nullopt, receiver);
}

void ForeignFiles::read(const QString& path, const std::optional<core::ImportOptions>& options,
                        const Receiver& receiver) {
    using Outcome = std::variant<core::ForeignSource, core::LoadedProject>;
    const auto work = [path, options]() -> core::Result<Outcome> {
        BW_TRY_VALUE(auto source, core::readForeignFile(path, options.value_or(core::ImportOptions())));
        if (!source.plant || (source.guessedCodePage && !options)) {
            return source;
        }
        return database::GsdLibrary().projectOf(*source.plant);
    };
    inBackground(this, work, [=, this](const core::Result<Outcome>& outcome) {
        if (!outcome) {
            emit failed(outcome.error().message);
        } else if (const auto* loaded = std::get_if<core::LoadedProject>(&*outcome)) {
            receiver(*loaded);
        } else {
            ask(path, std::get<core::ForeignSource>(*outcome), receiver);
        }
    });
}

void ForeignFiles::ask(const QString& path, const core::ForeignSource& source, const Receiver& receiver) {
    auto* systems = new QComboBox;
    systems->setObjectName("masterSystem");
    systems->addItems(source.systems);
    auto* pages = new QComboBox;
    pages->setObjectName("codePage");
    showItems(*pages, {{tr("Western (1252)"), 1252},
                       {tr("Central European (1250)"), 1250},
                       {tr("Cyrillic (1251)"), 1251},
                       {tr("Greek (1253)"), 1253},
                       {tr("Turkish (1254)"), 1254},
                       {tr("Chinese (936)"), 936},
                       {tr("Japanese (932)"), 932},
                       {tr("Korean (949)"), 949}});
    pages->setCurrentIndex(pages->findData(source.guessedCodePage.value_or(0)));
    auto* form = new QFormLayout;
    form->addRow(tr("Master system"), systems);
    form->addRow(tr("Its texts seem to be"), pages);
    form->setRowVisible(pages, source.guessedCodePage.has_value());
    const QDialog* dialog =
        openDialog(window_, compose(tr("Import %1"), QFileInfo(path).fileName()), form, tr("Import"));
    connect(dialog, &QDialog::accepted, this, [=, this] {
        // Another code page changes the systems' names, but not their order.
        const auto page = pages->currentIndex() < 0 ? std::nullopt : std::optional(pages->currentData().toInt());
        read(path, core::ImportOptions{compose("#%1", systems->currentIndex() + 1), page}, receiver);
    });
}

void ForeignFiles::chooseSymbols() {
    chooseFiles(window_,
                {FileRequest::Mode::Open, tr("Import a symbol table"),
                 tr("Symbol tables (*.asc *.sdf *.seq *.xlsx *.csv);;All files (*)")},
                [this](const QStringList& paths) { importSymbols(paths.front()); });
}

void ForeignFiles::importSymbols(const QString& path) {
    inBackground(
        this, [path] { return core::readSymbols(path); },
        [this](const core::Result<std::vector<core::Symbol>>& symbols) {
            if (!symbols) {
                emit failed(symbols.error().message);
                return;
            }
            core::SymbolsTaken taken;
            document_.edit({tr("Import a symbol table")},
                           [&](core::Project& project) { taken = takeSymbols(project, *symbols); });
            append(taken.findings, noteOf(compose(tr("Named signals: %1."), taken.count)));
            emit summedUp(taken.findings);
        });
}

void ForeignFiles::exportForPyprofibus() {
    chooseFiles(
        window_, {FileRequest::Mode::Save, tr("Export for pyprofibus"), "pyprofibus (*.conf)", "plant.conf"},
        [this](const QStringList& paths) {
            inBackground(
                this, [project = document_.project(), paths] { return writePyprofibusConf(project, paths.front()); },
                [this, paths](core::Result<core::Findings> losses) {
                    if (losses) {
                        append(*losses, noteOf(compose(tr("Wrote %1, and its GSD files beside it."), paths.front())));
                        emit summedUp(*losses);
                    } else {
                        emit failed(losses.error().message);
                    }
                });
        });
}

} // namespace bw::ui
