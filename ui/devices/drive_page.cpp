#include "ui/devices/drive_page.h"

#include "core/compile/described_signals.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/devices/drive_parameters_pane.h"
#include "ui/devices/state_diagram.h"
#include "ui/online/job_bar.h"
#include "ui/online/station_box.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QPushButton>
#include <QSpinBox>
#include <QTabWidget>
#include <QTreeView>

namespace bw::ui {
namespace {

std::vector<QStringList> tableOfBits(const core::DriveWords& words) {
    const auto percent = [](const QString& title, std::optional<double> value) {
        return value ? core::compose("%1 %2 %", title, QString::number(*value, 'f', 1)) : QString();
    };
    const auto control = core::bitsOf({.type = core::SignalType::DriveControl});
    const auto status = core::bitsOf({.type = core::SignalType::DriveStatus});
    std::vector<QStringList> table{
        {{},
         core::identText(words.control) + "   " + percent(DrivePage::tr("Setpoint"), words.setpoint),
         core::identText(words.status) + "   " + percent(DrivePage::tr("Speed"), words.speed)}};
    for (std::size_t bit = 0; bit < control.size(); ++bit) {
        table.push_back({core::toText(bit), core::compose("%1  %2", words.control >> bit & 1, control[bit].name),
                         core::compose("%1  %2", words.status >> bit & 1, status[bit].name)});
    }
    return table;
}

} // namespace

DrivePage::DrivePage(Document& document, OnlineController& online)
    : document_(document),
      online_(online),
      job_(online, this),
      slave_(new StationBox(document, online, StationBox::Kind::Slaves)),
      object_(new QSpinBox),
      slot_(new QSpinBox),
      pkw_(new QCheckBox(tr("Through the PKW channel"))),
      diagram_(new StateDiagram),
      causes_(new MessageList),
      bits_(new RowModel({tr("Bit"), tr("Control word"), tr("Status word")}, this)),
      facts_(new RowModel({tr("Identity and faults"), tr("Value")}, this)),
      readStatus_(makeButton("readDrive", tr("Read identity and faults"), this, [this] { readStatus(); })),
      parameters_(new DriveParametersPane(document, job_, [this] { return access(); })) {
    setWindowTitle(tr("Drive"));
    setWindowIcon(icon("drive"));
    setFocusProxy(slave_);
    slave_->setObjectName("driveSlave");
    object_->setMaximum(255);
    object_->setValue(1);
    slot_->setRange(-1, 254);
    slot_->setValue(-1);
    slot_->setSpecialValueText(tr("Find it"));
    pkw_->setObjectName("usePkw");
    pkw_->setToolTip(tr("Possible while the I/O monitor runs the slave"));
    auto* tabs = new QTabWidget;
    tabs->addTab(makeStateTab(), tr("State"));
    tabs->addTab(parameters_, tr("Parameters"));
    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(4);
    layout->addLayout(lineOf({buddyLabel(tr("Drive"), slave_), slave_, buddyLabel(tr("Axis"), object_), object_,
                              nullptr, buddyLabel(tr("Slot of record 47"), slot_), slot_, pkw_}));
    layout->addWidget(tabs, 1);
    layout->addWidget(new JobBar(job_));

    connect(&job_, &Job::changed, this, &DrivePage::enable);
    connect(slave_, &QComboBox::currentIndexChanged, this, [this] {
        facts_->setRows({});
        listen();
    });
    connect(object_, &QSpinBox::valueChanged, this, &DrivePage::listen);
    connect(pkw_, &QCheckBox::toggled, this, &DrivePage::listen);
    connect(&document_, &Document::changed, this, &DrivePage::listen);
    connect(&online_, &OnlineController::stateChanged, this, [this] {
        if (online_.isOpen() != listening_.has_value()) {
            listen();
        }
    });
    listen();
}

QWidget* DrivePage::makeStateTab() {
    auto* lists = new QHBoxLayout;
    lists->addWidget(makeList(bits_, "driveBits", tr("The bits of both words")), 3);
    lists->addWidget(paneOf(makeList(facts_, "driveFacts", tr("Identity and faults")), lineOf({readStatus_, nullptr})),
                     2);
    auto* tab = new QWidget;
    auto* layout = new QVBoxLayout(tab);
    layout->addWidget(diagram_);
    layout->addWidget(causes_);
    layout->addLayout(lists, 1);
    return tab;
}

void DrivePage::showStation(int address) {
    slave_->chooseWithProfile(address, core::DeviceProfile::Drive);
}

core::DriveAccess DrivePage::access() const {
    return {*slave_->chosen(), pkw_->isChecked(), static_cast<std::uint8_t>(object_->value()),
            slot_->value() < 0 ? std::nullopt : std::optional(static_cast<std::uint8_t>(slot_->value()))};
}

void DrivePage::listen() {
    using Words = std::optional<core::DriveWords>;
    listening_.reset();
    showWords(std::nullopt);
    enable();
    if (!online_.isOpen() || !slave_->chosen()) {
        return;
    }
    const auto changes = listening_.emplace(online_).feed<Words>([this](const Words& words) { showWords(words); },
                                                                 core::Inbox::kNewestOnly);
    listening_->start<core::DriveWords>(
        [changes, access = access()](const core::Online& online) {
            return listenToDrive(online, access, std::nullopt, changes);
        },
        [this](const core::Result<core::DriveWords>& end) {
            if (!end && end.error().kind == core::Error::Kind::CannotRun) {
                causes_->setFindings(noteOf(end.error().message));
            }
        },
        core::Pace::RealTime);
}

void DrivePage::showWords(const std::optional<core::DriveWords>& words) {
    diagram_->setState(words ? std::optional(words->state()) : std::nullopt);
    bits_->setTable(words ? tableOfBits(*words) : std::vector<QStringList>(), 0);
    core::Findings causes;
    for (const QString& sentence : words ? explanationOf(*words) : QStringList()) {
        causes.push_back({.severity = words->obstacles().isEmpty() ? core::Severity::Note : core::Severity::Warning,
                          .message = sentence});
    }
    const QString waiting = online_.isOpen()
                                ? tr("Waiting for a master to exchange data with this drive.")
                                : tr("Connect to a bus. Listening is enough to see why a drive does not run.");
    causes_->setFindings(words ? causes : noteOf(waiting));
}

void DrivePage::readStatus() {
    job_.run<core::DriveStatus>(
        [access = access()](const core::Online& online) { return readDriveStatus(online, access); },
        [this](const core::DriveStatus& status) {
            facts_->setTable(status.rows(), 0);
            return status.rows().empty() ? noteOf(tr("The drive has none of these parameters.")) : core::Findings();
        });
}

void DrivePage::enable() {
    const bool isUsable = job_.canRun() && slave_->chosen();
    readStatus_->setEnabled(isUsable);
    parameters_->setUsable(isUsable);
    slave_->setEnabled(!job_.isRunning());
    slot_->setEnabled(!pkw_->isChecked());
}

} // namespace bw::ui
