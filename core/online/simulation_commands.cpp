#include "core/base/text.h"
#include "core/fms/values.h"
#include "core/online/simulated_slaves.h"
#include "core/online/simulation.h"
#include "protocol/fma7/agent.h"
#include "protocol/fms/client.h"
#include "protocol/sim/dp_master.h"
#include "protocol/sim/dp_slave.h"

namespace bw::core {
namespace {

Result<const fms::Directory::Item*> objectAt(fms::Stack& stack, const QString& words, int position) {
    const auto* item = stack.directory().find(numberAt(words, position).value_or(0));
    if (!item) {
        return failure(compose(tr("The station has no object \"%1\"."), words.section(' ', position, position)));
    }
    return item;
}

/// Like a device, it does not care whether anybody was there to hear it.
Task<> regardless(Task<fms::Outcome<>> sending) {
    static_cast<void>(co_await sending);
    co_return Done{};
}

} // namespace

QString Simulation::commandList() {
    return "unplug N, plug N, inputs N BYTES, diag N BYTES, swap N SLOT MODULE, alarm N SLOT KIND BYTES, record N SLOT "
           "INDEX BYTES, noise RATE, set N INDEX VALUES, vary N INDEX LOW HIGH, "
           "report N CREF INDEX, event N CREF INDEX, send N CREF BYTES, every MS COMMAND";
}

Result<> Simulation::command(const QString& line) {
    const QString plain = line.section('#', 0, 0).simplified();
    const QString verb = plain.section(' ', 0, 0).toLower();
    const QString rest = plain.section(' ', 2);
    const auto address = numberAt(plain, 1);
    const auto is = [&](const QStringList& verbs) { return address && verbs.contains(verb); };
    if (verb.isEmpty()) {
        return {};
    }
    if (verb == "noise") {
        bool valid = false;
        const double rate = plain.section(' ', 1).toDouble(&valid);
        if (!valid || !(rate >= 0 && rate <= 1)) {
            return failure(tr("\"noise\" takes the chance of a character to be damaged, from 0 to 1."));
        }
        bus_.setNoise(rate);
        return {};
    }
    if (is({"every"})) {
        return repeat(plain.section(' ', 1));
    }
    if (is({"plug", "unplug"})) {
        return plug(*address, verb == "plug");
    }
    if (is({"inputs", "diag", "swap", "alarm", "record"})) {
        return commandDp(verb, *address, rest);
    }
    if (!is({"set", "vary", "report", "event", "send"})) {
        return failure(compose(tr("\"%1\" is no command. There are: %2."), plain, commandList()));
    }
    if (!agents_.contains(*address)) {
        return failure(compose(tr("No FMS station %1 is simulated."), *address));
    }
    fms::Stack& stack = agents_.at(*address)->fms();
    return is({"set", "vary"}) ? setObject(verb, stack, rest) : sendFms(verb, stack, rest);
}

Result<> Simulation::repeat(const QString& rest) {
    const std::chrono::milliseconds period(*numberAt(rest, 0));
    const QString repeated = rest.section(' ', 1);
    if (period.count() < 1 || repeated.isEmpty() || repeated.startsWith("every", Qt::CaseInsensitive)) {
        return failure(tr("\"every\" takes at least 1 millisecond, and one other command."));
    }
    auto obeyed = command(repeated);
    if (obeyed) {
        metronome_.every(toBitTime(period, parameters_.rate), bus_.now(),
                         [this, repeated] { static_cast<void>(command(repeated)); });
    }
    return obeyed;
}

Result<> Simulation::plug(int address, bool plugged) {
    const auto at = [&](const auto& station) { return station->address().value() == address; };
    const auto slave = std::ranges::find_if(slaves_, at);
    const auto other = std::ranges::find_if(otherSlaves_, at);
    const auto master = std::ranges::find_if(masters_, [&](const auto& plc) { return at(&plc->station()); });
    if (slave != slaves_.end()) {
        bus_.setPlugged(**slave, plugged);
    } else if (other != otherSlaves_.end()) {
        bus_.setPlugged(**other, plugged);
    } else if (master != masters_.end()) {
        bus_.setPlugged((*master)->station(), plugged);
    } else {
        return failure(compose(tr("No station %1 is simulated."), address));
    }
    return {};
}

Result<> Simulation::commandDp(const QString& verb, int address, const QString& rest) {
    const auto slave =
        std::ranges::find(slaves_, address, [](const auto& station) { return station->address().value(); });
    if (slave == slaves_.end()) {
        return failure(compose(tr("No DP slave %1 is simulated."), address));
    }
    return commandSlave(**slave, makes_.at(slave->get()), verb, rest);
}

Result<> Simulation::setObject(const QString& verb, fms::Stack& stack, const QString& rest) {
    const auto item = objectAt(stack, rest, 0);
    if (!item) {
        return std::unexpected(item.error());
    }
    const fms::Layout layout = (*item)->object.layout();
    QString text = rest.section(' ', 1);
    if (verb == "vary") {
        const auto low = numberAt(rest, 1);
        const auto high = numberAt(rest, 2);
        if (!low || high < low) {
            return failure(tr("\"vary\" takes two whole numbers, the lower first."));
        }
        const double value = std::uniform_real_distribution<double>(*low, *high)(random_);
        text = QString::number(value, 'f', layout.front().type == fms::DataType::Float ? 1 : 0);
    }
    const auto bytes = startValue(layout, text);
    if (!bytes) {
        return std::unexpected(bytes.error());
    }
    static_cast<void>(stack.directory().write({(*item)->object.index}, *bytes)); // it has the object's length
    return {};
}

Result<> Simulation::sendFms(const QString& verb, fms::Stack& stack, const QString& rest) {
    const lli::Entry* entry = stack.crl().find(numberAt(rest, 0).value_or(0));
    if (!entry) {
        return failure(compose(tr("The station has no CREF \"%1\"."), rest.section(' ', 0, 0)));
    }
    const fms::Client client(stack, entry->cref);
    sending_.remove_if([](const Task<>& task) { return task.done(); });
    if (verb == "send") {
        const auto bytes = bytesIn(rest.section(' ', 1));
        if (!bytes || entry->user != lli::User::FdlTransparent) {
            return bytes ? failure(tr("\"send\" is for FDL transparent.")) : std::unexpected(bytes.error());
        }
        sending_.push_back(regardless(client.send(*bytes)));
        return {};
    }
    const auto item = objectAt(stack, rest, 1);
    if (!item) {
        return std::unexpected(item.error());
    }
    if ((entry->client & (verb == "event" ? fms::Notifying : fms::Reporting)) == 0) {
        return failure(compose(tr("CREF %1 does not have that among its client services."), entry->cref));
    }
    const int index = (*item)->object.index;
    sending_.push_back(regardless(verb == "event" ? client.notify(index, ++eventNumber_, (*item)->value)
                                                  : client.report({index}, (*item)->value)));
    return {};
}

} // namespace bw::core
