#pragma once

#include "ui/common/document.h"

#include <QWidget>

namespace bw::ui {

/// A device in the configurator's own station editor, in a project of its own that is thrown away.
class DevicePreview : public QWidget {
    Q_OBJECT

public:
    DevicePreview();
    ~DevicePreview() override;

    void showDevice(const core::GsdHandle& file);

private:
    Document scratch_;
    QWidget* page_ = nullptr;
};

} // namespace bw::ui
