#include "database/gsd_library.h"

#include "core/base/text.h"
#include "core/explain/diagnosis.h"
#include "core/recover/from_traffic.h"

#include <set>

namespace bw::database {
namespace {

core::GsdHandle slaveAmong(const std::vector<core::GsdHandle>& files, int ident) {
    const auto found = std::ranges::find_if(
        files, [&](const core::GsdHandle& file) { return file->device.ident() == ident && !file->device.isMaster(); });
    return found == files.end() ? nullptr : *found;
}

} // namespace

core::Result<std::vector<core::GsdHandle>> GsdLibrary::filesFor(const std::set<int>& idents,
                                                                core::Findings& findings) const {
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
        findings.push_back({core::Severity::Warning, core::Rule::CatalogUnreadable, devices.error().message});
    }
    for (const CatalogDevice& device : devices.value_or(std::vector<CatalogDevice>())) {
        for (const CatalogFile& file : device.files) {
            if (idents.contains(file.ident)) {
                offer(catalog.load(file.id));
            }
        }
    }
    return files;
}

core::Result<core::Proposal> GsdLibrary::propose(core::FoundBus bus) const {
    std::set<int> idents;
    for (const core::FoundSlave& slave : bus.slaves) {
        idents.insert(slave.ident);
    }
    BW_TRY_VALUE(const auto files, filesFor(idents, bus.findings));
    return core::propose(std::move(bus), files);
}

core::GsdHandle GsdLibrary::fileFor(int ident) const {
    core::Findings ignored;
    return slaveAmong(filesFor({ident}, ignored).value_or(std::vector<core::GsdHandle>()), ident);
}

core::Result<core::Project> GsdLibrary::namesFor(const capture::Statistics& traffic, core::Project project) const {
    core::FoundBus bus = core::foundIn(traffic);
    std::erase_if(bus.slaves,
                  [&](const core::FoundSlave& slave) { return slave.isGuessed || project.at(slave.address.value()); });
    std::map<int, int> reported;
    std::set<int> idents;
    for (int address = 0; address <= kFactoryAddress.value(); ++address) {
        const core::Station* known = project.at(address);
        const auto diagnosis = dp::decodeDiagnosis(traffic.stations.at(address).diagnosis.data);
        if (diagnosis && !(known && known->gsd && known->ident() == diagnosis->ident)) {
            idents.insert(reported[address] = diagnosis->ident);
        }
    }
    for (const core::FoundSlave& slave : bus.slaves) {
        idents.insert(slave.ident);
    }
    if (idents.empty() && paths.isEmpty()) {
        return project;
    }
    BW_TRY_VALUE(const auto files, filesFor(idents, bus.findings));
    for (const core::Adoption& adoption : core::propose(std::move(bus), files).slaves) {
        if (adoption.reading()) {
            project.add(adoption.station());
        }
    }
    for (const auto& [address, ident] : reported) {
        lendTexts(project, address, ident, std::bind_front(slaveAmong, files));
    }
    return project;
}

} // namespace bw::database
