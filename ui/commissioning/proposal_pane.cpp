#include "ui/commissioning/proposal_pane.h"

#include "core/base/text.h"
#include "database/gsd_library.h"
#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QPushButton>
#include <QTreeView>

namespace bw::ui {
namespace {

using core::compose;
using core::toText;

Row adoptionRow(const core::Adoption& adoption) {
    const core::Station station = adoption.station();
    const core::Findings findings = adoption.findings();
    const auto iconFor = [&](std::optional<int> slot) {
        return std::ranges::count(findings, slot, &core::Finding::slot) > 0 ? iconOf(core::Severity::Warning)
                                                                            : icon("ok", Tone::Good);
    };
    Row row{toText(station.address),
            {compose("%1  %2", station.address, station.title()),
             station.gsd ? station.gsd->name : core::identText(adoption.slave.ident),
             station.gsd ? QString() : toText(adoption.slave.cfg)},
            iconFor(std::nullopt)};
    for (std::size_t position = 0; position < adoption.picks.size(); ++position) {
        const auto& alternatives = adoption.reading()->modules[position];
        const gsd::Module& module = *alternatives[adoption.picks[position]];
        row.children.push_back(
            {compose("%1.%2", station.address, position),
             {compose("%1  %2", station.slotNumber(position), toText(module.name).simplified()),
              alternatives.size() > 1 ? compose(ProposalPane::tr("one of %1"), alternatives.size()) : QString(),
              toText(module.cfg)},
             iconFor(station.slotNumber(position))});
    }
    return row;
}

} // namespace

ProposalPane::ProposalPane(Document& document)
    : document_(document),
      model_(new RowModel({tr("Station and modules"), tr("GSD file or ident"), tr("Identifiers")}, this)),
      view_(makeTree(model_, "proposal", tr("What was found"))),
      choice_(new QComboBox),
      adopt_(makeButton("adopt", tr("Adopt as the project"), this, [this] { adopt(); })),
      messages_(new MessageList) {
    choice_->setObjectName("reading");
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    adopt_->setToolTip(tr("Replaces the project's stations; it can be undone"));
    QPushButton* folder = makeButton("gsdFolder", tr("GSD folder…"), this, [this] {
        chooseFiles(this, {FileRequest::Mode::Folder, tr("Choose a folder of GSD files")},
                    [this](const QStringList& paths) {
                        folders_ = paths;
                        match();
                    });
    });
    folder->setToolTip(tr("The files of the project and of the catalogue are always tried"));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(view_, 1);
    layout->addWidget(messages_);
    layout->addLayout(lineOf({buddyLabel(tr("Take it for"), choice_), choice_, folder, adopt_}, choice_));
    connect(view_->selectionModel(), &QItemSelectionModel::currentChanged, this, &ProposalPane::showChosen);
    connect(choice_, &QComboBox::activated, this, &ProposalPane::choose);
    refresh();
}

void ProposalPane::setFound(const core::FoundBus& bus) {
    found_ = bus;
    match();
}

void ProposalPane::match() {
    if (!found_) {
        return;
    }
    database::GsdLibrary library{.paths = folders_};
    for (const core::Station& station : document_.project().stations) {
        if (station.gsd) {
            library.loadedFiles.push_back(station.gsd);
        }
    }
    proposal_.reset();
    refresh();
    messages_->setFindings({{core::Severity::Note, {}, tr("Matching GSD files…")}});
    inBackground(
        this, [library, bus = *found_] { return library.propose(bus); },
        [this, number = ++matches_](const core::Result<core::Proposal>& proposal) {
            if (number == matches_ && proposal) {
                proposal_ = *proposal;
                refresh();
            } else if (number == matches_) {
                folders_.clear();
                messages_->setFindings({{.message = proposal.error().message}});
            }
        });
}

void ProposalPane::choose(int index) {
    const QModelIndex current = view_->currentIndex();
    if (current.parent().isValid()) {
        proposal_->slaves.at(current.parent().row()).picks.at(current.row()) = index;
    } else {
        proposal_->slaves.at(current.row()).choose(index);
    }
    refresh();
}

void ProposalPane::adopt() {
    const core::Project adopted = proposal_->updated(document_.project());
    QStringList lost;
    for (const core::Station& station : document_.project().stations) {
        lost += adopted.find(station.id) ? QStringList() : QStringList{toText(station.address)};
    }
    const auto take = [this, adopted] {
        document_.edit({tr("Adopt what was found")}, [&](core::Project& project) { project = adopted; });
        messages_->setFindings({{core::Severity::Note,
                                 {},
                                 tr("The project now has these stations."),
                                 tr("The I/O monitor in the Online menu runs them.")}});
    };
    if (lost.isEmpty()) {
        take();
    } else {
        confirm(this,
                compose(tr("These stations of the project were not found as they are, and will be removed or replaced: "
                           "%1. You can undo that."),
                        lost.join(", ")),
                tr("Adopt"), take);
    }
}

void ProposalPane::refresh() {
    std::vector<Row> rows;
    if (proposal_) {
        std::ranges::transform(proposal_->slaves, std::back_inserter(rows),
                               [](const core::Adoption& adoption) { return adoptionRow(adoption); });
    }
    model_->setRows(rows);
    adopt_->setEnabled(!rows.empty());
    showChosen();
}

void ProposalPane::showChosen() {
    constexpr std::size_t kMostMessages = 3;
    const QModelIndex current = view_->currentIndex();
    const bool isSlot = current.parent().isValid();
    const std::size_t position = isSlot ? current.parent().row() : current.row();
    const core::Adoption* adoption =
        proposal_ && position < proposal_->slaves.size() ? &proposal_->slaves[position] : nullptr;
    core::Findings findings = proposal_ ? proposal_->findings() : core::Findings();
    choice_->clear();
    if (adoption && isSlot && static_cast<std::size_t>(current.row()) < adoption->picks.size()) {
        for (const gsd::Module* module : adoption->reading()->modules[current.row()]) {
            choice_->addItem(toText(module->name).simplified());
        }
        choice_->setCurrentIndex(static_cast<int>(adoption->picks[current.row()]));
    } else if (adoption) {
        for (const core::Reading& reading : adoption->readings) {
            choice_->addItem(compose("%1: %2", reading.gsd->name, reading.text()));
        }
        choice_->addItem(tr("Raw identifiers, without a GSD file"));
        choice_->setCurrentIndex(static_cast<int>(adoption->chosen));
    }
    choice_->setEnabled(choice_->count() > 1);
    const auto slot = adoption && isSlot ? std::optional(adoption->station().slotNumber(current.row())) : std::nullopt;
    std::erase_if(findings, [&](const core::Finding& finding) {
        return adoption ? finding.station != adoption->slave.address.value() || finding.slot != slot
                        : finding.stationId.has_value();
    });
    findings.resize(std::min(findings.size(), kMostMessages));
    messages_->setFindings(findings);
}

} // namespace bw::ui
