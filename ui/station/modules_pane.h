#pragma once

#include "ui/common/station_binding.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;
class QTreeView;

namespace bw::ui {

class ParameterPane;
class RowModel;

/// The slots of a slave, the modules that it can take, and the parameters of whichever is chosen.
class ModulesPane : public QWidget {
    Q_OBJECT

public:
    explicit ModulesPane(const StationBinding& binding);

    /// Selects the slot with this number, or the device itself if `slot` is empty.
    void showSlot(std::optional<int> slot);

private:
    QWidget* makeSlots();
    QWidget* makeOffer();
    void listGroups();
    void refresh(const core::Station& station);
    void showOffer();
    void showChoice();

    /// The chosen slot, counted from 0; empty for the device.
    std::optional<std::size_t> position() const;
    void choose(std::optional<std::size_t> position);
    const gsd::Module* offered() const;
    void plug();
    void replace();
    void unplug();
    void move(int steps);

    StationBinding binding_;
    core::GsdHandle gsd_;
    RowModel* slotModel_;
    RowModel* offerModel_;
    QTreeView* slots_;
    QTreeView* offer_;
    QLineEdit* search_;
    QComboBox* group_;
    QStringList headings_; ///< for each module of the file
    ParameterPane* parameters_;
    QLabel* totals_;
    QAction* plug_;
    QAction* replace_;
    QAction* unplug_;
    QAction* up_;
    QAction* down_;
    QAction* copy_;
};

} // namespace bw::ui
