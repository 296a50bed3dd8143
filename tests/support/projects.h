#pragma once

#include "core/model/project.h"
#include "tests/support/testing.h"

namespace bw::test {

/// A slave with ident 0x1234 that works at 1.5 Mbit/s, and has whatever else `body` says.
core::GsdHandle slaveGsd(const QByteArray& body);

/// One of the demo's files.
core::GsdHandle demoGsd(const QString& name);

/// One of the vendors' files in ../shared.
core::GsdHandle vendorGsd(const QString& name);

/// A slave of our own with an F-module "Safe" of one byte each way, and a module "Plain" of one output byte.
core::GsdHandle safetyGsd(const QByteArray& more = {});

/// A master at 1, and a slave at 3 with these modules after its initial ones.
core::Project projectWith(const core::GsdHandle& gsd, const QStringList& modules = {});

/// "rule rule rule"
QString rulesOf(const core::Findings& findings);
/// A line for each.
QString textOf(const core::Findings& findings);

} // namespace bw::test
