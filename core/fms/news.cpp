#include "core/fms/news.h"

#include "core/base/text.h"
#include "core/explain/fms_errors.h"
#include "core/model/fms_fields.h"
#include "core/model/fms_values.h"

namespace bw::core {
namespace {

class NewsWriter {
public:
    using Kind = FmsNews::Kind;

    NewsWriter(const fms::Indication& indication, const lli::Entry& entry, Address ownAddress, const Project& project)
        : news_{indication}, project_(&project), entry_(entry), partner_(labelOf(indication.partner, project_)) {
        const bool ours = indication.kind == Kind::Read || indication.kind == Kind::Write;
        const Station* owner = project_->at(ours ? ownAddress.value() : indication.partner);
        const FmsObject* object = owner ? owner->fms.object(indication.variable.index) : nullptr;
        const auto& [index, subindex, name] = indication.variable;
        variable_ = subindex == 0 ? toText(index) : compose("%1.%2", index, subindex);
        if (object && object->isUsable()) {
            news_.values = decodeValues(object->description.layout(subindex), indication.data);
            variable_ += object->description.name.empty() ? QString() : compose(" (%1)", object->description.name);
        }
        value_ = news_.values.isEmpty() ? toText(indication.data) : joinValues(news_.values);
    }

    FmsNews tell() {
        const fms::Indication& indication = news_.indication;
        if (indication.kind == Kind::Closed) {
            tellClosed(*indication.failure);
        } else if (indication.failure) {
            news_.severity = Severity::Warning;
            news_.text = compose(indication.kind == Kind::Query ? tr("We have refused %1 a description: %3")
                                                                : tr("We have refused %1 our object %2: %3"),
                                 partner_, variable_, meaningOf(std::get<fms::ServiceError>(*indication.failure)));
        } else {
            news_.text = plainText(indication);
        }
        return news_;
    }

private:
    QString plainText(const fms::Indication& indication) const {
        switch (indication.kind) {
        case Kind::Read: return compose(tr("%1 has read our object %2: %3"), partner_, variable_, value_);
        case Kind::Write: return compose(tr("%1 has written our object %2: %3"), partner_, variable_, value_);
        case Kind::Report: return compose(tr("%1 reports %2: %3"), partner_, variable_, value_);
        case Kind::Event:
            return compose(tr("%1 signals event %2, number %3: %4"), partner_, variable_, indication.number, value_);
        case Kind::Data: return compose(tr("%1 sends %2"), partner_, value_);
        case Kind::Query: {
            const QStringList services{"Status", "Identify"};
            return compose(tr("%1 has asked for %2."), partner_, services.value(indication.number, "GetOD"));
        }
        default: return compose(tr("%1 is connected."), partner_);
        }
    }

    void tellClosed(const fms::Failure& failure) {
        const auto* abort = std::get_if<lli::Abort>(&failure);
        const auto* refusal = std::get_if<fms::InitiateError>(&failure);
        if (abort && abort->layer == lli::Abort::Layer::User && abort->reason == 0) {
            news_.text = abort->local ? tr("We have closed the connection.")
                                      : compose(tr("%1 has closed the connection."), partner_);
            return;
        }
        news_.severity = Severity::Error;
        lli::Entry actual = entry_;
        actual.remoteAddress = news_.indication.partner;
        news_.text = refusal && refusal->ours
                         ? compose(tr("We have refused %1 the connection: %2"), partner_, meaningOf(*refusal))
                         : explain(failure, actual, project_).message;
    }

    FmsNews news_;
    const Project* project_;
    const lli::Entry& entry_;
    QString partner_;
    QString variable_;
    QString value_;
};

} // namespace

QString keyOf(FmsNews::Kind kind) {
    constexpr std::array kKeys{"opened", "closed", "read", "write", "query", "report", "event", "data"};
    return kKeys.at(static_cast<std::size_t>(kind));
}

FmsNews newsOf(const fms::Indication& indication, const lli::Entry& entry, Address ownAddress, const Project& project) {
    return NewsWriter(indication, entry, ownAddress, project).tell();
}

} // namespace bw::core
