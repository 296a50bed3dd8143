#include "core/diagnosis/causes.h"

#include "core/diagnosis/cause_table.h"
#include "core/diagnosis/kinds.h"

#include <algorithm>
#include <deque>
#include <map>

namespace bw::core {
namespace {

/// Links each occurrence to the one that explains it.
class CauseSearch {
public:
    CauseSearch(const Faults& faults, const Project* names, Scope scope) : all_(faults), names_(names), scope_(scope) {
        for (const Fault& fault : faults.list) {
            const bool isWanted = infoOf(fault.kind).shown != KindInfo::Shown::AgainstPlan || holdsToPlan(scope);
            if (isWanted) {
                byKind_.at(static_cast<std::size_t>(fault.kind))
                    .push_back(&nodes_.emplace_back(&fault, std::vector<Link>(fault.spans.size())));
            }
        }
    }

    std::vector<Cause> run() {
        for (const CauseRule& rule : causeTable()) {
            for (const FaultKind cause : rule.causes) {
                for (const FaultKind effect : rule.effects) {
                    apply(rule, nodesOf(cause), nodesOf(effect));
                }
            }
        }
        return gather();
    }

private:
    /// The lull that still joins noise to what covers it, and the time that a plant takes to recover.
    static constexpr std::chrono::seconds kCoverSlack{10};
    static constexpr std::chrono::seconds kRecovery{5};
    static constexpr int kMarginsToRecover = 10;

    struct Node;
    struct Link {
        Node* cause = nullptr;
        std::size_t span = 0;
        bool isRuledOut = false;
        bool hasEffects = false;
    };
    struct Node {
        const Fault* fault;
        std::vector<Link> links;
    };

    const std::vector<Node*>& nodesOf(FaultKind kind) const { return byKind_.at(static_cast<std::size_t>(kind)); }

    /// No row of the table looks further from a cause than this.
    static Time reachOf(const Fault& cause) {
        constexpr int kCycles = 30;
        return kCoverSlack + cause.cycle * kCycles;
    }

    void apply(const CauseRule& rule, const std::vector<Node*>& causes, const std::vector<Node*>& effects) {
        if (effects.empty()) {
            return;
        }
        for (Node* cause : causes) {
            const Time reach = reachOf(*cause->fault);
            const Time from = cause->fault->spans.front().came - reach;
            const Time until = std::min(cause->fault->spans.back().went, all_.now) + reach;
            for (Node* effect : effects) {
                const Fault& fault = *effect->fault;
                if (effect != cause && fault.spans.front().came <= until && fault.spans.back().went >= from &&
                    fits(rule.who, *cause->fault, fault)) {
                    link(rule, *cause, *effect);
                }
            }
        }
    }

    static bool fits(CauseRule::Who who, const Fault& cause, const Fault& effect) {
        const auto isOfCause = [&](int station) {
            return cause.isAbout(station) || (cause.kind == FaultKind::AddressWrong && cause.details.other == station);
        };
        const bool isItsSlave = effect.master && cause.isAbout(*effect.master);
        switch (who) {
        case CauseRule::Who::Same: return !effect.stations.empty() && std::ranges::all_of(effect.stations, isOfCause);
        case CauseRule::Who::ItsSlaves: return isItsSlave;
        case CauseRule::Who::Others: return !isItsSlave && std::ranges::none_of(effect.stations, isOfCause);
        case CauseRule::Who::Anyone: break;
        }
        return true;
    }

    static bool fits(CauseRule::When when, const Suspicion& it) {
        const Time margin = it.margin();
        const Time came = it.effectSpan.came;
        const Time causeEnd = it.endOf(it.causeSpan);
        const bool endsSoon = it.endOf(it.effectSpan) <= causeEnd + margin * kMarginsToRecover + kRecovery;
        const bool overlaps = came <= causeEnd + margin && it.endOf(it.effectSpan) >= it.causeSpan.came - margin * 2;
        switch (when) {
        case CauseRule::When::Within:
            return came >= it.causeSpan.came - margin && came <= causeEnd + it.aftermath() && endsSoon;
        case CauseRule::When::Overlapping: return overlaps && endsSoon;
        case CauseRule::When::Outlasting: return overlaps;
        case CauseRule::When::Following:
            return came >= it.causeSpan.came - margin && came <= it.causeSpan.came + it.aftermath();
        case CauseRule::When::Covered: break;
        }
        return came >= it.cause.spans.front().came - kCoverSlack &&
               it.endOf(it.effectSpan) <= it.endOf(it.cause.spans.back()) + kCoverSlack;
    }

    void link(const CauseRule& rule, Node& cause, Node& effect) {
        const std::vector<Fault::Span>& causes = cause.fault->spans;
        std::size_t next = 0; // the first occurrence of the cause that begins after the effect
        for (std::size_t index = 0; index < effect.links.size(); ++index) {
            Link& link = effect.links[index];
            const Fault::Span& span = effect.fault->spans[index];
            while (next < causes.size() && causes[next].came <= span.came) {
                ++next;
            }
            // Only the nearest occurrences on either side can fit.
            for (std::size_t tried = next == 0 ? 0 : next - 1; tried < std::min(next + 1, causes.size()); ++tried) {
                const Suspicion suspicion{*cause.fault, causes[tried], *effect.fault, span, all_, names_, scope_};
                if (link.cause || link.isRuledOut || cause.links[tried].isRuledOut || !fits(rule.when, suspicion) ||
                    (rule.condition && !rule.condition(suspicion))) {
                    continue;
                }
                if (rule.relation == CauseRule::Relation::RulesOut) {
                    // What stood long before this cause came was no illusion, and a logbook has shown it.
                    link.isRuledOut = span.came >= causes.front().came - reachOf(*cause.fault) ||
                                      !infoOf(effect.fault->kind).isLogged();
                } else if (rootOf(&cause, tried) != std::pair(&effect, index)) {
                    link.cause = &cause;
                    link.span = tried;
                    cause.links[tried].hasEffects = true;
                }
            }
        }
    }

    static std::pair<Node*, std::size_t> rootOf(Node* node, std::size_t span) {
        while (node->links[span].cause) {
            std::tie(node, span) = std::pair(node->links[span].cause, node->links[span].span);
        }
        return {node, span};
    }

    static bool isShown(const Node& node, std::size_t span) {
        using enum KindInfo::Shown;
        const Link& link = node.links[span];
        const Fault::Span& occurrence = node.fault->spans[span];
        if (link.isRuledOut) {
            return false;
        }
        switch (infoOf(node.fault->kind).shown) {
        case WithEffects: return link.hasEffects;
        case WithAnyEffects: return std::ranges::any_of(node.links, &Link::hasEffects);
        case AsEffect: return link.cause != nullptr;
        case WhileItLasts:
        case AgainstPlan: return occurrence.lasts();
        case WhenLong: return occurrence.lasts() || occurrence.went - occurrence.came >= node.fault->details.limit;
        case Always: break;
        }
        return true;
    }

    std::vector<Cause> gather() {
        std::map<std::int64_t, Cause> causes;
        for (Node& node : nodes_) {
            for (std::size_t span = 0; span < node.links.size(); ++span) {
                if (!isShown(node, span)) {
                    continue;
                }
                // A cause that is not shown cannot stand for its effects.
                auto [root, rootSpan] = rootOf(&node, span);
                if (!isShown(*root, rootSpan)) {
                    root = &node;
                }
                Cause& cause = causes.try_emplace(root->fault->id, Cause{{root->fault}}).first->second;
                if (root == &node) {
                    cause.spans.push_back(span);
                    continue;
                }
                if (cause.effects.empty() || cause.effects.back().fault != node.fault) {
                    cause.effects.push_back({node.fault});
                }
                cause.effects.back().spans.push_back(span);
            }
        }
        std::vector<Cause> list;
        list.reserve(causes.size());
        for (auto& entry : causes) {
            list.push_back(std::move(entry.second));
        }
        return list;
    }

    const Faults& all_;
    const Project* names_;
    Scope scope_;
    std::deque<Node> nodes_;
    std::array<std::vector<Node*>, kFaultKinds> byKind_;
};

} // namespace

std::vector<Cause> causesOf(const Faults& faults, const Project* names, Scope scope) {
    return CauseSearch(faults, names, scope).run();
}

} // namespace bw::core
