#include "core/monitor/observer.h"

#include "core/monitor/journal.h"

namespace bw::core {

Observer::Observer(Link& link)
    : link_(link),
      ear_(link, {[this](const capture::Packet& packet) { analyser_.note(packet); },
                  std::bind_front(&capture::Analyser::noteSilenceUntil, &analyser_),
                  std::bind_front(&capture::Analyser::noteStall, &analyser_)}),
      tap_(link.tap().listen([this](ByteView bytes, BitTime end) { ear_.hear(bytes, ear_.stamp(end)); })) {
    analyser_.statistics().wire = link.wire();
    analyser_.statistics().rate = ear_.rate();
    analyser_.statistics().isExact = ear_.isExact();
}

std::shared_ptr<const capture::Statistics> Observer::traffic() {
    ear_.hear({}, {link_.master().now()});
    analyser_.statistics().forget(analyser_.statistics().last - Journal::kFoldingTime);
    return std::make_shared<const capture::Statistics>(analyser_.statistics());
}

Task<GsdHandle> Observer::fileFor(int ident) {
    constexpr std::chrono::seconds kLookAgain{30}; // The user may have added the file meanwhile.
    const auto known = files_.find(ident);
    if (link_.findGsd() &&
        (known == files_.end() || (!known->second.file && link_.timeSince(known->second.at) > kLookAgain))) {
        GsdHandle file;
        co_await offBusThread(link_, [&] { file = link_.findGsd()(ident); });
        files_[ident] = {file, link_.master().now()};
    }
    co_return files_[ident].file;
}

} // namespace bw::core
