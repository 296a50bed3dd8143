#pragma once

#include "gsd/device.h"

#include <QString>
#include <QStringList>

namespace bw::core {

/// What a user wants to know of a device at a glance, as pairs of a name and a value.
std::vector<std::pair<QString, QString>> summaryOf(const gsd::Device& device);

/// The main family and then the sub-families: "I/O", "ET 200S". For a master, `family` is empty.
QStringList familyPath(std::optional<int> family, const QString& subFamilies);

/// The supported baud rates as a range, "9.6 kbit/s to 1.5 Mbit/s", or as a list if there are gaps.
QString ratesText(const gsd::Device& device);

} // namespace bw::core
