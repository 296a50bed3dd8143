#pragma once

#include "gsd/rules.h"

#include <fmt/core.h>

namespace bw::gsd {

struct Finding {
    Rule rule{};
    Severity severity{};
    Span span{};
    std::string message{};
    int more = 0; ///< How many further findings of this rule and severity were counted but not listed.
};

/// Gathers findings. Past a limit for each rule it only counts them, and spares the work of putting them into words.
class Report {
public:
    static constexpr int kMostPerRule = 1000;

    explicit Report(int notesPerRule) : notesPerRule_(notesPerRule), tallies_(rules().size()) {}

    template <class... Values>
    void add(Rule rule, Span span, fmt::format_string<Values...> pattern, Values&&... values) {
        addFor(true, rule, span, pattern, std::forward<Values>(values)...);
    }

    /// Adds a finding. An error becomes a warning unless `matters` says that it affects what the device is sent.
    template <class... Values>
    void addFor(bool matters, Rule rule, Span span, fmt::format_string<Values...> pattern, Values&&... values) {
        if (Finding* finding = open(rule, matters, span)) {
            finding->message = fmt::format(pattern, std::forward<Values>(values)...);
        }
    }

    /// Hands over the findings, sorted by their place in the file.
    std::vector<Finding> take();

private:
    struct Tally {
        int kept = 0;
        std::size_t last = 0;
    };

    Finding* open(Rule rule, bool matters, Span span);

    int notesPerRule_;
    std::vector<std::array<Tally, 3>> tallies_; ///< by rule and severity
    std::vector<Finding> findings_;
};

} // namespace bw::gsd
