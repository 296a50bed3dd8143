#pragma once

#include "core/recover/adoption.h"
#include "ui/common/page.h"
#include "ui/monitor/traffic.h"

class QBoxLayout;
class QCheckBox;
class QLabel;
class QTabWidget;

namespace bw::ui {

class Document;
class FindingsPane;
class StatisticsPane;
class TelegramPane;

/// Telegrams, statistics and findings: what the monitor and a capture file have in common.
class TrafficPage : public Page {
    Q_OBJECT

public:
    core::Findings problems() const override { return findings_; }
    void showProblem(const core::Finding& finding) override;

    QString helpTopic() const override { return "monitor.md"; }

signals:
    void projectWanted(const bw::core::FoundBus& bus);

protected:
    explicit TrafficPage(const Document& document);

    Traffic& traffic() { return traffic_; }
    QTabWidget& tabs() { return *tabs_; }
    /// Adds controls to the left of those that every traffic page has.
    void addControls(const QList<QWidget*>& controls);
    void tell(const QString& text);

    /// Call this after the traffic has been replaced.
    void restart(bool follows);
    /// Call this after the traffic has grown. `remarks` are findings about the file or the monitor.
    void showTraffic(const core::Findings& remarks);
    /// The project that the user wants this traffic to be held against.
    core::Project plan() const;
    /// Is called when the devices in the traffic have been looked up.
    virtual void onNamesFound() {}
    /// Call this after the faults have changed.
    void conclude();
    /// Selects the first telegram from this time on, or else the last.
    void showTime(capture::Time time);

private:
    void findNames();
    void saveSignals();
    void showTelegram(std::int64_t number);
    void save();

    const Document& document_;
    Traffic traffic_;
    core::Findings remarks_;
    core::Findings findings_;
    std::vector<Bytes> startUps_; ///< the identities that the current names were found for
    int nameLookups_ = 0;         ///< counts name look-ups, so that an outdated result is ignored
    QBoxLayout* controls_;
    QLabel* status_;
    QCheckBox* usesProject_;
    QList<QWidget*> needTraffic_;
    QTabWidget* tabs_;
    TelegramPane* telegrams_;
    StatisticsPane* statistics_;
    FindingsPane* conclusions_;
};

} // namespace bw::ui
