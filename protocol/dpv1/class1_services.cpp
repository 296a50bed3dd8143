#include "protocol/dpv1/class1_services.h"

namespace bw::dpv1 {

bool Class1Services::isOnIn(const dp::SetPrm& prm) {
    const Bytes& user = prm.userData;
    return user.size() >= dp::kDpv1StatusBytes && (user[0] & dp::kDpv1Enable) != 0;
}

void Class1Services::noteChange(const dp::SlaveHandler& slave) {
    constexpr std::uint8_t kAlarmEnables = 0xFC;
    const dp::SlaveSet& set = slave.set();
    if (!isOnIn(set.prm)) {
        return;
    }
    Partner& partner = partnerAt(set.address);
    partner.acknowledging.remove_if([](const auto& task) { return task.done(); });
    if (std::exchange(partner.starts, slave.starts()) != slave.starts()) { // a start ends all alarms
        partner.acknowledging.clear();
        partner.open.clear();
        partner.channel.reset();
        partner.diagnoses = slave.announcedDiagnoses();
    }
    // Without DP-V1, the first user bytes are vendor-specific and may look like DPV1_Enable. So an alarm must be
    // enabled too.
    if (!slave.isExchanging() || (set.prm.userData[1] & kAlarmEnables) == 0 ||
        std::exchange(partner.diagnoses, slave.announcedDiagnoses()) == slave.announcedDiagnoses()) {
        return;
    }
    for (const AlarmAck alarm : alarmsIn(*slave.diagnosis())) {
        if (const auto [entry, isNew] = partner.open.emplace(alarm, false); isNew) {
            partner.acknowledging.push_back(acknowledge(set.address, alarm));
        } else {
            entry->second = true;
        }
    }
}

Task<> Class1Services::acknowledge(Address slave, AlarmAck alarm) {
    Partner& partner = partnerAt(slave);
    const bool isAnswered = co_await partner.channel.acknowledge(alarm);
    // What a diagnosis showed meanwhile was this alarm, or already the next of its kind. Only the slave can tell.
    const bool wasShownAgain = partner.open.extract(alarm).mapped();
    if (dp::SlaveHandler* handler = master_.slave(slave); handler && isAnswered && wasShownAgain) {
        handler->askForDiagnosis();
    }
}

} // namespace bw::dpv1
