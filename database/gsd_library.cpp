#include "database/gsd_library.h"

#include "core/base/text.h"
#include "core/recover/from_traffic.h"

#include <set>

namespace bw::database {

core::Result<core::Proposal> GsdLibrary::propose(core::FoundBus bus) const {
    std::set<int> idents;
    for (const core::FoundSlave& slave : bus.slaves) {
        idents.insert(slave.ident);
    }
    std::vector<core::GsdHandle> files;
    const auto offer = [&](const core::Result<core::GsdHandle>& file) {
        const auto isSame = [&](const core::GsdHandle& known) { return known->content == (*file)->content; };
        if (file && idents.contains((*file)->device.ident()) && std::ranges::none_of(files, isSame)) {
            files.push_back(*file);
        }
    };
    std::ranges::for_each(loadedFiles, offer);
    BW_TRY_VALUE(const auto listed, paths.isEmpty() ? QStringList() : core::gsdFilesIn(paths));
    for (const QString& path : listed) {
        offer(core::loadGsd(path));
    }
    const auto devices = catalog.search();
    if (!devices) {
        bus.findings.push_back({core::Severity::Warning, core::Rule::CatalogUnreadable, devices.error().message});
    }
    for (const CatalogDevice& device : devices.value_or(std::vector<CatalogDevice>())) {
        for (const CatalogFile& file : device.files) {
            if (idents.contains(file.ident)) {
                offer(catalog.load(file.id));
            }
        }
    }
    return core::propose(std::move(bus), files);
}

core::Result<core::Project> GsdLibrary::namesFor(const capture::Statistics& traffic, core::Project project) const {
    core::FoundBus bus = core::foundIn(traffic);
    std::erase_if(bus.slaves,
                  [&](const core::FoundSlave& slave) { return slave.isGuessed || project.at(slave.address.value()); });
    if (bus.slaves.empty() && paths.isEmpty()) {
        return project;
    }
    BW_TRY_VALUE(const auto proposal, propose(std::move(bus)));
    for (const core::Adoption& adoption : proposal.slaves) {
        if (adoption.reading()) {
            project.add(adoption.station());
        }
    }
    return project;
}

} // namespace bw::database
