#include "core/import/pyprofibus_conf.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/compile/compile.h"
#include "core/devices/slots.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace bw::core {
namespace {

using IniSection = std::map<QString, QString>;

/// As Python's configparser reads it. QSettings would split a value at its commas.
std::map<QString, IniSection> sectionsOf(const QString& text) {
    static const QRegularExpression entry(R"(^([^;#=:][^=:]*)[=:](.*)$)");
    std::map<QString, IniSection> sections;
    QString name;
    for (const QString& whole : text.split('\n')) {
        const QString line = whole.trimmed();
        if (line.startsWith('[') && line.endsWith(']')) {
            name = line.mid(1).chopped(1);
        } else if (const auto match = entry.match(line); match.hasMatch()) {
            sections[name][match.captured(1).trimmed().toLower()] = match.captured(2).trimmed().replace("%%", "%");
        }
    }
    return sections;
}

Result<int> numberIn(const IniSection& section, const QString& key, std::optional<int> usual, int most,
                     const QString& shown) {
    if (!section.contains(key) && usual) {
        return *usual;
    }
    const QString text = section.contains(key) ? section.at(key).toLower() : QString();
    const bool isYes = QStringList{"true", "yes", "on"}.contains(text);
    const auto number = isYes || QStringList{"false", "no", "off"}.contains(text) ? int{isYes} : parseInteger(text);
    if (!number || *number < 0 || *number > most) {
        return failure(
            compose(tr("%1: %2 is \"%3\", and must be a number from 0 to %4."), shown, key, text.left(40), most));
    }
    return static_cast<int>(*number);
}

Result<ForeignSlave> slaveIn(IniSection section, const QString& shown) {
    ForeignSlave slave{.name = section["name"], .gsdName = section["gsd"]};
    BW_TRY_VALUE(slave.address, numberIn(section, "addr", {}, kFactoryAddress.value(), shown));
    BW_TRY_VALUE(const int sync, numberIn(section, "sync_mode", 0, 1, shown));
    BW_TRY_VALUE(const int freeze, numberIn(section, "freeze_mode", 0, 1, shown));
    BW_TRY_VALUE(const int groups, numberIn(section, "group_mask", 1, 255, shown));
    BW_TRY_VALUE(const int watchdog, numberIn(section, "watchdog_ms", 5000, 650'250, shown));
    slave.prm = {.sync = sync != 0,
                 .freeze = freeze != 0,
                 .watchdogOn = watchdog > 0,
                 .groups = static_cast<std::uint8_t>(groups)};
    slave.watchdog = std::chrono::milliseconds(watchdog);
    std::map<int, QString> modules;
    for (const auto& [key, value] : section) {
        if (key.startsWith("module_") && modules.size() < dp::kMaxData) {
            modules[key.section('_', 1).toInt()] = value;
        }
    }
    for (const auto& [number, name] : modules) {
        slave.modules.push_back({name});
    }
    return slave;
}

QString linesOf(const Station& station, const CompiledSlave& slave, const QString& file) {
    const auto line = [](const QString& key, const auto& value) {
        static const QRegularExpression breaks(R"([\x00-\x1F])");
        return key + '=' + toText(value).replace(breaks, " ").replace('%', "%%").trimmed() + '\n';
    };
    constexpr std::int64_t kLongestWatchdog = 65'025;
    QString text = line("name", station.title()) + line("addr", station.address) + line("gsd", file) +
                   line("sync_mode", int{station.dp.sync}) + line("freeze_mode", int{station.dp.freeze}) +
                   line("group_mask", station.dp.groups & 1) +
                   line("watchdog_ms", std::min<std::int64_t>(slave.watchdog.count(), kLongestWatchdog));
    const gsd::Device& device = station.gsd->device;
    // pyprofibus plugs the fixed modules by itself.
    for (std::size_t position = pinnedSlots(device), number = 0;
         device.isModular() && position < station.dp.modules.size(); ++position) {
        text += line(compose("module_%1", number++), station.dp.modules[position].name);
    }
    // Its sizes are seen from the slave.
    return text + line("input_size", slave.layout.lengths.outputBytes) +
           line("output_size", slave.layout.lengths.inputBytes);
}

Findings lossesOf(const Station& station, const CompiledSlave& slave) {
    Findings findings;
    const auto warn = [&](const QString& message) {
        findings.push_back({Severity::Warning, Rule::NotImported, message, {}, station.address});
    };
    // pyprofibus sends a file's constant bytes, without even the defaults of its parameters.
    const gsd::Device& device = station.gsd->device;
    if (slave.layout.userPrm != gsd::buildDeviceBytes(device, {}) || !gsd::fieldsOf(device, device).empty()) {
        warn(compose(tr("%1: a .conf file holds no parameters. Pass these bytes to setUserPrmData in your program: %2"),
                     station.label(), slave.layout.userPrm));
    }
    if (station.dp.groups > 1) {
        warn(compose(tr("%1: a .conf file knows only group 1."), station.label()));
    }
    return findings;
}

} // namespace

Result<ForeignPlant> readPyprofibusConf(const QString& text, const QString& shown) {
    std::map<QString, IniSection> sections = sectionsOf(text);
    ForeignPlant plant{.name = QFileInfo(shown).completeBaseName()};
    BW_TRY_VALUE(const int baud, numberIn(sections["PHY"], "baud", 9600, 12'000'000, shown));
    BW_TRY_VALUE(plant.master, numberIn(sections["DP"], "master_addr", 2, kHighestAssignable.value(), shown));
    if (!baudRateOf(baud)) {
        return failure(compose(tr("%1: %2 bit/s is no PROFIBUS rate."), shown, baud));
    }
    plant.rate = *baudRateOf(baud);
    for (const auto& [name, section] : sections) {
        if (name.startsWith("SLAVE_") && std::ssize(plant.slaves) <= kFactoryAddress.value()) {
            BW_TRY_VALUE(auto slave, slaveIn(section, compose("%1, [%2]", shown, name)));
            plant.slaves.push_back(std::move(slave));
        }
    }
    std::ranges::stable_sort(plant.slaves, {}, &ForeignSlave::address);
    return plant;
}

Result<Findings> writePyprofibusConf(const Project& project, const QString& path) {
    const Compiled compiled = compile(project);
    const Station* master =
        compiled.slaves.empty() ? nullptr : project.masterOf(*project.find(compiled.slaves.front().id));
    if (!master) {
        return failure(tr("pyprofibus needs a DP master and at least one slave."));
    }
    QString text = compose("; For pyprofibus. Set dev, and run it in this "
                           "folder.\n\n[PROFIBUS]\ndebug=0\n\n[PHY]\ntype=serial\ndev=/dev/"
                           "ttyUSB0\nbaud=%1\n\n[FDL]\n\n[DP]\nmaster_class=1\nmaster_addr=%2\n",
                           bitsPerSecond(project.rate), master->address);
    BW_TRY(checkReplacing(path, text.toUtf8())); // before any GSD file is put beside it
    Findings findings;
    for (int number = 0; const CompiledSlave& slave : compiled.slaves) {
        const Station& station = *project.find(slave.id);
        if (!station.gsd || !slave.usable || !station.dp.active || slave.layout.lengths.outputBytes == 0 ||
            project.masterOf(station) != master) {
            findings.push_back({Severity::Warning,
                                Rule::NotImported,
                                compose(tr("%1 was left out: pyprofibus takes the active slaves of one master, each "
                                           "with outputs, with a GSD file and without errors."),
                                        station.label()),
                                {},
                                station.address});
            continue;
        }
        BW_TRY_VALUE(const auto file, placeGsd(QFileInfo(path).path(), *station.gsd));
        text += compose("\n[SLAVE_%1]\n", number++) + linesOf(station, slave, file);
        append(findings, lossesOf(station, slave));
    }
    BW_TRY(writeFile(path, text.toUtf8()));
    return findings;
}

} // namespace bw::core
