#pragma once

#include <QStringList>

#include <span>

namespace bw::test {

/// How the verdict on one seeded plant has turned out.
struct Trial {
    QString kind;    ///< one of `trialKinds`
    QString planted; ///< "station-lost@8 master-clear@2"
    QString verdict; ///< the same for the errors and warnings that were found
    bool namesCause = false;
    bool accusesOthers = false;

    bool isRight() const { return namesCause && !accusesOthers; }
};

/// Each kind of fault, then "none" and "two at once". Seeds take them in turn.
QStringList trialKinds();

/// Makes a plant of 3 to 30 slaves and one or two masters with real habits, plants its faults, and judges the traffic.
/// Up to one telegram in a hundred is damaged, partly on the cable and partly only at the listener, whose time stamps
/// are exact or come in steps of 1 or 16 ms.
Trial runTrial(unsigned seed);

} // namespace bw::test
