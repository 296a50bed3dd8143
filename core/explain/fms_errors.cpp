#include "core/explain/fms_errors.h"

#include "core/explain/error_table.h"
#include "core/explain/wire_texts.h"
#include "core/model/fms_fields.h"

namespace bw::core {
namespace {

constexpr int kAborted = 0x42;
constexpr int kNotOpened = 0x80;
constexpr int kRefused = 0x81;

ErrorText errorTextOf(const fms::ServiceError& error) {
    return serviceErrorText(ErrorGroup::Service, error.errorClass, error.code);
}

QString sentences(QStringList parts) {
    parts.removeAll(QString());
    return parts.join(' ');
}

QString exceeds(const char* sentTitle, int sent, const char* takenTitle, int taken, bool weSend) {
    return sent <= taken
               ? QString()
               : compose(weSend ? tr("Our %1 is %2, and its %3 only %4.") : tr("Its %1 is %2, and our %3 only %4."),
                         tr(sentTitle), sent, tr(takenTitle), taken);
}

QString contextDifferences(const lli::Context& ours, const lli::Context& theirs) {
    const auto milliseconds = [](const lli::Context& context) {
        return std::int64_t{context.intervalTicks} * lli::kTickMs;
    };
    return sentences(
        {ours.type == theirs.type ? QString()
                                  : compose(tr("Our type is %1, and its %2."), nameOf(ours.type), nameOf(theirs.type)),
         ours.intervalTicks == theirs.intervalTicks
             ? QString()
             : compose(tr("Our control interval is %1 ms, and its %2 ms."), milliseconds(ours), milliseconds(theirs)),
         exceeds("SCC", ours.scc, "RCC", theirs.rcc, true), exceeds("SCC", theirs.scc, "RCC", ours.rcc, false),
         exceeds("SAC", ours.sac, "RAC", theirs.rac, true), exceeds("SAC", theirs.sac, "RAC", ours.rac, false)});
}

QString contextDifferences(const fms::Context& ours, const fms::Context& theirs) {
    const auto lacks = [](const QString& pattern, lli::Services services) {
        return services == 0 ? QString() : compose(pattern, servicesText(services));
    };
    return sentences({exceeds("PDU send", ours.send, "PDU receive", theirs.receive, true),
                      exceeds("PDU send", theirs.send, "PDU receive", ours.receive, false),
                      exceeds("PDU send, high", ours.sendHigh, "PDU receive, high", theirs.receiveHigh, true),
                      exceeds("PDU send, high", theirs.sendHigh, "PDU receive, high", ours.receiveHigh, false),
                      lacks(tr("It does not serve %1."), ours.client & ~theirs.server),
                      lacks(tr("We do not serve %1."), theirs.client & ~ours.server)});
}

class FmsExplainer {
public:
    FmsExplainer(const lli::Entry& entry, const Project* project)
        : entry_(entry),
          partner_(entry.remoteAddress < lli::kEveryStation ? labelOf(entry.remoteAddress, project)
                                                            : tr("The partner")) {}

    Error operator()(fms::Refusal refusal) const {
        const int number = static_cast<int>(refusal);
        const bool fromBus = number > static_cast<int>(fms::Refusal::Fdl) && number < kNotOpened;
        const ErrorText text = errorText(ErrorGroup::Number, number);
        Error error = make(fromBus ? aim() : compose(tr("CREF %1:"), entry_.cref), text, {});
        error.details = {.number = number};
        return error;
    }

    Error operator()(const lli::Abort& abort) const {
        const auto group =
            static_cast<ErrorGroup>(static_cast<int>(ErrorGroup::UserAbort) + static_cast<int>(abort.layer));
        const auto theirs =
            abort.is(lli::Reason::Context) && !abort.local ? lli::decodeContext(abort.detail) : std::nullopt;
        QString start = abort.local ? compose(tr("We have aborted CREF %1:"), entry_.cref)
                                    : compose(tr("%1 has aborted CREF %2:"), partner_, entry_.cref);
        if (abort.local && abort.layer == lli::Abort::Layer::Fdl) {
            start = aim();
        }
        Error error = make(start, errorText(group, abort.reason),
                           theirs ? contextDifferences(lli::Context::of(entry_), *theirs) : "");
        error.message = sentences({error.message, wireHintFor(abort)});
        error.details = {.number = kAborted, .layer = layerOf(group), .code = abort.reason};
        return error;
    }

    Error operator()(const fms::InitiateError& refusal) const {
        Error error = make(compose(tr("%1 refuses to open CREF %2:"), partner_, entry_.cref),
                           errorText(ErrorGroup::Initiate, refusal.code),
                           contextDifferences(fms::Context::of(entry_), refusal.context));
        if (refusal.code == fms::InitiateError::Other || refusal.code == fms::InitiateError::Feature) {
            error.message += ' ' + wireHint();
        }
        error.details = {.number = kNotOpened, .code = refusal.code};
        return error;
    }

    Error operator()(const fms::ServiceError& refusal) const {
        const QString more = sentences(
            {refusal.additionalCode ? compose(tr("Its additional code is %1."), *refusal.additionalCode) : "",
             refusal.text.empty() ? "" : compose(tr("It says: \"%1\""), QString::fromLatin1(refusal.text.c_str()))});
        Error error = make(compose(tr("%1 refuses:"), partner_), errorTextOf(refusal), more);
        error.details = {.number = kRefused, .errorClass = refusal.errorClass, .code = refusal.code};
        return error;
    }

    Error operator()(fms::JobTimeout /*timeout*/) const {
        return {compose(tr("%1 has not answered on CREF %2 in time, so we have given up (user abort 0). See that its "
                           "program runs and that it gets the token, or set a longer job timer."),
                        partner_, entry_.cref),
                Error::Kind::Refused,
                {.number = kAborted, .layer = ErrorDetails::Layer::User, .code = 0}};
    }

private:
    QString aim() const {
        return compose(tr("%1, SAP %2, on CREF %3:"), partner_, sapText(entry_.remoteSap), entry_.cref);
    }

    static Error make(const QString& start, const ErrorText& text, const QString& particulars) {
        return {sentences({start, text.numbered(), particulars, tr(text.cure)}), Error::Kind::Refused};
    }

    const lli::Entry& entry_;
    QString partner_;
};

} // namespace

Error explain(const fms::Failure& failure, const lli::Entry& entry, const Project* project) {
    return std::visit(FmsExplainer(entry, project), failure);
}

QString meaningOf(const fms::ServiceError& error) {
    return errorTextOf(error).numbered();
}

QString meaningOf(const fms::InitiateError& error) {
    return errorText(ErrorGroup::Initiate, error.code).numbered();
}

QString fmsCaveat() {
    return tr("FMS and FMA7 have been tried only against Buswright's own simulator, and may not work with real "
              "devices yet: some of their wire values are unconfirmed.");
}

} // namespace bw::core
