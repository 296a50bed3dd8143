#include "ui/common/parts.h"

#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QPushButton>
#include <QTreeView>

namespace bw::ui {

QPushButton* makeButton(const QString& name, const QString& text, QObject* context, std::function<void()> act) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    QObject::connect(button, &QPushButton::clicked, context, std::move(act));
    return button;
}

QTreeView* makeList(QAbstractItemModel* model, const QString& name, const QString& accessibleName) {
    auto* view = new QTreeView;
    setUpList(*view, model, accessibleName);
    view->setObjectName(name);
    return view;
}

QTreeView* makeTree(QAbstractItemModel* model, const QString& name, const QString& accessibleName) {
    QTreeView* view = makeList(model, name, accessibleName);
    view->setRootIsDecorated(true);
    QObject::connect(model, &QAbstractItemModel::rowsInserted, view,
                     [=](const QModelIndex& parent, int first, int last) {
                         view->expand(parent);
                         for (int row = first; row <= last; ++row) {
                             view->expandRecursively(model->index(row, 0, parent));
                         }
                     });
    return view;
}

QHBoxLayout* lineOf(const QList<QWidget*>& parts, const QWidget* wide) {
    auto* line = new QHBoxLayout;
    line->setContentsMargins({});
    for (QWidget* part : parts) {
        if (part) {
            line->addWidget(part, part == wide ? 1 : 0);
        } else {
            line->addStretch(1);
        }
    }
    return line;
}

QWidget* paneOf(QWidget* view, QLayout* controls) {
    auto* pane = new QWidget;
    auto* layout = new QVBoxLayout(pane);
    layout->addWidget(view, 1);
    layout->addLayout(controls);
    return pane;
}

void showItems(QComboBox& box, const QList<std::pair<QString, QVariant>>& items) {
    QList<std::pair<QString, QVariant>> present;
    for (int index = 0; index < box.count(); ++index) {
        present.emplace_back(box.itemText(index), box.itemData(index));
    }
    if (present == items) {
        return;
    }
    const QVariant chosen = box.currentData();
    QSignalBlocker quiet(box);
    box.clear();
    for (const auto& [text, data] : items) {
        box.addItem(text, data);
    }
    box.setCurrentIndex(std::max(box.findData(chosen), 0));
    quiet.unblock();
    if (box.currentData() != chosen) {
        emit box.currentIndexChanged(box.currentIndex());
    }
}

} // namespace bw::ui
