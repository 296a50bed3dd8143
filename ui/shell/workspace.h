#pragma once

#include "core/base/finding.h"
#include "ui/common/page.h"

#include <QPointer>
#include <QTabWidget>

#include <map>

namespace bw::ui {

class BusDiagram;
class Document;
class OnlineController;

/// The tabs: the diagram first, and then the editors and online views as they are opened, each once.
class Workspace : public QTabWidget {
    Q_OBJECT

public:
    Workspace(Document& document, OnlineController& online, BusDiagram* diagram);

    void showBus();
    void showStation(core::StationId station, const QString& key = {}, std::optional<int> slot = {});
    void showLiveList();
    void showDiagnosis(int address);
    /// Goes to where a finding about the project can be mended.
    void reveal(const core::Finding& finding);

    /// Brings the page with this name to the front, and makes it first if there is none.
    Page* showPage(const QString& name, const std::function<Page*()>& make);
    void closePage(QWidget* page);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void closeProjectPages();

    Document& document_;
    OnlineController& online_;
    std::map<QString, QPointer<Page>> pages_;
};

} // namespace bw::ui
