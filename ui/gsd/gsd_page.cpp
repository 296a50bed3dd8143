#include "ui/gsd/gsd_page.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "gsd/code_page.h"
#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/gsd/device_preview.h"
#include "ui/gsd/find_bar.h"
#include "ui/gsd/gsd_edit.h"
#include "ui/gsd/snippet_dialogs.h"

#include <QComboBox>
#include <QFileInfo>
#include <QMenu>
#include <QRegularExpression>
#include <QSplitter>
#include <QToolBar>
#include <QToolButton>
#include <QTreeView>
#include <QVBoxLayout>

namespace bw::ui {

using core::compose;

GsdPage::GsdPage(const core::GsdFile& file, QString path)
    : name_(file.name),
      path_(std::move(path)),
      bitmap_(file.bitmap),
      stored_(file.content),
      edit_(new GsdEdit(stored_.text())),
      find_(new FindBar(*edit_)),
      outline_(new RowModel({QString()}, this)),
      preview_(new DevicePreview),
      textPart_(new QWidget),
      encoding_(new QComboBox),
      position_(new QLabel) {
    setWindowIcon(icon("file"));
    setFocusProxy(edit_);
    auto* halves = new QSplitter;
    halves->addWidget(makeOutline());
    halves->addWidget(edit_);
    halves->setSizes({220, 780});
    halves->setStretchFactor(1, 1);
    auto* text = new QVBoxLayout(textPart_);
    text->setContentsMargins({});
    text->addWidget(halves, 1);
    text->addWidget(find_);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(makeTools());
    layout->addWidget(textPart_, 1);
    layout->addWidget(preview_, 1);
    preview_->hide();

    connect(edit_, &GsdEdit::analysed, this, &GsdPage::showAnalysis);
    connect(edit_, &GsdEdit::cursorPositionChanged, this, &GsdPage::showState);
    connect(edit_, &GsdEdit::modificationChanged, this, &GsdPage::showState);
    connect(encoding_, &QComboBox::activated, this, &GsdPage::showState);
    showState();
}

QToolBar* GsdPage::makeTools() {
    auto* tools = new QToolBar;
    tools->setToolButtonStyle(Qt::ToolButtonTextOnly);
    const auto add = [&](const char* name, const QString& text, const QKeySequence& keys, std::function<void()> act) {
        QAction* action = makeAction(this, name, text, nullptr, keys, std::move(act));
        action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
        action->setToolTip(keys.toString(QKeySequence::NativeText));
        textPart_->addAction(action);
        return action;
    };
    const QList<QAction*> onText{
        add("find", tr("Find and replace"), QKeySequence::Find, [this] { find_->open(); }),
        add("definition", tr("Go to definition"), Qt::Key_F2, [this] { edit_->goToDefinition(); }),
        add("complete", tr("Complete"), Qt::CTRL | Qt::Key_Space, [this] { edit_->complete(true); }),
        add("insertModule", tr("Module…"), Qt::CTRL | Qt::SHIFT | Qt::Key_O, [this] { draft(draftModule, true); }),
        add("insertParameter", tr("Parameter…"), Qt::CTRL | Qt::SHIFT | Qt::Key_P,
            [this] { draft(draftParameter, false); })};
    add("findNext", {}, Qt::Key_F3, [this] { find_->findNext(); });
    add("findPrevious", {}, Qt::SHIFT | Qt::Key_F3, [this] { find_->findPrevious(); });
    tools->addActions(onText);
    tools->addSeparator();
    previewAction_ = tools->addAction(tr("Preview"));
    previewAction_->setObjectName("preview");
    previewAction_->setToolTip(tr("The device as the configurator shows it"));
    previewAction_->setCheckable(true);
    connect(previewAction_, &QAction::toggled, this, [this, onText](bool shown) {
        for (QAction* action : onText) {
            action->setEnabled(!shown);
        }
        showPreview(shown);
    });

    for (int index = 0; index < gsd::kEncodings; ++index) {
        encoding_->addItem(core::toText(nameOf(static_cast<gsd::Encoding>(index))));
    }
    encoding_->setCurrentIndex(static_cast<int>(stored_.encoding()));
    encoding_->setAccessibleName(tr("Encoding"));
    encoding_->setToolTip(tr("The encoding to save in"));
    position_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    position_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    position_->setContentsMargins(0, 0, 8, 0);
    tools->addWidget(position_);
    tools->addWidget(encoding_);
    if (gsd::codePageOf(gsd::decodeText(core::viewOf(stored_.content())).encoding)) {
        tools->addWidget(makeCodePageChoice());
    }
    return tools;
}

void GsdPage::draft(const std::function<void(QWidget*, const QString&, const SnippetReceiver&)>& form, bool atEnd) {
    form(this, edit_->toPlainText(), [this, atEnd](const QString& lines) {
        // A definition must come before its first use.
        static const QRegularExpression firstUse(R"(^\s*(Ext_User_Prm_Data_(Const|Ref)|Module)\b)",
                                                 QRegularExpression::CaseInsensitiveOption);
        QTextCursor cursor = atEnd ? QTextCursor() : edit_->document()->find(firstUse);
        const bool appends = cursor.isNull();
        cursor = appends ? edit_->textCursor() : cursor;
        cursor.movePosition(appends ? QTextCursor::End : QTextCursor::StartOfBlock);
        cursor.insertText(cursor.atBlockStart() ? lines : '\n' + lines);
        edit_->setTextCursor(cursor);
        edit_->setFocus();
    });
}

QWidget* GsdPage::makeCodePageChoice() {
    auto* button = new QToolButton;
    button->setText(tr("Read as"));
    button->setToolTip(tr(
        "The file does not say which code page it has, so that is a guess. Choose another if its texts look wrong."));
    button->setPopupMode(QToolButton::InstantPopup);
    button->setMenu(new QMenu(button));
    for (int index = 0; index < gsd::kEncodings; ++index) {
        const auto encoding = static_cast<gsd::Encoding>(index);
        if (const auto page = gsd::codePageOf(encoding)) {
            button->menu()
                ->addAction(core::toText(nameOf(encoding)), this,
                            [this, page, content = stored_.content()] {
                                const std::string text =
                                    gsd::fromCodePage(core::viewOf(content), *page).value_or(content.toStdString());
                                edit_->selectAll();
                                edit_->insertPlainText(core::GsdText(QByteArray::fromStdString(text)).text());
                                edit_->goTo(1);
                                encoding_->setCurrentIndex(
                                    static_cast<int>(gsd::Encoding::Utf8)); // which needs no guess the next time
                            })
                ->setObjectName(compose("readAs%1", *page));
        }
    }
    return button;
}

QTreeView* GsdPage::makeOutline() {
    auto* view = new QTreeView;
    view->setObjectName("outline");
    view->setAccessibleName(tr("Outline"));
    view->setModel(outline_);
    view->setHeaderHidden(true);
    view->setUniformRowHeights(true);
    view->setIndentation(14);
    const auto jump = [this](const QModelIndex& index) {
        if (const QVariant line = RowModel::payloadOf(index); line.isValid()) {
            edit_->goTo(line.toInt());
        }
    };
    connect(view, &QTreeView::clicked, this, jump);
    connect(view, &QTreeView::activated, this, jump);
    return view;
}

void GsdPage::showAnalysis() {
    std::vector<Row> rows;
    for (const auto& [title, entries] : edit_->analysis()->outline()) {
        Row& section = rows.emplace_back(title, QStringList{compose("%1 (%2)", title, entries.size())});
        for (const auto& [text, line] : entries) {
            section.children.push_back({core::toText(section.children.size()), {text}, {}, {}, line});
        }
    }
    outline_->setRows(rows);
    emit problemsChanged();
}

void GsdPage::showState() {
    const QTextCursor cursor = edit_->textCursor();
    position_->setText(compose(tr("Line %1, column %2 · %3"), cursor.blockNumber() + 1, cursor.positionInBlock() + 1,
                               stored_.lineEndName()));
    setWindowTitle(isModified() ? name_ + '*' : name_);
}

void GsdPage::showPreview(bool shown) {
    if (shown) {
        preview_->showDevice(core::makeGsd(name_, edit_->exactText().toUtf8(), bitmap_));
    }
    textPart_->setVisible(!shown);
    preview_->setVisible(shown);
    (shown ? static_cast<QWidget*>(preview_) : edit_)->setFocus();
}

core::Findings GsdPage::problems() const {
    return edit_->analysis() ? edit_->analysis()->findings() : core::Findings();
}

void GsdPage::showProblem(const core::Finding& finding) {
    previewAction_->setChecked(false);
    edit_->goTo(finding.line.value_or(1), finding.column.value_or(1));
}

gsd::Encoding GsdPage::chosenEncoding() const {
    return static_cast<gsd::Encoding>(encoding_->currentIndex());
}

bool GsdPage::isModified() const {
    return edit_->document()->isModified() || chosenEncoding() != stored_.encoding();
}

QByteArray GsdPage::draft() const {
    return stored_.encode(edit_->exactText(), chosenEncoding()).value_or(edit_->exactText().toUtf8());
}

void GsdPage::save(const Next& next) {
    if (path_.isEmpty()) {
        saveAs(next);
        return;
    }
    inBackground(
        this, [path = path_] { return core::readFile(path, core::kGsdLimitMegabytes, {}); },
        [this, next](const core::Result<QByteArray>& onDisk) {
            if (!onDisk || holds(*onDisk)) {
                saveTo(path_, next);
            } else {
                confirm(
                    this,
                    compose(tr("Another program has changed %1 since it was opened. Replace those changes with yours?"),
                            name_),
                    tr("Replace"), [this, next] { saveTo(path_, next); });
            }
        });
}

void GsdPage::saveAs(const Next& next) {
    chooseFiles(this, {FileRequest::Mode::Save, tr("Save the GSD file"), gsdFileFilter(), name_},
                [this, next](const QStringList& paths) { saveTo(paths.front(), next); });
}

void GsdPage::whenSaved(const Next& next) {
    if (isModified()) {
        askToSave(this, name_, [this, next] { save(next); }, next);
    } else {
        next();
    }
}

void GsdPage::saveTo(const QString& path, const Next& next) {
    const QString text = edit_->document()->isModified() ? edit_->exactText() : stored_.text();
    const auto content = stored_.encode(text, chosenEncoding());
    if (!content) {
        emit failed(content.error().message);
        return;
    }
    // The editor is read-only during the write, so that the text marked as saved is the text that was saved.
    if (edit_->isReadOnly()) {
        return;
    }
    edit_->setReadOnly(true);
    inBackground(
        this, [path, content] { return core::writeFile(path, *content, core::MayReplace::Anything); },
        [=, this](const core::Result<>& written) {
            edit_->setReadOnly(false);
            if (!written) {
                emit failed(written.error().message);
                return;
            }
            path_ = path;
            name_ = QFileInfo(path).fileName();
            stored_ = core::GsdText(*content);
            encoding_->setCurrentIndex(static_cast<int>(stored_.encoding()));
            edit_->document()->setModified(false);
            showState();
            emit saved(path);
            if (next) {
                next();
            }
        });
}

} // namespace bw::ui
