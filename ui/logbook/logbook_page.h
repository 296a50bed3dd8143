#pragma once

#include "ui/common/page.h"
#include "ui/logbook/incident_model.h"
#include "ui/logbook/log_keeper.h"

#include <QTemporaryDir>

class QComboBox;
class QDateTimeEdit;
class QLabel;
class QPushButton;
class QSpinBox;
class QTreeView;

namespace bw::ui {

/// A logbook as a timeline and a list. It can keep that logbook too.
class LogbookPage : public Page {
    Q_OBJECT

public:
    explicit LogbookPage(OnlineController& online);

    void open(const QString& path);

    QString helpTopic() const override { return "logbook.md"; }
    bool staysOnConnect() const override { return true; }
    bool isModified() const override { return keeper_.isKeeping(); }
    void whenSaved(const std::function<void()>& next) override;

signals:
    void captureWanted(const QString& path, bw::core::Instant atTime);
    void failed(const QString& message);

private:
    QLayout* makeFileBar();
    QLayout* makePeriodBar();
    void keep(const QString& path);
    core::IncidentFilter filter() const;
    void showPeriod(core::Instant from, core::Instant until);
    /// Reads the file again, in the background.
    void load();
    void showIncidents(const Timeline::Incidents& incidents, const core::IncidentFilter& filter);
    const core::Incident* current() const;
    void showCurrent();
    void showState();
    void showTelegrams();
    void saveReport();

    LogKeeper keeper_;
    QString path_;
    Timeline::Incidents incidents_;
    QDateTime loadedVersion_;
    bool isLoading_ = false;
    bool isStale_ = false;
    bool isSizeChosen_ = false; ///< If not, a logbook keeps the size that it has.
    core::IncidentFilter chosen_;
    QTemporaryDir excerpts_;
    QPushButton* keeping_ = nullptr;
    QPushButton* opening_ = nullptr;
    QSpinBox* megabytes_ = nullptr;
    QLabel* state_;
    QComboBox* period_;
    QDateTimeEdit* since_;
    QDateTimeEdit* until_;
    QPushButton* telegrams_ = nullptr;
    QPushButton* report_ = nullptr;
    Timeline* timeline_;
    IncidentModel* model_;
    QTreeView* list_;
    MessageList* details_;
};

} // namespace bw::ui
