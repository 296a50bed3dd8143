#include "core/explain/dp_refusals.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

QString codeText(std::uint8_t code) {
    switch (code) {
    case 0xA0: return tr("the device could not read it. Try again, and look at its diagnosis.");
    case 0xA1: return tr("the device could not write it. Try again, and look at its diagnosis.");
    case 0xA2: return tr("the module has failed. Look at its diagnosis.");
    case 0xA8: return tr("the record is of another version than the device's.");
    case 0xA9: return tr("the device does not have that function.");
    case 0xB0: return tr("that slot has no record with this index. The device's manual lists them.");
    case 0xB1: return tr("the record has another length.");
    case 0xB2: return tr("there is no such slot. 0 is the device, and its modules count from 1.");
    case 0xB3: return tr("the data is of another type than the record.");
    case 0xB4: return tr("there is no such area.");
    case 0xB5: return tr("the device's state does not allow it now.");
    case 0xB6: return tr("access is denied. The record is read-only, or the device is write-protected.");
    case 0xB7: return tr("a value is outside its range.");
    case 0xB8: return tr("a parameter in the data is not valid.");
    case 0xB9: return tr("the type is not valid.");
    case 0xC0: return tr("it cannot be read now, as the device is using it.");
    case 0xC1: return tr("it cannot be written now, as the device is using it.");
    case 0xC2: return tr("the device is busy. Try again.");
    case 0xC3: return tr("the device has no resources for it.");
    default: break;
    }
    switch (code >> 4) {
    case 0xA: return tr("an error of the application, which its vendor's manual names.");
    case 0xB: return tr("an error of access, which its vendor's manual names.");
    case 0xC: return tr("a lack of resources, which its vendor's manual names.");
    default: return tr("an error that its vendor's manual names.");
    }
}

} // namespace

QString causeOf(dp::Refusal refusal, dp::MasterService service) {
    using dp::Refusal;
    switch (refusal) {
    case Refusal::FE: return tr("it cannot read the request or the parameter set (FE).");
    case Refusal::NI:
        return tr("it does not have that service (NI). Many masters are loaded only by their vendor's tool.");
    case Refusal::AD: return tr("access is denied (AD). Look for a key switch or a write protection.");
    case Refusal::EA: return tr("that lies beyond the area, or does not fit into its memory (EA).");
    case Refusal::LE: return tr("the block is too long for it (LE).");
    case Refusal::RE: return tr("it could not form its answer (RE).");
    case Refusal::IP:
        return service == dp::MasterService::ActParam
                   ? tr("it cannot work with those values (IP). Check the rate, its address and the bus parameters.")
                   : tr("it does not take that value (IP).");
    case Refusal::SC:
        return service == dp::MasterService::ActParam
                   ? tr("its state does not allow it (SC). With auto clear, every active slave must exchange data "
                        "first.")
                   : tr("another transfer is under way (SC). Try again in some seconds.");
    case Refusal::SE: return tr("the sequence was broken off (SE). Try again.");
    case Refusal::NE: return tr("it has no such slave or area (NE).");
    case Refusal::DI: return tr("the data is not complete (DI). Download it again.");
    case Refusal::NC: break;
    }
    return tr("it is not connected to its application (NC).");
}

QString causeOf(dpv1::Refusal refusal) {
    return codeText(refusal.decode == dpv1::Refusal::kOfDpv1 ? refusal.code : 0);
}

QString reasonOf(dpv1::Abort abort) {
    switch (abort.reason) {
    case 0x11: return tr("the requests came in a wrong order");
    case 0x12: return tr("it could not read a request");
    case 0x13: return tr("it heard nothing for too long");
    case 0x14: return tr("it could not read an answer");
    case 0x15: return tr("layer 2 gave it a service that it does not expect");
    case 0x16: return tr("our timeout is too short for it");
    case 0x17: return tr("it does not take our address");
    case 0x18: return tr("layer 2 is still busy");
    case 0x1F: return tr("it has no resources");
    default: return (abort.reason & 0x30) == 0 ? tr("layer 2 failed") : tr("its application wanted it");
    }
}

} // namespace bw::core
