#pragma once

#include "core/online/crl_download.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace bw::ui {

class ManagedStation;
class RowModel;

/// A station's CRL with the state of each connection, how it differs from the project's, and the transfers either way.
class CrlPane : public QWidget {
    Q_OBJECT

public:
    explicit CrlPane(ManagedStation& station);

private:
    /// Null unless it has been read.
    const core::StoredCrl* stored() const;
    void refresh();
    QString summary(std::size_t differences) const;
    void upload();
    void prepareDownload();
    void ask(const core::CrlPlan& plan, const core::Findings& findings, bool isRestoring);
    void keepOldAndLoad(const core::CrlPlan& plan);
    void load(const core::CrlPlan& plan, const QString& backup, bool isRestoring);

    ManagedStation& station_;
    RowModel* entries_;
    RowModel* differences_;
    QLabel* summary_;
    QWidget* differenceList_ = nullptr;
    QPushButton* upload_;
    QPushButton* download_;
    QPushButton* restore_;
    std::map<Address, core::CrlPlan> waysBack_; ///< from each station's last download that had an old list
};

} // namespace bw::ui
