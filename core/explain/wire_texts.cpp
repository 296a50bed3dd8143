#include "core/explain/wire_texts.h"

#include "core/base/text.h"
#include "protocol/fms/outcome.h"

#include <map>

namespace bw::core {

QString meaningOf(lli::Wire::Item item) {
    using lli::Wire;
    constexpr std::array kPdus{"ASS_REQ", "ASS_RES", "ASS_NRS", "ABT_REQ", "DTC_REQ",
                               "DTC_RES", "DTA_REQ", "DTA_ACK", "DTU_REQ", "IDLE_REQ"};
    if (Wire::isHeader(item)) {
        return compose(tr("The LLI header of %1"), kPdus.at(item - Wire::AssociateRequest));
    }
    // Each text holds from its item up to the next one's.
    const std::map<Wire::Item, QString> texts{
        {Wire::HeaderLength, tr("The octets of an LLI header")},
        {Wire::TypePlace, tr("Its place among the six fields of ASS_REQ, from 0")},
        {Wire::IdlesPerInterval, tr("How many IDLE PDUs go out in a quiet control interval")},
        {Wire::FirstFdlUser, tr("The LLI SAP of FDL defined in a CRL that FMA7 loads; FDL transparent has the next")},
        {Wire::TagEscape, tr("The tag field which says that the tag follows in an octet of its own")},
        {Wire::TagBeforeLength, tr("1 if that octet comes before an octet for the length, and 0 if after it")},
        {Wire::PduLength, tr("The length field of a PDU's first ID-Info")},
        {Wire::NoInvokeId, tr("What stands for the invoke ID in a PDU that has none")},
        {Wire::RequestClass, tr("The tag of the first ID-Info of such a PDU")},
        {Wire::Status, tr("The tag of the second ID-Info of such a PDU")},
        {Wire::Subindex, tr("Its tag in Read, Write, InformationReport or EventNotification")},
        {Wire::LongForm, tr("Its tag in a GetOD request")},
        {Wire::ReadWithTypeBit, tr("Its bit in \"features supported\", from 0")},
        {Wire::RightsOfAll, tr("The bit for reading in an object's access rights; the next is for writing")}};
    return std::prev(texts.upper_bound(item))->second;
}

QString lessonNeededFor(lli::Wire::Item item) {
    using lli::Wire;
    const QString opening = tr("Record a connection being opened, as when a station is switched on.");
    const QString used = tr("Record this service being used.");
    const QString ofStandard = tr("Traffic does not show it. Take it from the standard.");
    const QString withProject = tr("Record connections being opened, and give the project that has their CRL entries.");
    const QString refused = tr("Record an Initiate that is refused, for example for its PDU size.");
    const QString reported = tr("Record some reports or events on a connection, together with a Read or a Write.");
    // Each text holds from its item up to the next one's.
    const std::map<Wire::Item, QString> texts{
        {Wire::HeaderLength, opening},
        {Wire::AssociateRefusal, refused},
        {Wire::Abort, tr("Record a connection being closed.")},
        {Wire::Request, tr("Record a Read or a Write.")},
        {Wire::Acknowledged, reported},
        {Wire::Unconfirmed, tr("Record a broadcast or a multicast.")},
        {Wire::Idle, tr("Record a connection that has a control interval, while it is quiet.")},
        {Wire::TypePlace, withProject},
        {Wire::IdlesPerInterval, ofStandard},
        {Wire::TagEscape, opening},
        {Wire::TagBeforeLength, ofStandard},
        {Wire::PduLength, opening},
        {Wire::RequestClass, tr("Record a Read or a Write.")},
        {Wire::ErrorClass, tr("Record a Read of an object that does not exist.")},
        {Wire::UnconfirmedClass, reported},
        {Wire::RejectClass, used},
        {Wire::InitiateClass, opening},
        {Wire::Status, used},
        {Wire::InitiateRequest, opening},
        {Wire::InitiateError, refused},
        {Wire::Reject, used},
        {Wire::Subindex, tr("Record a Read, a Write or an event that has this member.")},
        {Wire::LongForm, tr("Record a GetOD for all objects, and another for one.")},
        {Wire::ReadWithTypeBit, withProject},
        {Wire::RightsOfAll, ofStandard}};
    return std::prev(texts.upper_bound(item))->second;
}

QString valueText(const lli::Wire& wire, lli::Wire::Item item) {
    Bytes header;
    appendNumber(header, wire[item], wire[lli::Wire::HeaderLength]);
    return lli::Wire::isHeader(item) ? toText(header) : toText(wire[item]);
}

QString wireHint() {
    return tr("With a real device, the likely cause is that Buswright's wire values are not the device's. Record the "
              "plant's own FMS traffic, and learn them from it: see \"fms learn\".");
}

QString wireHintFor(const lli::Abort& abort) {
    using enum lli::Reason;
    const bool isFaultyFms =
        abort.layer == lli::Abort::Layer::Fms && abort.reason == static_cast<int>(fms::Reason::FaultyPdu);
    return isFaultyFms || abort.is(Context) || abort.is(PduWhileClosed) || abort.is(FaultyPdu) || abort.is(SetupTimer)
               ? wireHint()
               : QString();
}

} // namespace bw::core
