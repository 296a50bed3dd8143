#include "core/diagnosis/kinds.h"

#include "core/diagnosis/words.h"

#include <algorithm>

namespace bw::core {
namespace {

using enum KindInfo::Shown;

// clang-format off
constexpr std::array<KindInfo, kFaultKinds> kKinds{{
    {FaultKind::Quiet, "quiet", Rule::BusSilent, Severity::Note, WhileItLasts, wordsOnLine},
    {FaultKind::NothingHeard, "nothing-heard", Rule::BusSilent, Severity::Warning, Always, wordsOnLine},
    {FaultKind::NobodyAnswers, "nobody-answers", Rule::BusSilent, Severity::Warning, WhileItLasts, wordsOnLine},
    {FaultKind::BusSilent, "bus-silent", Rule::BusSilent, Severity::Error, Always, wordsOnLine},
    {FaultKind::Pause, "pause", Rule::BusSilent, Severity::Warning, WithEffects, wordsOnLine},
    {FaultKind::Jam, "jam", Rule::BusJammed, Severity::Error, Always, wordsOnLine},
    {FaultKind::WrongRate, "wrong-rate", Rule::WrongRate, Severity::Error, Always, wordsOnLine},
    {FaultKind::TurnedToGarbage, "turned-to-garbage", Rule::WrongRate, Severity::Error, Always, wordsOnLine},
    {FaultKind::Damage, "damage", Rule::DamagedTelegrams, Severity::Warning, Always, wordsOnLine},
    {FaultKind::RepeatsSpread, "repeats-spread", Rule::RepeatsSpread, Severity::Warning, Always, wordsOnLine},
    {FaultKind::RepeatsAtStation, "repeats-at-station", Rule::RepeatsAtStation, Severity::Warning, Always, wordsOnLine},
    {FaultKind::NoiseSource, "noise-source", Rule::NoiseFollowsStation, Severity::Warning, WithAnyEffects, wordsOnLine},
    {FaultKind::Stall, "stall", Rule::ComputerStalled, Severity::Note, Always, wordsOnLine},
    {FaultKind::S7Traffic, "s7-traffic", Rule::NotDp, Severity::Warning, Always, wordsOnLine},
    {FaultKind::ForeignFms, "foreign-fms", Rule::WireUnknown, Severity::Note, Always, wordsOnLine},
    {FaultKind::PortLost, "port-lost", Rule::PortLost, Severity::Error, Always, wordsOnLine},
    {FaultKind::LogGap, "log-gap", Rule::LogGap, Severity::Note, Always, wordsOnLine},
    {FaultKind::Unreadable, "unreadable", Rule::LogFailed, Severity::Warning, Always, wordsOnLine},
    {FaultKind::Lost, "lost", Rule::StationLost, Severity::Error, Always, wordsOnStations},
    {FaultKind::LostTogether, "lost-together", Rule::StationLost, Severity::Error, Always, wordsOnStations},
    {FaultKind::Missing, "missing", Rule::StationMissing, Severity::Error, Always, wordsOnStations},
    {FaultKind::MissingTogether, "missing-together", Rule::CableBroken, Severity::Error, WithEffects, wordsOnStations},
    {FaultKind::GivenUp, "given-up", Rule::StationLost, Severity::Warning, Always, wordsOnStations},
    {FaultKind::CameBackBlank, "came-back-blank", Rule::NeedsParameters, Severity::Note, AsEffect, wordsOnStations},
    {FaultKind::CameBackRunning, "came-back-running", Rule::DataExchange, Severity::Note, AsEffect, wordsOnStations},
    {FaultKind::AfterSwitching, "after-switching", Rule::StationRestarted, Severity::Note, AsEffect, wordsOnStations},
    {FaultKind::Doubled, "doubled", Rule::AddressDoubled, Severity::Error, Always, wordsOnStations},
    {FaultKind::AnswersGarbled, "answers-garbled", Rule::AnswersGarbled, Severity::Error, WhileItLasts, wordsOnStations},
    {FaultKind::AddressWrong, "address-wrong", Rule::AddressWrong, Severity::Error, WhenLong, wordsOnStations},
    {FaultKind::Swapped, "swapped", Rule::AddressesSwapped, Severity::Error, Always, wordsOnStations},
    {FaultKind::ServiceMissing, "service-missing", Rule::ServiceMissing, Severity::Note, Always, wordsOnStations},
    {FaultKind::PlanMissing, "plan-missing", Rule::StationMissing, Severity::Error, AgainstPlan, wordsOnStations},
    {FaultKind::Unexpected, "unexpected", Rule::StationUnexpected, Severity::Warning, AgainstPlan, wordsOnStations},
    {FaultKind::WrongIdent, "wrong-ident", Rule::WrongIdent, Severity::Error, AgainstPlan, wordsOnStations},
    {FaultKind::ModulesDiffer, "modules-differ", Rule::ModulesDiffer, Severity::Error, AgainstPlan, wordsOnStations},
    {FaultKind::LengthsDiffer, "lengths-differ", Rule::ModulesDiffer, Severity::Warning, Always, wordsOnStations},
    {FaultKind::NewDevice, "new-device", Rule::NewDevice, Severity::Warning, AgainstPlan, wordsOnStations},
    {FaultKind::TokenDropped, "token-dropped", Rule::TokenLost, Severity::Warning, Always, wordsOnMasters},
    {FaultKind::TokenDamaged, "token-damaged", Rule::TokenLost, Severity::Warning, WithEffects, wordsOnMasters},
    {FaultKind::MasterAway, "master-away", Rule::TokenLost, Severity::Error, Always, wordsOnMasters},
    {FaultKind::LockedOut, "locked-out", Rule::MasterLockedOut, Severity::Error, Always, wordsOnMasters},
    {FaultKind::MasterNotReady, "master-not-ready", Rule::MasterNotReady, Severity::Warning, Always, wordsOnMasters},
    {FaultKind::TokenHeld, "token-held", Rule::TokenHeld, Severity::Warning, WithEffects, wordsOnMasters},
    {FaultKind::TokenKept, "token-kept", Rule::TokenHeld, Severity::Error, Always, wordsOnMasters},
    {FaultKind::Clear, "clear", Rule::MasterClear, Severity::Error, Always, wordsOnMasters},
    {FaultKind::NotPolled, "not-polled", Rule::NotPolled, Severity::Error, Always, wordsOnMasters},
    {FaultKind::Compete, "compete", Rule::MastersCompete, Severity::Error, Always, wordsOnMasters},
    {FaultKind::Locked, "locked", Rule::Locked, Severity::Error, Always, wordsOnMasters},
    {FaultKind::ParametersDiffer, "parameters-differ", Rule::BusParametersDiffer, Severity::Warning, Always, wordsOnMasters},
    {FaultKind::LateAnswers, "late-answers", Rule::ResponseSlow, Severity::Error, Always, wordsOnMasters},
    {FaultKind::ResponseSlow, "response-slow", Rule::ResponseSlow, Severity::Warning, Always, wordsOnMasters},
    {FaultKind::ResponseEarly, "response-early", Rule::ResponseEarly, Severity::Warning, Always, wordsOnMasters},
    {FaultKind::IdleShort, "idle-short", Rule::IdleShort, Severity::Warning, Always, wordsOnMasters},
    {FaultKind::WatchdogNear, "watchdog-near", Rule::WatchdogNear, Severity::Warning, Always, wordsOnMasters},
    {FaultKind::WatchdogRanOut, "watchdog-ran-out", Rule::WatchdogNear, Severity::Error, Always, wordsOnMasters},
    {FaultKind::RefusedStart, "refused-start", Rule::PrmFault, Severity::Error, Always, wordsOnStartUps},
    {FaultKind::LapsedStart, "lapsed-start", Rule::NeedsParameters, Severity::Error, Always, wordsOnStartUps},
    {FaultKind::NeverStarted, "never-started", Rule::NeedsParameters, Severity::Error, Always, wordsOnStartUps},
    {FaultKind::ForeignIdentifiers, "foreign-identifiers", Rule::NoReading, Severity::Warning, Always, wordsOnStartUps},
    {FaultKind::ServiceRefused, "service-refused", Rule::BadAnswer, Severity::Error, WhenLong, wordsOnStartUps},
    {FaultKind::RefusedExchange, "refused-exchange", Rule::ExchangeRefused, Severity::Error, Always, wordsOnSlaves},
    {FaultKind::LeftExchange, "left-exchange", Rule::ExchangeRefused, Severity::Warning, AsEffect, wordsOnSlaves},
    {FaultKind::StartedOver, "started-over", Rule::NeedsParameters, Severity::Warning, Always, wordsOnSlaves},
    {FaultKind::Restarted, "restarted", Rule::StationRestarted, Severity::Warning, Always, wordsOnSlaves},
    {FaultKind::ThrownOut, "thrown-out", Rule::CfgFault, Severity::Warning, Always, wordsOnSlaves},
    {FaultKind::LengthMismatch, "length-mismatch", Rule::LengthMismatch, Severity::Error, Always, wordsOnSlaves},
    {FaultKind::ModeStuck, "mode-stuck", Rule::SyncMode, Severity::Warning, Always, wordsOnSlaves},
    {FaultKind::RecordRefused, "record-refused", Rule::RecordRefused, Severity::Warning, Always, wordsOnSlaves},
    {FaultKind::Reported, "reported", Rule::DeviceDiagnosis, Severity::Error, Always, wordsOnSlaves},
    {FaultKind::NotReady, "not-ready", Rule::StaticDiagnosis, Severity::Warning, WhenLong, wordsOnSlaves},
    {FaultKind::DriveFault, "drive-fault", Rule::DriveFault, Severity::Warning, Always, wordsOnSlaves},
    {FaultKind::ValueBad, "value-bad", Rule::ValueBad, Severity::Warning, Always, wordsOnSlaves},
    {FaultKind::Passivated, "passivated", Rule::ProfisafeDiagnosis, Severity::Warning, Always, wordsOnSlaves},
}};
// clang-format on

static_assert(std::ranges::is_sorted(kKinds, std::less_equal(), &KindInfo::kind));

} // namespace

bool KindInfo::isAboutStations() const {
    using enum FaultKind;
    return kind == RepeatsAtStation || kind == NoiseSource || kind == S7Traffic ||
           (kind >= Lost && kind != TokenDamaged);
}

const KindInfo& infoOf(FaultKind kind) {
    return kKinds.at(static_cast<std::size_t>(kind));
}

std::optional<FaultKind> faultKindNamed(const QString& key) {
    for (const KindInfo& info : kKinds) {
        if (key == QLatin1StringView(info.key)) {
            return info.kind;
        }
    }
    return std::nullopt;
}

} // namespace bw::core
