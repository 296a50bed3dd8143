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
/// See setUpList.
QTreeView* makeList(QAbstractItemModel* model, const QString& name, const QString& accessibleName);
/// The same with children, which start expanded.
QTreeView* makeTree(QAbstractItemModel* model, const QString& name, const QString& accessibleName);

/// Side by side. What is left of the width goes to `wide`, or to where there is a null.
QHBoxLayout* lineOf(const QList<QWidget*>& parts, const QWidget* wide = nullptr);
/// A view with its controls below it.
QWidget* paneOf(QWidget* view, QLayout* controls);

/// Texts and their data. It keeps the choice, and leaves a box that has them already alone.
void showItems(QComboBox& box, const QList<std::pair<QString, QVariant>>& items);

} // namespace bw::ui
