#include "core/explain/fma7_errors.h"

#include "core/explain/error_table.h"
#include "core/explain/fma7_identity.h"
#include "core/explain/fma7_variables.h"
#include "core/explain/wire_texts.h"
#include "core/model/fms_fields.h"
#include "protocol/fma7/crl_codec.h"

namespace bw::core {
namespace {

using fma7::Fault;

/// What the request asks for, as a phrase that follows "refuses to".
QString actionText(const fma7::Request& request) {
    const auto part = [](int cref) { return cref == 0 ? tr("the CRL's header") : compose(tr("CREF %1"), cref); };
    const auto variable = static_cast<fma7::Variable>(request.subject);
    switch (request.service) {
    case fma7::Service::ReadCrl: return compose(tr("read %1"), part(request.subject));
    case fma7::Service::InitiateLoad: return tr("start a load");
    case fma7::Service::Load: return compose(tr("load %1"), part(fma7::crefIn(request.data).value_or(0)));
    case fma7::Service::TerminateLoad: return tr("end the load");
    case fma7::Service::SetValue: return compose(tr("set %1"), nameOf(variable));
    case fma7::Service::ReadValue: return compose(tr("read %1"), nameOf(variable));
    case fma7::Service::LsapStatus: return compose(tr("read the status of SAP %1"), sapText(request.subject));
    case fma7::Service::Ident: break;
    }
    return compose(tr("read the identity of \"%1\""), nameOf(static_cast<fma7::Instance>(request.subject)));
}

/// Advice for the cases in which the service tells more than the error alone.
QString cureFor(Fault fault, fma7::Service service) {
    const bool isVariable = service == fma7::Service::ReadValue || service == fma7::Service::SetValue;
    if (fault == Fault::StateConflict && service == fma7::Service::ReadCrl) {
        return tr("A load has been started and not ended, so the station is out of service. Download a whole list.");
    }
    if (fault == Fault::NonExistent && (isVariable || service == fma7::Service::LsapStatus)) {
        return isVariable ? tr("A slave has none of the token ring's variables.") : tr("That SAP is not active.");
    }
    if (fault == Fault::ConstraintConflict && service == fma7::Service::SetValue) {
        return tr("For our own address and rate, disconnect, and connect with the new one.");
    }
    return {};
}

class Fma7Explainer {
public:
    Fma7Explainer(QString who, std::optional<fma7::Request> request)
        : who_(std::move(who)), request_(std::move(request)) {}

    Error operator()(const fma7::Error& error) const {
        const ErrorText text = serviceErrorText(ErrorGroup::Fma7Service, error.errorClass(), error.code());
        const QString cure = request_ ? cureFor(error.fault, request_->service) : QString();
        Error made =
            make({compose(tr("%1 refuses to %2:"), who_, action()), text.numbered(),
                  error.cref ? compose(tr("It names CREF %1."), *error.cref) : "",
                  error.additionalCode ? compose(tr("Its additional code is %1."), *error.additionalCode) : "",
                  error.text.empty() ? "" : compose(tr("It says: \"%1\"."), QString::fromLatin1(error.text.c_str())),
                  cure.isEmpty() ? tr(text.cure) : cure},
                 error.cref);
        made.details.errorClass = error.errorClass();
        made.details.code = error.code();
        return made;
    }

    Error operator()(const fma7::InitiateError& refusal) const {
        const ErrorText text = errorText(ErrorGroup::Fma7Initiate, refusal.code);
        Error made = make({compose(tr("%1 refuses to %2:"), who_, action()), text.numbered(), tr(text.cure)});
        made.details.code = refusal.code;
        return made;
    }

    Error operator()(const lli::Abort& abort) const {
        constexpr std::array kGroups{ErrorGroup::UserAbort, ErrorGroup::Fma7Abort, ErrorGroup::LliAbort,
                                     ErrorGroup::FdlAbort};
        const ErrorGroup group = kGroups.at(static_cast<std::size_t>(abort.layer));
        const ErrorText text = errorText(group, abort.reason);
        const bool isFromPartner = !abort.local || abort.layer == lli::Abort::Layer::Fdl;
        const bool isShut = group == ErrorGroup::FdlAbort && abort.reason == lli::reasonOf(fdl::Status::RS);
        Error made =
            make({compose(isFromPartner ? tr("%1 could not be made to %2:") : tr("%1 was to %2, and we have aborted:"),
                          who_, action()),
                  text.numbered(),
                  isShut ? tr("It has no management connection on SAP 1, as DP devices do not, or another "
                              "tool holds it.")
                         : tr(text.cure),
                  wireHintFor(abort)});
        made.details.layer = layerOf(group);
        made.details.code = abort.reason;
        return made;
    }

    Error operator()(fma7::Timeout /*timeout*/) const {
        return make({compose(tr("%1 was asked to %2, and has not answered in time. See that it is still there, and if "
                                "it is a master, that it gets the token."),
                             who_, action())});
    }

private:
    QString action() const { return request_ ? actionText(*request_) : tr("open its management connection"); }

    Error make(QStringList sentences, std::optional<int> cref = {}) const {
        sentences.removeAll(QString());
        Error error{sentences.join(' '), Error::Kind::Refused};
        if (request_ && request_->service == fma7::Service::Load) {
            cref = fma7::crefIn(request_->data);
        }
        error.details.cref = cref;
        return error;
    }

    QString who_;
    std::optional<fma7::Request> request_;
};

} // namespace

Error explain(const fma7::Failure& failure, const QString& who, const std::optional<fma7::Request>& request) {
    return std::visit(Fma7Explainer(who, request), failure);
}

Finding explain(const lli::Fault& fault, const Project* project) {
    using enum lli::Fault::Code;
    const QString partner = labelOf(fault.partner, project);
    Finding finding{.severity = Severity::Warning, .rule = Rule::LliFault, .cref = fault.cref};
    if (fault.code == Activation) {
        finding.message = compose(tr("Our CREF %1 cannot work: its type, SAPs or address do not suit us."), fault.cref);
        finding.advice = tr("Check the project.");
    } else if (fault.code == OpeningTimer || fault.code == ClosingTimer) {
        finding.message =
            compose(fault.code == OpeningTimer ? tr("%1 has not answered our call on CREF %2 in time.")
                                               : tr("%1 could not be told in time that CREF %2 is closed."),
                    partner, fault.cref);
        finding.advice = tr("See that its program runs, and that both get the token.");
    } else {
        const ErrorText reason = errorText(ErrorGroup::FdlAbort, fault.detail);
        finding.message = compose(tr("%1 cannot be reached on CREF %2: %3"), partner, fault.cref, tr(reason.meaning));
        finding.advice = tr(reason.cure);
    }
    return finding;
}

} // namespace bw::core
