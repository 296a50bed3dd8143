#include "ui/gsd/device_preview.h"

#include "core/edit/new_stations.h"
#include "ui/station/station_page.h"

#include <QVBoxLayout>

namespace bw::ui {

DevicePreview::DevicePreview() {
    (new QVBoxLayout(this))->setContentsMargins({});
}

DevicePreview::~DevicePreview() {
    delete page_; // before the document that it shows
}

void DevicePreview::showDevice(const core::GsdHandle& file) {
    delete page_;
    core::Project project = core::newProject();
    const core::StationId station = project.add(core::newStation(project, file));
    scratch_.replace({project}, {});
    page_ = new StationPage(scratch_, station);
    layout()->addWidget(page_);
}

} // namespace bw::ui
