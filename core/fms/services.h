#pragma once

#include "core/fms/stand_in.h"
#include "core/session/change.h"

/// What can be asked over one CREF of the running FMS station. A job opens its connection if it must, and waits its
/// turn if the counters allow no more. Bytes are in the station's byte order.
namespace bw::core {

/// An object of the partner, or an element of one.
struct FmsTarget {
    int cref = 0;
    fms::Variable variable{};
    /// If it is empty, the project is asked, and then the partner.
    fms::Layout layout{};
    /// Overrides the layout: all elements are taken to be of this type.
    std::optional<fms::DataType> type{};
    std::optional<int> count{}; ///< how many FDL defined reads

    /// "100" or "200.3"
    QString text() const;
};

/// Reads "100", "200.3", and names such as "Limits.2".
std::optional<fms::Variable> parseVariable(const QString& text);

struct FmsReading {
    Bytes data;
    fms::Layout layout; ///< this and the next are empty if the type is unknown, or does not fit the data
    QStringList values;
};

/// What to write: either values of the target's types, or raw bytes.
using FmsData = std::variant<QStringList, Bytes>;

Task<Result<>> openConnection(Online online, int cref);
Task<Result<>> abortConnection(Online online, int cref);

/// In words, each with its title.
using FmsFacts = std::vector<std::pair<QString, QString>>;
FmsFacts factsOf(const fms::Status& status);
FmsFacts factsOf(const fms::Identity& identity);
Task<Result<fms::Status>> readFmsStatus(Online online, int cref);
/// The Identify service. The texts of its answer are converted to UTF-8.
Task<Result<fms::Identity>> readFmsIdentity(Online online, int cref);

struct PartnerObjects {
    std::vector<fms::Object> objects; ///< names in UTF-8, and from the project where the partner sends none
    bool longForm = false;            ///< if not, their rights are unknown
};
Task<Result<PartnerObjects>> browseObjects(Online online, int cref, std::optional<int> index = std::nullopt);

Task<Result<FmsReading>> readObject(Online online, FmsTarget target);

/// Who a change is to come from: our own address, and the project that has its CRL. The change is refused if the
/// running CREF leads to another station than the project's does.
struct FmsCaller {
    Address address;
    const Project& project;
};

Change<> writeObject(const FmsTarget& target, const FmsData& data, const FmsCaller& caller);

/// Sends one of our own objects: as EventNotification if it is an event, and otherwise as InformationReport.
Change<> announceObject(int cref, const fms::Variable& variable, int eventNumber, const FmsCaller& caller);
/// FDL transparent.
Change<> sendBytes(int cref, const Bytes& data, const FmsCaller& caller);

/// Changes one of the objects that we serve. `text` is as in the project.
Task<Result<>> setOwnObject(Online online, int index, QString text);

} // namespace bw::core
