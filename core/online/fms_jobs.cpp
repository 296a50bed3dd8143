#include "core/online/fms_jobs.h"

#include "core/fms/errors.h"
#include "core/fms/fields.h"
#include "core/fms/values.h"
#include "core/online/fms_cref.h"

namespace bw::core {
namespace {

std::string fromLatin1(const std::string& text) {
    return QString::fromLatin1(text.data(), std::ssize(text)).toStdString();
}

template <class T>
Task<Result<T>> run(Online online, int cref, Cref::Needs needs, Cref::Service<T> service) {
    const auto channel = Cref::of(online, cref);
    if (!channel) {
        co_return std::unexpected(channel.error());
    }
    auto job = channel->run<T>(needs, std::move(service));
    co_return co_await job;
}

/// Empty if nobody knows it.
Task<Result<fms::Layout>> layoutOf(Online online, const Cref& cref, FmsTarget target) {
    std::optional<fms::Object> object;
    if (target.type || !target.layout.empty()) {
        co_return target.type ? fms::Layout() : target.layout;
    }
    if (const FmsObject* planned = cref.plannedObject(target.variable.index)) {
        object = planned->description;
    } else if (cref.entry().isConnection() && !isCyclic(cref.entry().type)) {
        const auto found = co_await browseObjects(online, target.cref, target.variable.index);
        if (!found) {
            co_return std::unexpected(found.error());
        }
        if (!found->objects.empty()) {
            object = found->objects.front();
        }
    }
    if (!object) {
        co_return fms::Layout();
    }
    // An element that does not exist is for the server to refuse.
    const fms::Layout layout = object->layout(target.variable.subindex);
    co_return layout.empty() ? object->layout() : layout;
}

std::unexpected<Error> typeUnknown(const FmsTarget& target) {
    return failure(
        compose(tr("The project does not have the partner's object %1, and CREF %2 cannot ask for it. Name its type."),
                target.variable.index, target.cref));
}

/// For FDL defined, which counts strings in octets.
fms::Block blockOf(const FmsTarget& target, fms::DataType type, int octets) {
    return {target.variable.index,
            {std::max(target.variable.subindex - 1, 0), octets / fixedLength(type).value_or(1)},
            type};
}

/// One text for each element, whether they came with semicolons between them, or one string of bytes in several words.
QStringList regrouped(const QStringList& values, const fms::Layout& layout, std::optional<fms::DataType> type) {
    using enum fms::DataType;
    if (layout.size() == 1 && (layout.front().type == OctetString || layout.front().type == BitString)) {
        return {values.join(' ')};
    }
    const bool several = layout.size() > 1 || (type && type != VisibleString);
    return several && values.size() == 1 && values.front().contains(';') ? splitValues(values.front(), true) : values;
}

Task<Result<Done>> runWrite(Online online, FmsTarget target, FmsData given) {
    const auto cref = Cref::of(online, target.cref);
    if (!cref) {
        co_return std::unexpected(cref.error());
    }
    auto* values = std::get_if<QStringList>(&given);
    Result<fms::Layout> layout = co_await layoutOf(online, *cref, target);
    if (!layout) {
        co_return std::unexpected(layout.error());
    }
    if (values) {
        *values = regrouped(*values, *layout, target.type);
    }
    if (target.type) {
        const fms::Component element = values ? componentFor(*target.type, *values) : componentOf(*target.type);
        layout = fms::Layout(values ? values->size() : std::get<Bytes>(given).size() / element.length, element);
    }
    if (layout->empty() && (values || cref->entry().usesFdl())) {
        co_return typeUnknown(target);
    }
    const Result<Bytes> data =
        values ? encodeValues(*layout, *values) : reordered(*layout, std::get<Bytes>(given), cref->byteOrder());
    if (!data) {
        co_return std::unexpected(data.error());
    }
    if (!cref->entry().usesFdl()) {
        auto job = cref->run<Done>(Cref::Needs::RoomToAsk,
                                   [&](const fms::Client& client) { return client.write(target.variable, *data); });
        co_return co_await job;
    }
    const fms::Block block = blockOf(target, layout->front().type, static_cast<int>(data->size()));
    auto job = cref->run<Bytes>(Cref::Needs::RoomToAsk,
                                [&](const fms::Client& client) { return client.access(block, *data); });
    const auto written = co_await job;
    co_return written ? Result<Done>() : std::unexpected(written.error());
}

Task<Result<Done>> runAnnounce(Online online, int number, fms::Variable variable, int eventNumber) {
    const auto cref = Cref::of(online, number);
    if (!cref) {
        co_return std::unexpected(cref.error());
    }
    const auto data = cref->stack().directory().read(variable);
    if (!data) {
        co_return failure(
            compose(tr("Our own object %1: %2"), FmsTarget{number, variable}.text(), meaningOf(data.error())));
    }
    const bool isEvent = cref->stack().directory().find(variable.index)->object.kind == fms::Kind::Event;
    auto job = cref->run<Done>(Cref::Needs::RoomToSend, [&](const fms::Client& client) {
        return isEvent ? client.notify(variable.index, eventNumber, *data) : client.report(variable, *data);
    });
    co_return co_await job;
}

QString partnerOf(int cref, const Connection& connection) {
    const Station* own = connection.project ? connection.project->at(connection.address.value()) : nullptr;
    const lli::Entry* entry = own ? own->fms.crl.find(cref) : nullptr;
    if (entry && entry->remoteAddress < lli::kEveryStation) {
        return labelOf(entry->remoteAddress, connection.plan());
    }
    return compose(tr("Whoever is at the other end of CREF %1"), cref);
}

} // namespace

QString FmsTarget::text() const {
    return variable.subindex == 0 ? toText(variable.index) : compose("%1.%2", variable.index, variable.subindex);
}

std::optional<fms::Variable> parseVariable(const QString& text) {
    const auto index = parseInteger(text.section('.', 0, 0));
    const auto subindex = text.contains('.') ? parseInteger(text.section('.', 1)) : 0;
    if (!index || !subindex || !std::in_range<std::uint16_t>(*index) || !std::in_range<std::uint8_t>(*subindex)) {
        return std::nullopt;
    }
    return fms::Variable{static_cast<int>(*index), static_cast<int>(*subindex)};
}

Task<Result<Done>> openConnection(Online online, int cref) {
    return run<Done>(std::move(online), cref, Cref::Needs::Nothing, &fms::Client::initiate);
}

Task<Result<Done>> abortConnection(Online online, int cref) {
    const auto channel = Cref::of(online, cref);
    if (!channel) {
        co_return std::unexpected(channel.error());
    }
    channel->stack().abort(cref);
    co_return Done{};
}

Facts factsOf(const fms::Status& status) {
    const QStringList logical{tr("all services"), {}, tr("limited services")};
    const QStringList physical{tr("operational"), tr("partly operational"), tr("not operational"),
                               tr("needs commissioning")};
    const auto named = [](int number, const QStringList& names) {
        return names.value(number).isEmpty() ? toText(number) : compose("%1 (%2)", names[number], number);
    };
    Facts facts{{tr("Logical status"), named(status.logical, logical)},
                {tr("Physical status"), named(status.physical, physical)}};
    if (!status.detail.empty()) {
        facts.emplace_back(tr("Detail"), toText(status.detail));
    }
    return facts;
}

Facts factsOf(const fms::Identity& identity) {
    return {{tr("Vendor"), toText(identity.vendor)},
            {tr("Model"), toText(identity.model)},
            {tr("Revision"), toText(identity.revision)}};
}

Task<Result<fms::Status>> askStatus(Online online, int cref) {
    return run<fms::Status>(std::move(online), cref, Cref::Needs::RoomToAsk, &fms::Client::status);
}

Task<Result<fms::Identity>> askIdentity(Online online, int cref) {
    auto job = run<fms::Identity>(online, cref, Cref::Needs::RoomToAsk, &fms::Client::identify);
    auto identity = co_await job;
    if (identity) {
        *identity = {fromLatin1(identity->vendor), fromLatin1(identity->model), fromLatin1(identity->revision)};
    }
    co_return identity;
}

Task<Result<PartnerObjects>> browseObjects(Online online, int cref, std::optional<int> index) {
    const auto channel = Cref::of(online, cref);
    if (!channel) {
        co_return std::unexpected(channel.error());
    }
    auto job = channel->run<std::vector<fms::Object>>(
        Cref::Needs::RoomToAsk, [index](const fms::Client& client) { return client.getOd(index); });
    auto objects = co_await job;
    if (!objects) {
        co_return std::unexpected(objects.error());
    }
    for (fms::Object& object : *objects) {
        const FmsObject* planned = channel->plannedObject(object.index);
        object.name = object.name.empty() && planned ? planned->description.name : fromLatin1(object.name);
        for (std::size_t field = 0;
             planned && field < std::min(object.fields.size(), planned->description.fields.size()); ++field) {
            object.fields[field].name = planned->description.fields[field].name;
        }
    }
    co_return PartnerObjects{std::move(*objects), (channel->entry().client & fms::LongGetOd) != 0};
}

Task<Result<FmsReading>> readObject(Online online, FmsTarget target) {
    const auto cref = Cref::of(online, target.cref);
    if (!cref) {
        co_return std::unexpected(cref.error());
    }
    fms::Layout layout;
    Cref::Service<Bytes> service = [&](const fms::Client& client) { return client.read(target.variable); };
    if (cref->entry().usesFdl()) {
        const auto known = co_await layoutOf(online, *cref, target);
        layout = known.value_or(fms::Layout());
        if (layout.empty() && !target.type && cref->entry().user == lli::User::FdlDefined) {
            co_return typeUnknown(target);
        }
        target.type = target.count && !layout.empty() ? layout.front().type : target.type;
        const auto type = layout.empty() ? target.type.value_or(fms::DataType::OctetString) : layout.front().type;
        const int octets = target.type ? target.count.value_or(1) * fixedLength(type).value_or(1) : lengthOf(layout);
        service = [block = blockOf(target, type, octets)](const fms::Client& client) {
            return client.access(block, {});
        };
    }
    auto job = cref->run<Bytes>(Cref::Needs::RoomToAsk, service);
    const auto data = co_await job;
    if (!data) {
        co_return std::unexpected(data.error());
    }
    if (target.type && !data->empty()) {
        const int length = fixedLength(*target.type).value_or(static_cast<int>(data->size()));
        layout = fms::Layout(data->size() / length, {*target.type, length});
    } else if (layout.empty()) {
        const auto known = co_await layoutOf(online, *cref, target); // without it, there are still the bytes
        layout = known.value_or(fms::Layout());
    }
    const QStringList values = decodeValues(layout, *data);
    co_return FmsReading{reordered(layout, *data, cref->byteOrder()), values.isEmpty() ? fms::Layout() : layout,
                         values};
}

Change<Done> writeObject(const FmsTarget& target, const FmsData& data, const Connection& connection) {
    const auto* values = std::get_if<QStringList>(&data);
    return {compose(tr("%1 will have its object %2 set to %3."), partnerOf(target.cref, connection), target.text(),
                    values ? joinValues(*values) : toText(std::get<Bytes>(data))),
            [=](const Online& online) { return runWrite(online, target, data); }};
}

Change<Done> announceObject(int cref, fms::Variable variable, int eventNumber, const Connection& connection) {
    return {compose(tr("%1 will be sent our object %2, and may act on it."), partnerOf(cref, connection),
                    FmsTarget{cref, variable}.text()),
            [=](const Online& online) { return runAnnounce(online, cref, variable, eventNumber); }};
}

Change<Done> sendBytes(int cref, const Bytes& data, const Connection& connection) {
    return {compose(tr("%1 will be sent %2, and may act on it."), partnerOf(cref, connection), data),
            [=](const Online& online) {
                return run<Done>(online, cref, Cref::Needs::Nothing,
                                 [data](const fms::Client& client) { return client.send(data); });
            }};
}

Task<Result<Done>> setOwnObject(Online online, int index, QString text) {
    const RunningFms stack = online.link.fms();
    const auto* item = stack ? stack->directory().find(index) : nullptr;
    if (!item) {
        co_return failure(compose(tr("We serve no object %1."), index));
    }
    const auto value = startValue(item->object.layout(), text);
    if (!value) {
        co_return std::unexpected(value.error());
    }
    static_cast<void>(stack->directory().write({index}, *value)); // it has the object's length
    co_return Done{};
}

} // namespace bw::core
