#pragma once

#include <QList>
#include <QVariant>

#include <functional>

class QAbstractItemModel;
class QComboBox;
class QHBoxLayout;
class QLayout;
class QPushButton;
class QTreeView;
class QWidget;

/// Putting a page together. The names are for tests and for saved layouts.
namespace bw::ui {

QPushButton* makeButton(const QString& name, const QString& text, QObject* context, std::function<void()> act);
/// A flat, read-only table view. See `setUpList` in ui/common/widgets.h.
QTreeView* makeList(QAbstractItemModel* model, const QString& name, const QString& accessibleName);
/// A read-only tree view whose rows start expanded.
QTreeView* makeTree(QAbstractItemModel* model, const QString& name, const QString& accessibleName);

/// Lays widgets out side by side. Spare width goes to `wide`, or to a stretch where `parts` has a null.
QHBoxLayout* lineOf(const QList<QWidget*>& parts, const QWidget* wide = nullptr);
/// A view with its controls below it.
QWidget* paneOf(QWidget* view, QLayout* controls);

/// Fills a combo box with texts and their data, keeping the current choice. Does nothing if the items are unchanged.
void showItems(QComboBox& box, const QList<std::pair<QString, QVariant>>& items);

} // namespace bw::ui
