#pragma once

#include "gsd/parameter_bytes.h"
#include "ui/common/station_binding.h"

#include <QWidget>

class QLabel;
class QTreeWidget;

namespace bw::ui {

/// The parameters of the device or of one module, each with an editor of its type, above the bytes that they make.
class ParameterPane : public QWidget {
    Q_OBJECT

public:
    explicit ParameterPane(const StationBinding& binding);

    /// Shows the parameters of the module at `position` (from 0), or else of the device. Also call it after every
    /// change.
    void showPosition(std::optional<std::size_t> position);

private:
    void rebuild();
    QWidget* makeEditor(std::size_t row);
    void showValues();
    std::int64_t shownValue(const gsd::Field& field) const;
    void showBytes();
    void setValue(std::size_t row, std::int64_t value);
    const gsd::Device& device() const { return gsd_->device; }

    StationBinding binding_;
    core::GsdHandle gsd_;
    std::optional<std::size_t> position_;
    const gsd::Unit* unit_ = nullptr;
    std::vector<gsd::Field> fields_; ///< those that are shown

    QLabel* title_;
    QAction* reset_;
    QLabel* safety_;
    QTreeWidget* table_;
    QLabel* bytes_;
    QLabel* bits_;
};

} // namespace bw::ui
