#pragma once

#include "gsd/rules.h"

#include <fmt/core.h>

namespace bw::gsd {

struct Finding {
    Rule rule{};
    Severity severity{};
    Span span{};
    std::string message{};
    int more = 0; ///< how many others of its rule and severity were only counted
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

    /// Unless it `matters` to what the device is sent, an error is only a warning.
    template <class... Values>
    void addFor(bool matters, Rule rule, Span span, fmt::format_string<Values...> pattern, Values&&... values) {
        if (Finding* finding = open(rule, matters, span)) {
            finding->message = fmt::format(pattern, std::forward<Values>(values)...);
        }
    }

    /// In the order of the file.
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
