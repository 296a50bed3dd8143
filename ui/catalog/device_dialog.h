#pragma once

#include "core/devices/gsd_file.h"

#include <QDialog>

namespace bw::ui {

/// Lets the user choose a device from the catalogue, or else GSD files from the disk. It deletes itself.
class DeviceDialog : public QDialog {
    Q_OBJECT

public:
    /// It opens with the hits for `words`.
    DeviceDialog(QWidget* parent, const QString& title, const QString& words, bool takesSeveralFiles);

signals:
    void deviceChosen(const bw::core::GsdHandle& file);
    void filesChosen(const QStringList& paths);
};

} // namespace bw::ui
