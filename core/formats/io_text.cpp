#include "core/formats/io_text.h"

#include "core/base/text.h"
#include "core/formats/extra_keys.h"

namespace bw::core {
namespace {

const char* addressKey(Direction direction) {
    return direction == Direction::In ? "input_address" : "output_address";
}

Signal readSignal(JsonReader json) {
    const auto word = [&](const char* key, const char* usual) {
        return json.text(key).value_or(usual).trimmed().toLower();
    };
    const QString direction = word("direction", "in");
    const QString type = word("type", "bit");
    if (!directionOf(direction)) {
        json.wrongType("direction", direction, tr("\"in\" or \"out\""));
    }
    if (!signalTypeOf(type)) {
        QStringList keys;
        std::ranges::transform(signalTypes(), std::back_inserter(keys), &SignalTypeInfo::key);
        json.wrongType("type", type, compose(tr("one of %1"), keys.join(", ")));
    }
    Signal signal{json.text("name").value_or(QString()), directionOf(direction).value_or(Direction::In),
                  signalTypeOf(type).value_or(SignalType::Bit), json.integer("byte").value_or(0),
                  json.integer("bit").value_or(0)};
    readExtraKeys(json, signal);
    json.finish();
    return signal;
}

} // namespace

IoMap readIo(JsonReader& owner) {
    IoMap io;
    for (const Direction direction : kDirections) {
        io.addressOf(direction) = owner.integer(addressKey(direction));
    }
    const Json* list = owner.list("signals");
    for (std::size_t position = 0; list && position < list->size(); ++position) {
        const Json& entry = (*list)[position];
        if (entry.is_object()) {
            io.named.push_back(readSignal(owner.within(entry, compose(tr("signal %1"), position + 1))));
        } else {
            owner.wrongType("signals", entry, tr("an object in { }"));
        }
    }
    return io;
}

void writeIo(Json& owner, const IoMap& io) {
    for (const Direction direction : kDirections) {
        if (const auto address = io.addressOf(direction)) {
            owner[addressKey(direction)] = *address;
        }
    }
    for (const Signal& signal : io.named) {
        Json entry{{"name", signal.name},
                   {"direction", keyOf(signal.direction)},
                   {"type", infoOf(signal.type).key},
                   {"byte", signal.byte}};
        if (signal.type == SignalType::Bit || signal.bit != 0) {
            entry["bit"] = signal.bit;
        }
        writeExtraKeys(entry, signal);
        owner["signals"].push_back(std::move(entry));
    }
}

} // namespace bw::core
