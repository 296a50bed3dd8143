#include "ui/common/field_form.h"

#include "ui/common/look.h"
#include "ui/common/widgets.h"

#include <QCheckBox>
#include <QComboBox>
#include <QEvent>
#include <QGridLayout>
#include <QLineEdit>
#include <QMenu>

namespace bw::ui {

using Form = core::FieldInfo::Form;

namespace {

bool isWide(const FieldState& field) {
    constexpr int kManyWords = 8;
    return field.info->form == Form::Set && field.info->words.size() > kManyWords;
}

} // namespace

FieldForm::FieldForm(const QString& prefix, int columns, const std::vector<FieldState>& fields, Setter setter)
    : setter_(std::move(setter)), states_(fields), help_(mutedLabel()) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 4, 4, 0);
    grid->setVerticalSpacing(3);
    // The narrow ones fill the columns from the top. The wide ones come beneath, two in a row.
    const auto wideCount = static_cast<int>(std::ranges::count_if(fields, isWide));
    const int rows = (static_cast<int>(fields.size()) - wideCount + columns - 1) / columns;
    int narrow = 0;
    int wide = 0;
    for (std::size_t position = 0; position < fields.size(); ++position) {
        const core::FieldInfo& info = *fields[position].info;
        QWidget* editor = editors_.emplace_back(makeEditor(position));
        editor->setObjectName(prefix + info.key);
        editor->setToolTip(tipOf(core::tr(info.help)));
        editor->setAccessibleDescription(core::tr(info.help));
        editor->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        editor->setMinimumWidth(fontMetrics().averageCharWidth() * 12);
        editor->installEventFilter(this);
        const bool spans = isWide(fields[position]);
        const int row = spans ? rows + wide / 2 : narrow % rows;
        const int column = spans ? wide % 2 * columns : narrow / rows * 2;
        ++(spans ? wide : narrow);
        grid->addWidget(titles_.emplace_back(buddyLabel(core::tr(info.title), editor)), row, column);
        grid->addWidget(editor, row, column + 1, 1, spans ? columns - 1 : 1);
        grid->setColumnStretch(column + 1, 1);
    }
    const int last = grid->rowCount();
    grid->addWidget(help_, last, 0, 1, 2 * columns, Qt::AlignTop);
    grid->setRowStretch(last, 1);
    showStates(fields);
}

QWidget* FieldForm::makeEditor(std::size_t position) {
    const core::FieldInfo& info = *states_[position].info;
    if (info.form == Form::Choice) {
        auto* box = new QComboBox;
        box->addItems(info.words);
        connect(box, &QComboBox::textActivated, this, [=, this](const QString& text) { set(position, text); });
        return box;
    }
    if (info.form == Form::Switch) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::clicked, this, [=, this](bool on) { set(position, on ? "true" : "false"); });
        return box;
    }
    auto* edit = new QLineEdit;
    connect(edit, &QLineEdit::textEdited, this, [=, this](const QString& text) {
        typing_ = edit;
        set(position, text);
        typing_ = nullptr;
    });
    if (info.form == Form::Set) {
        QAction* choose = edit->addAction(icon("down"), QLineEdit::TrailingPosition);
        choose->setText(tr("Choose"));
        choose->setShortcut(Qt::ALT | Qt::Key_Down);
        choose->setShortcutContext(Qt::WidgetShortcut);
        connect(choose, &QAction::triggered, this, [=, this] { offerWords(position); });
    }
    return edit;
}

void FieldForm::offerWords(std::size_t position) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const QStringList chosen = core::wordsIn(states_[position].text);
    for (const QString& word : states_[position].words) {
        QAction* action = menu->addAction(word);
        action->setCheckable(true);
        action->setChecked(chosen.contains(word));
        connect(action, &QAction::triggered, this, [=, this] {
            QStringList words = chosen;
            if (!words.removeOne(word)) {
                words << word;
            }
            set(position, words.isEmpty() ? QString(core::kNone) : words.join(','));
        });
    }
    menu->popup(editors_[position]->mapToGlobal(editors_[position]->rect().bottomLeft()));
}

void FieldForm::showStates(std::vector<FieldState> states) {
    states_ = std::move(states);
    for (std::size_t position = 0; position < states_.size(); ++position) {
        showState(position);
    }
}

void FieldForm::showState(std::size_t position) {
    const FieldState& state = states_[position];
    QWidget* editor = editors_[position];
    editor->setEnabled(state.applies || editor == typing_);
    titles_[position]->setEnabled(state.applies);
    if (auto* choice = qobject_cast<QComboBox*>(editor)) {
        choice->setCurrentText(state.text);
    } else if (auto* check = qobject_cast<QCheckBox*>(editor)) {
        check->setChecked(state.text == "true");
    } else if (auto* edit = qobject_cast<QLineEdit*>(editor); editor != typing_ && edit->text() != state.text) {
        edit->setText(state.text);
        edit->setCursorPosition(0);
    }
}

void FieldForm::set(std::size_t position, const QString& text) {
    const core::FieldInfo& info = *states_[position].info;
    const auto done = setter_(info, text);
    tell(done ? core::tr(info.help) : done.error().message, !done);
}

void FieldForm::tell(const QString& text, bool isProblem) {
    QPalette colours;
    colours.setColor(help_->foregroundRole(), colourOf(isProblem ? Tone::Bad : Tone::Muted));
    help_->setPalette(colours);
    help_->setText(text);
}

bool FieldForm::eventFilter(QObject* watched, QEvent* event) {
    const auto position = static_cast<std::size_t>(std::ranges::find(editors_, watched) - editors_.begin());
    if (event->type() == QEvent::FocusIn) {
        tell(core::tr(states_[position].info->help), false);
    } else if (event->type() == QEvent::FocusOut) {
        showState(position); // replaces rejected input with the project's value
    }
    // The wheel is for scrolling the form, and must not change a choice on its way.
    if (event->type() == QEvent::Wheel) {
        event->ignore();
        return true;
    }
    return false;
}

} // namespace bw::ui
