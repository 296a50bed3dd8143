#pragma once

#include "core/model/project.h"

/// How large a project may be. What is over a limit is neither opened nor saved. docs/limits.md lists them.
namespace bw::core {

constexpr std::int64_t kMostStations = 1000;
constexpr std::int64_t kMostPluggedModules = 32'000;
/// Counts CRL entries and objects together.
constexpr std::int64_t kMostFmsRecords = 100'000;
/// Counts parameters, signals and raw bytes together.
constexpr std::int64_t kMostParts = 500'000;
constexpr std::int64_t kMostGsdLines = 4'000'000;
constexpr std::int64_t kMostGsdMegabytes = 128;

/// Adds a project up while it is read, so that reading can end at the first limit that is passed.
class ProjectSize {
public:
    void add(const GsdFile& file);
    /// Does not count the station's GSD file.
    void add(const Station& station);

    /// The limit that is exceeded, as a clause for a message: "it has more than 1000 stations, which is the limit".
    std::optional<QString> excess() const;
    static std::optional<QString> excessOf(const Project& project);

private:
    std::int64_t stations_ = 0;
    std::int64_t modules_ = 0;
    std::int64_t fmsRecords_ = 0;
    std::int64_t parts_ = 0;
    std::int64_t gsdLines_ = 0;
    std::int64_t gsdBytes_ = 0;
};

} // namespace bw::core
