#include "protocol/capture/statistics.h"

#include <algorithm>
#include <numeric>

namespace bw::capture {

void DurationStats::add(const DurationStats& other) {
    if (other.count > 0) {
        shortest = count == 0 ? other.shortest : std::min(shortest, other.shortest);
        longest = std::max(longest, other.longest);
        sum += other.sum;
        count += other.count;
    }
}

Timeline::Slice& Timeline::at(Time sinceStart) {
    while (static_cast<std::size_t>(sinceStart / width) >= kMostSlices) {
        std::vector<Slice> wider((slices.size() + 1) / 2);
        for (std::size_t index = 0; index < slices.size(); ++index) {
            wider[index / 2].errors += slices[index].errors;
            wider[index / 2].cycle.add(slices[index].cycle);
        }
        slices = std::move(wider);
        width *= 2;
    }
    const auto index = static_cast<std::size_t>(sinceStart / width);
    slices.resize(std::max(slices.size(), index + 1));
    return slices[index];
}

std::optional<BaudRate> Statistics::likelyRate() const {
    constexpr std::int64_t kFewestVotes = 5;
    const std::int64_t all = std::accumulate(rateVotes.begin(), rateVotes.end(), std::int64_t{0});
    for (std::size_t index = rateVotes.size(); !rate && isTimed && index-- > 0;) {
        if (rateVotes[index] >= std::max(all / 10, kFewestVotes)) {
            return kBaudRates[index];
        }
    }
    return rate;
}

std::optional<double> Statistics::load() const {
    const auto at = likelyRate();
    if (!at || !isTimed || duration() <= Time()) {
        return std::nullopt;
    }
    const std::chrono::duration<double> busy = toDuration(wireTime(bytes), *at);
    return std::min(busy / duration(), 1.0);
}

std::vector<std::uint8_t> Statistics::tokenOrder() const {
    std::vector<std::uint8_t> order;
    for (auto next = tokenHolder; next && std::ranges::count(order, *next) == 0; next = stations[*next].successor) {
        order.push_back(*next);
    }
    std::ranges::rotate(order, std::ranges::min_element(order));
    return order;
}

} // namespace bw::capture
