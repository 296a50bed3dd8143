#pragma once

#include "core/model/field.h"

#include <QWidget>

class QLabel;

namespace bw::ui {

/// What a form shows of one field.
struct FieldState {
    const core::FieldInfo* info;
    QString text;
    bool applies;
    QStringList words;
};

template <class T>
std::vector<FieldState> statesOf(const T& record, const core::Fields<T>& fields) {
    std::vector<FieldState> states;
    for (const core::Field<T>& field : fields) {
        states.push_back(
            {&field, field.get(record), field.applies(record), field.offered ? field.offered(record) : field.words});
    }
    return states;
}

/// An editor for each field of a table, and beneath them the help for the one that has the focus.
class FieldForm : public QWidget {
    Q_OBJECT

public:
    using Setter = std::function<core::Result<>(const core::FieldInfo& field, const QString& text)>;

    /// Each editor's object name is `prefix` followed by its field's key.
    FieldForm(const QString& prefix, int columns, const std::vector<FieldState>& fields, Setter setter);

    void showStates(std::vector<FieldState> states);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* makeEditor(std::size_t position);
    void offerWords(std::size_t position);
    void showState(std::size_t position);
    void set(std::size_t position, const QString& text);
    void tell(const QString& text, bool isProblem);

    Setter setter_;
    std::vector<FieldState> states_;
    std::vector<QWidget*> editors_;
    std::vector<QLabel*> titles_;
    QWidget* typing_ = nullptr; ///< the editor being typed in, whose text is not overwritten
    QLabel* help_;
};

} // namespace bw::ui
