#include "core/import/step7_project.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/import/bytes_reader.h"
#include "core/import/six_pack.h"
#include "core/import/step7_networks.h"
#include "core/import/step7_objects.h"
#include "core/import/step7_system_data.h"
#include "gsd/code_page.h"

#include <QDir>

#include <ranges>

namespace bw::core {
namespace {

using Object = Step7Objects::Object;

// Types of object
constexpr qint64 kMasterSystem = 1'314'971;
constexpr qint64 kGsdSlave = 1'314'988;
constexpr qint64 kProjectRoot = 1'122'305;
constexpr qint64 kBlockFolder = 0x116001;
// Relations
constexpr qint64 kToProgram = 16;
constexpr qint64 kToNode = 64;
constexpr qint64 kToSlave = 1'315'832;
constexpr qint64 kToMaster = 1'315'834;
// Attributes
constexpr qint64 kComment = 4102;
constexpr qint64 kIdent = 110'669;
constexpr qint64 kIdentifiers = 110'752;
constexpr qint64 kGroups = 110'757;
constexpr qint64 kUserPrm = 110'800;
constexpr qint64 kWatchdogOn = 110'967;
constexpr qint64 kGsdModule = 110'970;
constexpr std::array kAddresses{110'981, 110'983};
constexpr qint64 kPackedGsdFiles = 111'086;

constexpr qsizetype kMostPacked = qsizetype{4} * kMegabyte;
constexpr qsizetype kMostUnpacked = qsizetype{64} * kMegabyte;

/// Bytes with their length in front.
Bytes countedBytes(QByteArrayView value) {
    const BytesReader reader(value);
    const QByteArrayView bytes = reader.slice(2, std::min<qint64>(reader.little(0, 2), dp::kMaxData));
    return {bytes.begin(), bytes.end()};
}

class Step7Reader {
public:
    explicit Step7Reader(Step7Files& files)
        : files_(files),
          objects_(files),
          networks_(files.read("s7netze/s7nonfgx.tab"), files.read("s7netze/s7nonfgx.lnk")) {}

    Result<ForeignSource> read(const ImportOptions& options) {
        ForeignSource source;
        const int stated = files_.read("global/language").simplified().split(' ').value(3).toInt();
        const auto guess = stated > 0 || options.codePage ? std::nullopt : guessCodePage();
        source.guessedCodePage = guess;
        codePage_ = options.codePage.value_or(stated > 0 ? stated : guess.value_or(1252));
        if (!gsd::fromCodePage({}, codePage_)) {
            return failure(compose(tr("There is no code page %1."), codePage_));
        }
        const std::vector<System> systems = findSystems();
        for (const System& system : systems) {
            const QString label = compose("%1: %2", textOf(system.station->name), textOf(system.subnet->name));
            source.systems << (source.systems.contains(label) ? compose("%1 (%2)", label, system.address) : label);
        }
        if (const auto chosen = systemMeant(source.systems, options.system)) {
            source.plant = plantOf(systems[*chosen]);
        }
        return source;
    }

private:
    struct System {
        const Object* object;
        const Object* master;
        const Object* station;
        const Step7Networks::Subnet* subnet;
        int address;
    };

    QString textOf(QByteArrayView bytes) const {
        return toText(gsd::fromCodePage({bytes.data(), static_cast<std::size_t>(bytes.size())}, codePage_).value_or(""))
            .trimmed();
    }

    std::optional<int> guessCodePage() {
        QByteArray sample;
        for (const auto& [key, object] : objects_.all()) {
            sample += object.name.toByteArray() + ' ';
        }
        for (const QString& folder : files_.foldersIn("ydbs")) {
            const DbaseTable symbols = files_.table("ydbs/" + folder + "/symlist");
            for (int row = 0; row < symbols.rows(); ++row) {
                sample +=
                    symbols.text(row, "_SKZ").toByteArray() + ' ' + symbols.text(row, "_COMMENT").toByteArray() + ' ';
            }
        }
        return std::ranges::any_of(sample, [](char byte) { return (byte & 0x80) != 0; })
                   ? std::optional(gsd::guessCodePage(viewOf(sample)))
                   : std::nullopt;
    }

    const Step7Networks::Node* nodeOf(const Object& object) const {
        for (const Step7Objects::Key target : objects_.targetsOf(object, kToNode)) {
            if (const auto node = networks_.nodes.find(target.id);
                node != networks_.nodes.end() && node->second.address) {
                return &node->second;
            }
        }
        return nullptr;
    }

    std::vector<System> findSystems() const {
        constexpr std::size_t kMostSystems = 1000;
        std::vector<System> systems;
        for (const auto& [key, object] : objects_.all()) {
            const auto masters =
                key.type == kMasterSystem ? objects_.targetsOf(object, kToMaster) : std::vector<Step7Objects::Key>();
            const Object* master = masters.empty() ? nullptr : objects_.find(masters.front());
            const Step7Networks::Node* node = master ? nodeOf(*master) : nullptr;
            if (node && networks_.subnets.contains(node->subnet) && !objects_.targetsOf(object, kToSlave).empty() &&
                systems.size() < kMostSystems) {
                const auto line = objects_.lineOf(*master);
                const auto station =
                    std::ranges::find(line, kProjectRoot, [](const Object* it) { return it->parent.type; });
                systems.push_back({&object, master, station == line.end() ? line.back() : *station,
                                   &networks_.subnets.at(node->subnet), *node->address});
            }
        }
        return systems;
    }

    ForeignPlant plantOf(const System& system) {
        qint64 at = 4;
        const QByteArray root = files_.root();
        ForeignPlant plant{.name = textOf(BytesReader(root).string(at)),
                           .master = system.address,
                           .masterName = textOf(system.station->name),
                           .bus = system.subnet->bus};
        plant.rate = plant.bus ? plant.bus->rate : plant.rate;
        if (!plant.bus) {
            warn(plant, tr("The subnet has a rate that Buswright does not know, so its bus parameters were left out."));
        }
        for (const Step7Objects::Key key : objects_.targetsOf(*system.object, kToSlave)) {
            if (const Object* slave = objects_.find(key)) {
                addSlave(plant, *slave, system);
            }
        }
        std::ranges::stable_sort(plant.slaves, {}, &ForeignSlave::address);
        const std::vector<qint64> programs = programsOf(system);
        takeSystemData(plant, programs);
        plant.symbols = symbolsOf(programs);
        unpackGsdFiles(plant, *system.station);
        return plant;
    }

    static void warn(ForeignPlant& plant, const QString& message, const QString& advice = {}) {
        plant.findings.push_back({Severity::Warning, Rule::NotImported, message, advice});
    }

    void addSlave(ForeignPlant& plant, const Object& object, const System& system) {
        const bool hasGsd = object.key.type == kGsdSlave;
        ForeignSlave slave{
            .name = textOf(object.name), .comment = textOf(objects_.text(object, kComment)), .isIdentKnown = hasGsd};
        slave.prm = {.watchdogOn = objects_.number(object, kWatchdogOn).value_or(1) != 0,
                     .ident = static_cast<std::uint16_t>(objects_.number(object, kIdent).value_or(0)),
                     .groups = static_cast<std::uint8_t>(objects_.number(object, kGroups).value_or(0)),
                     .userData = hasGsd ? countedBytes(objects_.bytes(object, kUserPrm)) : Bytes()};
        slave.watchdog = std::chrono::ceil<std::chrono::milliseconds>(toDuration(system.subnet->watchdog, plant.rate));
        const Step7Networks::Node* node = nodeOf(object);
        for (const Object* module : objects_.childrenOf(object)) {
            if (const Step7Networks::Node* own = nodeOf(*module)) {
                node = own;
                slave.gsdName = hasGsd ? QString() : orderNumberOf(*module);
            } else if (module->level == 2 && module->slot > 0) {
                slave.modules.push_back(moduleOf(*module, hasGsd));
                bw::append(slave.cfg, hasGsd ? countedBytes(objects_.bytes(*module, kIdentifiers)) : Bytes());
            }
        }
        if (slave.gsdName.isEmpty()) {
            slave.gsdName = hasGsd ? textOf(object.externalType).section('\\', -1) : slave.name;
        }
        if (node) {
            slave.address = *node->address;
            plant.slaves.push_back(slave);
        } else {
            warn(plant, compose(tr("The slave \"%1\" was left out, as its address was not found."), slave.name));
        }
    }

    ForeignModule moduleOf(const Object& object, bool hasGsd) {
        ForeignModule module{hasGsd ? textOf(objects_.text(object, kGsdModule))
                                    : (orderNumberOf(object) + ' ' + textOf(object.name)).trimmed(),
                             static_cast<int>(object.slot)};
        module.name = module.name == "S~~" ? tr("Universal module") : module.name;
        std::ranges::transform(kAddresses, module.io.begin(), [&](qint64 attribute) {
            const BytesReader entry(objects_.bytes(object, attribute));
            const ForeignModule::Span span{static_cast<int>(entry.little(0, 3)), static_cast<int>(entry.little(8, 3))};
            return span.length > 0 ? std::optional(span) : std::nullopt;
        });
        return module;
    }

    /// From the project's copy of the hardware catalogue, which is INI text.
    QString orderNumberOf(const Object& object) {
        if (!orderNumbers_) {
            orderNumbers_.emplace();
            const QByteArray text =
                unpackSixPack(files_.read("global/s7hcompressedmetadata.cmf").left(kMostPacked), kMostUnpacked)
                    .value_or(QByteArray());
            for (qsizetype start = 0; start < text.size();) {
                const qsizetype next = text.indexOf("\n[", start + 1);
                const QByteArray section = text.mid(start, next < 0 ? -1 : next - start);
                const auto valueOf = [&](QByteArrayView key) {
                    const qsizetype at = section.indexOf(key);
                    return at < 0 ? QByteArray()
                                  : section.mid(at + key.size(), section.indexOf('\n', at + 1) - at - key.size())
                                        .trimmed();
                };
                if (const QByteArray number = valueOf("\nMLFB="); !number.isEmpty()) {
                    orderNumbers_->try_emplace(valueOf("\nObjType=").toLongLong(), textOf(number).remove('"'));
                }
                start += section.size();
            }
        }
        return (*orderNumbers_)[object.key.type];
    }

    /// The ids of the programs that may be the master's, the likeliest first: a CP has one of its own beside the CPU's.
    std::vector<qint64> programsOf(const System& system) const {
        std::vector<const Object*> owners = objects_.lineOf(*system.master);
        for (const Object* rack : objects_.childrenOf(*system.station)) {
            std::ranges::copy(objects_.childrenOf(*rack), std::back_inserter(owners));
        }
        std::vector<qint64> programs;
        for (const Object* owner : owners) {
            std::ranges::transform(objects_.targetsOf(*owner, kToProgram), std::back_inserter(programs),
                                   &Step7Objects::Key::id);
        }
        return programs;
    }

    static std::optional<int> rowWith(const DbaseTable& table, const char* column, qint64 value) {
        for (int row = 0; row < table.rows(); ++row) {
            if (table.number(row, column) == value) {
                return row;
            }
        }
        return std::nullopt;
    }

    /// The block with exactly the plant's addresses. Of several, that of the master's own program, or with its TTR.
    std::optional<Step7SystemData> findSystemData(const ForeignPlant& plant, const std::vector<qint64>& programs) {
        const DbaseTable offsets = files_.table("hrs/s7resoff");
        const auto own = programs.empty() ? std::nullopt : rowWith(offsets, "ID", programs.front());
        const qint64 ownFolder =
            own ? linkedId(files_.read("hrs/linkhrs.lnk"), offsets.number(*own, "RSRVD4_L"), kBlockFolder) : -1;
        std::optional<Step7SystemData> best;
        int bestRank = 0;
        for (const QString& name : files_.foldersIn("sdb")) {
            const DbaseTable blocks = files_.table(compose("sdb/%1/list/%1", name));
            const bool isOwn = rowWith(files_.table(compose("sdb/%1/link/%1", name)), "TOI", ownFolder).has_value();
            for (int row = 0; row < blocks.rows(); ++row) {
                if (blocks.number(row, "TYPE") != 2000) {
                    continue;
                }
                const Step7SystemData data(files_.read(compose(
                    "sdb/%1/%2.pg", name, QString::number(blocks.number(row, "ID"), 16).rightJustified(8, '0'))));
                const int rank =
                    1 + 2 * int{isOwn} + int{plant.bus && plant.bus->targetRotation.bits == data.targetRotation};
                if (rank > bestRank && data.master == plant.master &&
                    std::ranges::equal(std::views::keys(data.slaves), plant.slaves, {}, {}, &ForeignSlave::address)) {
                    best = data;
                    bestRank = rank;
                }
            }
        }
        return best;
    }

    void takeSystemData(ForeignPlant& plant, const std::vector<qint64>& programs) {
        const QString advice = tr("Choose \"Save and Compile\" in HW Config, and import the project again.");
        const auto data = findSystemData(plant, programs);
        if (!data && !std::ranges::all_of(plant.slaves, &ForeignSlave::isIdentKnown)) {
            warn(plant,
                 tr("The project has no compiled system data for these slaves, so those without a GSD file have no "
                    "bytes."),
                 advice);
        }
        if (!data) {
            return;
        }
        for (ForeignSlave& slave : plant.slaves) {
            const Step7SystemData::Slave& compiled = data->slaves.at(slave.address);
            Bytes stored = slave.prm.userData;
            if (!stored.empty() && !compiled.prm.userData.empty()) { // compiling chooses the watchdog's base
                stored[0] ^= (stored[0] ^ compiled.prm.userData[0]) & dp::kDpv1WatchdogBase1Ms;
            }
            if (slave.isIdentKnown && (slave.prm.ident != compiled.prm.ident || slave.cfg != compiled.cfg ||
                                       stored != compiled.prm.userData)) {
                warn(plant,
                     compose(tr("Station %1 has been edited since it was last compiled. It is imported as edited."),
                             slave.address),
                     advice);
                continue;
            }
            slave.isIdentKnown = true;
            slave.prm = compiled.prm;
            slave.cfg = compiled.cfg;
            slave.watchdog.reset();
        }
    }

    std::vector<Symbol> symbolsOf(const std::vector<qint64>& programs) {
        const DbaseTable links = files_.table("ydbs/ylnklist");
        const DbaseTable lists = files_.table("ydbs/symlists");
        std::vector<Symbol> symbols;
        for (const qint64 program : programs) {
            const auto link = symbols.empty() ? rowWith(links, "TOI", program) : std::nullopt;
            const auto list = link ? rowWith(lists, "_ID", links.number(*link, "SOI")) : std::nullopt;
            const DbaseTable table =
                list ? files_.table(compose("ydbs/%1/symlist", textOf(lists.text(*list, "_DBPATH")))) : DbaseTable();
            for (int row = 0; row < table.rows(); ++row) {
                const auto cell = [&](const char* column) { return textOf(table.text(row, column)); };
                if (const auto symbol = symbolOf(cell("_SKZ"), cell("_OPIEC"), cell("_DATATYP"), cell("_COMMENT"))) {
                    symbols.push_back(*symbol);
                }
            }
        }
        return symbols;
    }

    void unpackGsdFiles(ForeignPlant& plant, const Object& station) const {
        constexpr qint64 kMostFiles = 250;
        const QByteArrayView packed = objects_.bytes(station, kPackedGsdFiles);
        const auto content = packed.isEmpty()
                                 ? QByteArray()
                                 : unpackSixPack(packed.first(std::min(packed.size(), kMostPacked)), kMostUnpacked);
        if (!content) {
            warn(plant, tr("The GSD files within the project are damaged or too large, and were left out."));
            return;
        }
        const BytesReader bytes(*content);
        qint64 at = 2;
        for (qint64 count = std::min(bytes.little(0, 2), kMostFiles); count > 0; --count) {
            const QString name = textOf(bytes.string(at)).section('\\', -1);
            const QByteArrayView text = bytes.string(at);
            const auto isUsed = [&](const ForeignSlave& slave) {
                return slave.gsdName.compare(name, Qt::CaseInsensitive) == 0;
            };
            if (text.size() <= qsizetype{kGsdLimitMegabytes} * kMegabyte && std::ranges::any_of(plant.slaves, isUsed)) {
                plant.files.push_back(makeGsd(name, text.toByteArray()));
            }
        }
    }

    Step7Files& files_;
    Step7Objects objects_;
    Step7Networks networks_;
    int codePage_ = 0;
    std::optional<std::map<qint64, QString>> orderNumbers_; ///< by type of object
};

} // namespace

Result<ForeignSource> readStep7Project(const QString& path, const ImportOptions& options) {
    BW_TRY_VALUE(auto files, Step7Files::open(path));
    BW_TRY_VALUE(auto source, Step7Reader(files).read(options));
    BW_TRY(files.outcome());
    if (source.systems.isEmpty()) {
        return failure(compose(tr("%1 has no DP master system with slaves."), QDir::toNativeSeparators(path)));
    }
    return source;
}

} // namespace bw::core
