#pragma once

#include "core/compile/address_table.h"

/// The values within the data of a module.
namespace bw::core {

/// The bytes, words or PA values that the identifiers of the range suggest.
std::vector<Signal> plainSignalsOf(const IoRange& range);

/// The signals that the user has named, and then those that the device describes where the user has not.
std::vector<Signal> namedSignalsOf(const Project& project, const IoRange& range);

/// All channels of the range, by their place: the named signals, and suggested ones for the rest.
/// Those are single bits in a digital module, and beside a named bit.
std::vector<Signal> signalsOf(const Project& project, const IoRange& range);

/// The same, with the bits of a drive's word after that word.
std::vector<Signal> signalsWithBitsOf(const Project& project, const IoRange& range);

/// The output or input that a user means by this name or address, such as "Q4.0". There may be none, or several.
std::vector<std::pair<IoRange, Signal>> signalsCalled(const Project& project, const AddressTable& table,
                                                      const QString& name);

/// "uint16", or "uint16, 0 to 27648 is 0 to 100 %"
QString typeText(const Signal& signal);

/// A head row, and a row for each range and each named signal.
std::vector<QStringList> addressRows(const Project& project, const AddressTable& table);

} // namespace bw::core
