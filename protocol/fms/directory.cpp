#include "protocol/fms/directory.h"

#include "protocol/base/try.h"

#include <algorithm>

namespace bw::fms {

Directory::Directory(std::vector<Item> items) {
    for (Item& item : items) {
        item.value.resize(lengthOf(item.object.layout()));
        nameLength_ = std::clamp(static_cast<int>(item.object.name.size()), nameLength_, kLongestName);
        items_.emplace(item.object.index, std::move(item));
    }
    int free = kFirstFreeIndex;
    for (const auto& [index, item] : items_) {
        if (item.object.kind == Kind::Record) {
            while (items_.contains(free)) {
                ++free;
            }
            records_[free] = index;
            structures_[index] = free++;
        }
    }
}

const Directory::Item* Directory::find(int index) const {
    const auto found = items_.find(index);
    return found == items_.end() ? nullptr : &found->second;
}

std::optional<int> Directory::indexOf(std::string_view name) const {
    const auto trimmed = [](std::string_view text) { return text.substr(0, text.find_last_not_of(' ') + 1); };
    const auto found =
        std::ranges::find(items_, trimmed(name), [&](const auto& item) { return trimmed(item.second.object.name); });
    return found == items_.end() || trimmed(name).empty() ? std::nullopt : std::optional(found->first);
}

bool Directory::isProtected() const {
    return std::ranges::any_of(items_, [](const auto& item) { return item.second.object.protection.all != AllRights; });
}

auto Directory::sliceOf(const Variable& variable) const -> Answer<Slice> {
    const Item* item = find(variable.index);
    if (!item) {
        return std::unexpected(ServiceError::nonExistent());
    }
    const auto count = static_cast<int>(item->object.layout(variable.subindex).size());
    if (count == 0) {
        return std::unexpected(ServiceError::attributeInconsistent());
    }
    return Slice{std::max(variable.subindex - 1, 0), count};
}

auto Directory::locate(int index, Slice slice, const Credentials* client, Rights needed) const
    -> Answer<std::pair<int, int>> {
    const Item* item = find(index);
    if (!item) {
        return std::unexpected(ServiceError::nonExistent());
    }
    const Layout layout = item->object.layout();
    if (client && item->object.kind == Kind::Event) {
        return std::unexpected(ServiceError::unsupported());
    }
    if (slice.count < 1 || slice.first + slice.count > std::ssize(layout)) {
        return std::unexpected(ServiceError::attributeInconsistent());
    }
    if (client && (item->object.protection.rightsOf(client->password, client->groups) & needed) == 0) {
        return std::unexpected(ServiceError::denied());
    }
    const auto first = layout.begin() + slice.first;
    return std::pair(lengthOf({layout.begin(), first}), lengthOf({first, first + slice.count}));
}

auto Directory::read(const Variable& variable, const Credentials* client) const -> Answer<Bytes> {
    const auto slice = sliceOf(variable);
    return slice ? read(variable.index, *slice, client) : std::unexpected(slice.error());
}

auto Directory::write(const Variable& variable, ByteView data, const Credentials* client) -> Answer<void> {
    const auto slice = sliceOf(variable);
    return slice ? write(variable.index, *slice, data, client) : std::unexpected(slice.error());
}

auto Directory::read(int index, Slice slice, const Credentials* client) const -> Answer<Bytes> {
    BW_TRY_VALUE(const auto place, locate(index, slice, client, MayRead));
    return toBytes(ByteView(items_.at(index).value).subspan(place.first, place.second));
}

auto Directory::write(int index, Slice slice, ByteView data, const Credentials* client) -> Answer<void> {
    const auto place = locate(index, slice, client, MayWrite);
    if (!place || place->second != std::ssize(data)) {
        return std::unexpected(place ? ServiceError::typeConflict() : place.error());
    }
    std::ranges::copy(data, items_.at(index).value.begin() + place->first);
    return {};
}

std::optional<int> Directory::firstDescribed(int from) const {
    if (from < kFirstFreeIndex) {
        return from;
    }
    const auto item = items_.lower_bound(from);
    const auto structure = records_.lower_bound(from);
    if (structure != records_.end() && (item == items_.end() || structure->first < item->first)) {
        return structure->first;
    }
    return item == items_.end() ? std::nullopt : std::optional(item->first);
}

Bytes Directory::descriptionAt(int index, bool longForm, const lli::Wire& wire) const {
    if (index == 0) {
        const int first = items_.empty() ? 0 : items_.begin()->first;
        return fms::describe(DirectoryHeader{.nameLength = nameLength_,
                                             .protection = isProtected(),
                                             .types = records_.empty() ? kFirstFreeIndex - 1 : records_.rbegin()->first,
                                             .firstObject = first,
                                             .objects = items_.empty() ? 0 : items_.rbegin()->first - first + 1});
    }
    if (index < kFirstFreeIndex) {
        return fms::describe(static_cast<DataType>(index), longForm);
    }
    if (const auto record = records_.find(index); record != records_.end()) {
        return fms::describe(index, items_.at(record->second).object.fields);
    }
    Object object = items_.at(index).object;
    object.name.resize(nameLength_, ' ');
    object.protection.password = 0; // Otherwise anybody could read the password with GetOD.
    return fms::describe(object, object.kind == Kind::Record ? structures_.at(index) : 0, longForm, wire);
}

auto Directory::describe(const OdRequest& request, std::size_t room, const lli::Wire& wire) const
    -> Answer<OdResponse> {
    auto next = firstDescribed(request.index);
    if (!request.following && next != request.index) {
        return std::unexpected(ServiceError::nonExistent());
    }
    OdResponse response;
    while (next && !response.moreFollows) {
        response.descriptions.push_back(descriptionAt(*next, request.longForm, wire));
        response.moreFollows = encode(Pdu{.kind = PduClass::Response, .service = encode(response)}, wire).size() > room;
        next = request.following ? firstDescribed(*next + 1) : std::nullopt;
    }
    if (response.moreFollows) {
        response.descriptions.pop_back();
        if (response.descriptions.empty()) {
            return std::unexpected(ServiceError::pduSize());
        }
    }
    return response;
}

} // namespace bw::fms
