#include "core/profiles/drive/parameters.h"

#include "core/explain/drive_values.h"

namespace bw::core {
namespace {

// NOLINTBEGIN(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<profidrive::Value>> transferOrFail(DriveChannel& drive, QString label, profidrive::Place place,
                                               std::optional<profidrive::Value> written) {
    BW_CO_TRY_VALUE(const profidrive::Value value, co_await drive.transfer(place, written));
    if (const auto error = value.error()) {
        co_return std::unexpected(
            Error{compose(tr("%1 refused parameter %2: %3."), label, textOf(place), driveRefusalText(*error)),
                  Error::Kind::Refused,
                  {.code = *error}});
    }
    co_return value;
}

Task<Result<profidrive::Value>> writeTyped(DriveChannel& drive, QString label, profidrive::Place place,
                                           QStringList elements) {
    BW_CO_TRY_VALUE(const profidrive::Value before, co_await transferOrFail(drive, label, place, std::nullopt));
    BW_CO_TRY_VALUE(const std::optional<profidrive::Value> wanted, parseDriveValue(before.format, elements));
    BW_CO_TRY(co_await transferOrFail(drive, label, place, wanted));
    co_return co_await transferOrFail(drive, label, place, std::nullopt);
}

/// Only a refusal tells where an array ends. A drive that ignores the subindex is stopped after this many elements.
constexpr int kLongestArray = 256;

Task<Result<DriveSettings>> readElements(DriveChannel& drive, std::uint16_t number) {
    DriveSettings elements;
    for (std::uint16_t subindex = 0; subindex < kLongestArray; ++subindex) {
        const profidrive::Place place{number, subindex, 1};
        BW_CO_TRY_VALUE(const profidrive::Value value, co_await drive.transfer(place, std::nullopt));
        if (value.error()) {
            if (value.error() == profidrive::NoArray) {
                elements.clear();
            } else if (!elements.empty() || value.error() == profidrive::NoSuchParameter) {
                co_return elements;
            }
            break;
        }
        elements.push_back({place, value});
    }
    if (elements.empty()) {
        const profidrive::Place place{number};
        BW_CO_TRY_VALUE(const profidrive::Value value, co_await drive.transfer(place, std::nullopt));
        elements.assign(value.error() ? 0 : 1, {place, value});
    }
    co_return elements;
}

Task<Result<DriveSettings>> readAll(DriveChannel& drive, Online online, std::vector<std::uint16_t> numbers) {
    DriveSettings settings;
    for (int done = 0; done < std::ssize(numbers); ++done) {
        online.progress({done, static_cast<int>(numbers.size())});
        BW_CO_TRY_VALUE(const DriveSettings elements, co_await readElements(drive, numbers[done]));
        settings.insert(settings.end(), elements.begin(), elements.end());
    }
    if (settings.empty()) {
        co_return failure(tr("The drive has none of these parameters."), Error::Kind::Refused);
    }
    co_return settings;
}

Task<Result<DriveDifferences>> compareAll(DriveChannel& drive, Online online, DriveSettings settings) {
    DriveDifferences differences;
    for (int done = 0; done < std::ssize(settings); ++done) {
        online.progress({done, static_cast<int>(settings.size())});
        const DriveSetting& setting = settings[done];
        BW_CO_TRY_VALUE(const profidrive::Value found, co_await drive.transfer(setting.place, std::nullopt));
        // The PKW channel knows no types, and gives a byte as a word.
        const bool isShort = std::max(found.data.size(), setting.value.data.size()) <= 4;
        if (found.error() || (isShort ? bw::numberOf(found.data) != bw::numberOf(setting.value.data)
                                      : found.data != setting.value.data)) {
            differences.push_back({setting, found});
        }
    }
    co_return differences;
}

/// One parameter may limit another, so those that are refused get a second turn.
Task<Result<DriveDifferences>> restoreAll(DriveChannel& drive, Online online, DriveSettings settings) {
    std::map<profidrive::Place, std::optional<std::uint16_t>> refusals;
    BW_CO_TRY_VALUE(DriveDifferences left, co_await compareAll(drive, online, settings));
    for (int turn = 0; turn < 2 && !left.empty(); ++turn) {
        for (const DriveDifference& difference : left) {
            const std::optional wanted = difference.wanted.value;
            if (!difference.found.error()) {
                BW_CO_TRY_VALUE(const profidrive::Value reply,
                                co_await drive.transfer(difference.wanted.place, wanted));
                refusals[difference.wanted.place] = reply.error();
            }
        }
        BW_CO_TRY_VALUE(left, co_await compareAll(drive, online, settings));
    }
    for (DriveDifference& difference : left) {
        difference.refusal = refusals[difference.wanted.place];
    }
    co_return left;
}
// NOLINTEND(performance-unnecessary-value-param)

} // namespace

// NOLINTBEGIN(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait

Task<Result<profidrive::Value>> readDriveParameter(Online online, DriveAccess access, profidrive::Place place) {
    return onDrive<profidrive::Value>(online, access,
                                      [label = online.labelOf(access.slave), place](DriveChannel& drive) {
                                          return transferOrFail(drive, label, place, std::nullopt);
                                      });
}

Task<Result<DriveSettings>> readDriveSettings(Online online, DriveAccess access, std::vector<std::uint16_t> numbers) {
    return onDrive<DriveSettings>(online, access, [=](DriveChannel& drive) { return readAll(drive, online, numbers); });
}

Task<Result<DriveDifferences>> compareDriveSettings(Online online, DriveAccess access, DriveSettings settings) {
    return onDrive<DriveDifferences>(online, access,
                                     [=](DriveChannel& drive) { return compareAll(drive, online, settings); });
}
// NOLINTEND(performance-unnecessary-value-param)

Change<profidrive::Value> writeDriveParameter(const DriveAccess& access, profidrive::Place place,
                                              const QStringList& elements, const Project* project) {
    const QString label = labelOf(access.slave.value(), project);
    return {tr("Write the parameter"),
            compose(tr("%1 will get %2 as its parameter %3. A running drive may react at once."), label,
                    elements.join(", "), textOf(place)),
            project, [=](const Online& online) {
                return onDrive<profidrive::Value>(
                    online, access, [=](DriveChannel& drive) { return writeTyped(drive, label, place, elements); });
            }};
}

Change<DriveDifferences> restoreDriveSettings(const DriveAccess& access, const DriveSettings& settings,
                                              const Project* project) {
    DriveSettings wanted = settings;
    std::erase_if(wanted, [](const DriveSetting& setting) {
        using namespace profidrive;
        return std::ranges::count(std::array{kNodeAddress, kFaultCounter, kFaultNumbers, kIdentity, kProfileNumber},
                                  setting.place.number) > 0;
    });
    return {tr("Write the list"),
            compose(tr("%1 will get each of the list's %2 values that it does not have yet. A running drive may react "
                       "at once."),
                    labelOf(access.slave.value(), project), wanted.size()),
            project, [=](const Online& online) {
                return onDrive<DriveDifferences>(
                    online, access, [=](DriveChannel& drive) { return restoreAll(drive, online, wanted); });
            }};
}

QStringList DriveDifference::cells() const {
    const QString present = found.error() ? driveRefusalText(*found.error()) : textOf(found);
    return {textOf(wanted.place), textOf(wanted.value),
            refusal ? compose("%1 (%2)", present, driveRefusalText(*refusal)) : present};
}

} // namespace bw::core
