// Types, ranges, obligations and revisions come from the GSD specification 5.1. The vendor keywords are those found in
// shipped files; what they mean is inferred from their use.

#include "gsd/keywords.h"

#include <vector>

namespace bw::gsd {
namespace {

constexpr Range kU8{0, 0xFF};
constexpr Range kU16{0, 0xFFFF};
constexpr Range kU32{0, 0xFFFF'FFFF};
constexpr Range kAnyValue{-0x8000'0000LL, 0xFFFF'FFFF};
constexpr Scope kTopOrModule = Scope::Top | Scope::Module;

/// One row of the table. A `%` in its name stands for each of the rates.
struct Row {
    const char* name;
    const char* help;
    Shape shape = Shape::Nothing;
    Range range{};
    std::optional<Range> brackets{};
    Key key = Key::Other;
    Use use = Use::Undecided;
    Scope scopes = Scope::Top;
    Scope opened = Scope::None;
    bool closes = false;
    bool repeatable = false;
    int revision = 0;
    std::optional<Obligation> obligation{};
    const char* needed = "";
    const char* correctName = "";

    template <class T, class Value>
    constexpr Row with(T Row::* member, Value value) const {
        Row row = *this;
        row.*member = value;
        return row;
    }
    constexpr Row is(Key value) const { return with(&Row::key, value).acted(); }
    constexpr Row reported(Key value) const { return is(value).with(&Row::use, Use::Reported); }
    constexpr Row acted() const { return with(&Row::use, Use::Acted); }
    constexpr Row dormant() const { return with(&Row::use, Use::Dormant); }
    constexpr Row informs() const { return with(&Row::use, Use::Informs); }
    constexpr Row in(Scope value) const { return with(&Row::scopes, value); }
    constexpr Row index(Range value) const { return with(&Row::brackets, value); }
    constexpr Row repeats() const { return with(&Row::repeatable, true); }
    constexpr Row opens(Scope value) const { return with(&Row::opened, value).repeats(); }
    constexpr Row since(int value) const { return with(&Row::revision, value); }
    constexpr Row must(int fromRevision = 0) const { return with(&Row::obligation, Obligation{fromRevision}); }
    constexpr Row mustIf(const char* flag) const { return with(&Row::obligation, Obligation{0, flag}); }
    constexpr Row needs(const char* flag) const { return with(&Row::needed, flag); }
    constexpr Row means(const char* other) const { return with(&Row::correctName, other); }
};

constexpr Row number(const char* name, Range range, const char* help) {
    return {name, help, Shape::Number, range};
}
constexpr Row flag(const char* name, const char* help) {
    return number(name, {0, 1}, help);
}
constexpr Row text(const char* name, int length, const char* help) {
    return {name, help, Shape::Text, {0, length}};
}
constexpr Row shaped(const char* name, Shape shape, const char* help, Range range = kU8) {
    return {name, help, shape, range};
}
constexpr Row end(const char* name, Scope block) {
    return Row{name, "Ends the block."}.in(block).with(&Row::closes, true).acted();
}
constexpr Row type(const char* name, Key key, const char* help) {
    return shaped(name, Shape::DataType, help, kAnyValue).is(key).in(Scope::Parameter).since(1);
}
constexpr Row vendor(const char* name, const char* help) {
    return shaped(name, Shape::Anything, help).informs();
}

// clang-format off
constexpr std::array kGeneral{
    number("GSD_Revision", {0, 5}, "The revision of the GSD language that this file is written in.").is(Key::GsdRevision),
    text("Vendor_Name", 32, "Who makes the device.").is(Key::VendorName).must(),
    text("Model_Name", 32, "The name under which catalogues list the device.").is(Key::ModelName).must(),
    text("Revision", 32, "The version of the device that this file describes.").is(Key::Revision).must(),
    number("Revision_Number", {1, 63}, "The version as a number, which the device repeats in its diagnosis.").informs().since(1),
    number("Ident_Number", kU16, "The device type's number from PI. A slave refuses parameters that carry another.").is(Key::IdentNumber).must(),
    number("Protocol_Ident", kU8, "0 for PROFIBUS DP; 16 and up are vendors' own protocols.").reported(Key::ProtocolIdent).must(),
    number("Station_Type", {0, 1}, "0 for a slave, 1 for a class-1 master.").is(Key::StationType).must(),
    flag("FMS_supp", "The device speaks FMS as well as DP.").is(Key::Fms),
    text("Hardware_Release", 32, "The state of the hardware.").is(Key::HardwareRelease).must(),
    text("Software_Release", 32, "The state of the firmware.").is(Key::SoftwareRelease).must(),
    text("Info_Text", 256, "A longer description, shown beside the name.").is(Key::InfoText).in(kTopOrModule).since(3),
    flag("%_supp", "The device works at this rate.").is(Key::RateSupported),
    number("MaxTsdr_%", kU16, "The longest that the device takes to answer at this rate, in bit times.").is(Key::MaxTsdr),
    flag("Redundancy", "The device can be wired to a doubled cable.").informs(),
    number("Repeater_Ctrl_Sig", {0, 2}, "The connector's CNTR-P pin: 0 unused, 1 RS-485 level, 2 TTL level.").informs(),
    number("24V_Pins", {0, 2}, "The connector's 24 V pins: 0 unused, 1 take power, 2 give power.").informs(),
    text("Implementation_Type", 32, "The chip or stack that runs the protocol.").informs().since(1),
    text("Bitmap_Device", 8, "The device's picture: a 70 x 40 .bmp or .dib file, named without its ending.").is(Key::BitmapDevice).since(1),
    text("Bitmap_Diag", 8, "The picture for a device that reports a fault.").informs().since(1),
    text("Bitmap_SF", 8, "The picture for a special mode that the vendor defines.").informs().since(1),
    number("Physical_Interface", kU8, "Starts a medium: 0 RS-485, 1 MBP, 2 plastic, 3 glass, 4 PCF fibre.").acted().opens(Scope::Interface).since(3),
    number("Transmission_Delay_%", kU16, "The bit times that a signal takes through the device at this rate.").is(Key::TransmissionDelay).in(Scope::Interface).since(3),
    number("Reaction_Delay_%", kU16, "The bit times that this medium adds to the device's answer at this rate.").is(Key::ReactionDelay).in(Scope::Interface).since(3),
    end("End_Physical_Interface", Scope::Interface),
};

constexpr std::array kMaster{
    flag("Master_Freeze_Mode_supp", "The master can send Freeze.").is(Key::MasterFreeze).since(3),
    flag("Master_Sync_Mode_supp", "The master can send Sync.").is(Key::MasterSync).since(3),
    flag("Master_Fail_Safe_supp", "In Clear, the master can send telegrams without outputs.").is(Key::MasterFailSafe).since(3),
    flag("Download_supp", "Another master can load parameter sets into this one.").is(Key::Download),
    flag("Upload_supp", "Another master can read this one's parameter sets.").is(Key::Upload),
    flag("Act_Para_Brct_supp", "A broadcast can activate new bus parameters.").is(Key::ActParaBrct),
    flag("Act_Param_supp", "Another master can switch this one's mode and slaves.").is(Key::ActParam),
    number("Max_MPS_Length", kU32, "The bytes of memory for all parameter sets.").is(Key::MaxMpsLength).must(),
    number("Max_Lsdu_MS", kU8, "The longest data unit between this master and a slave.").is(Key::MaxLsduMs).must(),
    number("Max_Lsdu_MM", kU8, "The longest data unit between this master and another.").is(Key::MaxLsduMm).must(),
    number("Min_Poll_Timeout", kU16, "The longest that a master-to-master service takes, in units of 10 ms.").is(Key::MinPollTimeout).must(),
    number("Trdy_%", kU8, "The bit times after sending until the master can receive, at this rate.").is(Key::Trdy),
    number("Tqui_%", kU8, "The bit times that the transmitter takes to fall quiet, at this rate.").is(Key::Tqui),
    number("Tset_%", kU8, "The bit times from an event to the master's reaction, at this rate.").is(Key::Tset),
    number("Tsdi_%", kU16, "The bit times from a reply to the master's next request, at this rate.").is(Key::Tsdi),
    number("LAS_Len", kU8, "How many masters its list of active stations holds.").is(Key::LasLen).must(),
    number("Max_Slaves_supp", kU8, "How many slaves the master can run.").is(Key::MaxSlaves).must(),
    number("Max_Master_Input_Len", kU8, "The most input bytes that it takes from one slave.").is(Key::MaxMasterInputLen).since(1),
    number("Max_Master_Output_Len", kU8, "The most output bytes that it sends to one slave.").is(Key::MaxMasterOutputLen).since(1),
    number("Max_Master_Data_Len", kU16, "The most input and output bytes together for one slave.").is(Key::MaxMasterDataLen).since(1),
    flag("DPV1_Master", "The master speaks DP-V1.").is(Key::Dpv1Master).since(3),
    number("DPV1_Conformance_Class", {1, 2}, "1 for class A, 2 for class B.").informs().since(3).mustIf("DPV1_Master"),
    flag("C1_Master_Read_Write_supp", "The master reads and writes records of its own slaves.").is(Key::MasterReadWrite).since(3),
    flag("Master_DPV1_Alarm_supp", "The master handles alarms.").is(Key::MasterAlarms).since(3),
    flag("Master_Diagnostic_Alarm_supp", "It handles alarms for faults in a slot.").is(Key::MasterDiagnosticAlarm).since(3),
    flag("Master_Process_Alarm_supp", "It handles alarms for events in the process.").is(Key::MasterProcessAlarm).since(3),
    flag("Master_Pull_Plug_Alarm_supp", "It handles alarms for modules pulled and plugged.").is(Key::MasterPullPlugAlarm).since(3),
    flag("Master_Status_Alarm_supp", "It handles alarms for a module's change of state.").is(Key::MasterStatusAlarm).since(3),
    flag("Master_Update_Alarm_supp", "It handles alarms for parameters changed by others.").is(Key::MasterUpdateAlarm).since(3),
    flag("Master_Manufacturer_Specific_Alarm_supp", "It handles vendors' own alarms.").is(Key::MasterVendorAlarm).since(3),
    flag("Master_Extra_Alarm_SAP_supp", "It can acknowledge alarms on SAP 50.").dormant().since(3),
    number("Master_Alarm_Sequence_Mode", {0, 7}, "Open alarms at a time: 0 one of each type; 1 to 7 for 2, 4, 8, 12, 16, 24, 32.").is(Key::MasterAlarmMode).since(3).mustIf("Master_DPV1_Alarm_supp"),
    flag("Master_Alarm_Type_Mode_supp", "It handles one open alarm of each type.").informs().since(3).mustIf("Master_DPV1_Alarm_supp"),
    number("Isochron_Mode_Synchronised", {0, 3}, "Isochronous mode: 0 none, 1 buffered, 2 enhanced, 3 both.").dormant().since(4),
    flag("DXB_Master_supp", "The master lets slaves hear each other's inputs.").dormant().since(4),
    flag("X_Master_Prm_SAP_supp", "The master can send a second parameter telegram.").is(Key::MasterExtPrm).since(4).needs("DPV1_Master"),
};

constexpr std::array kSlave{
    flag("Freeze_Mode_supp", "The slave holds its inputs on the Freeze command.").is(Key::Freeze),
    flag("Sync_Mode_supp", "The slave holds its outputs on the Sync command.").is(Key::Sync),
    flag("Auto_Baud_supp", "The slave finds the rate by itself.").informs(),
    flag("Set_Slave_Add_supp", "The slave's address can be set over the bus.").is(Key::SetSlaveAdd),
    number("Min_Slave_Intervall", kU16, "The least time from one poll to the next, in units of 100 µs. Two Ls are right.").is(Key::MinSlaveInterval).must(),
    flag("Modular_Station", "1: the user plugs modules. 0: all modules of the file are always there.").is(Key::ModularStation),
    number("Max_Module", kU8, "How many modules can be plugged.").is(Key::MaxModule).mustIf("Modular_Station"),
    number("Max_Input_Len", {0, 244}, "The most input bytes of all modules together.").is(Key::MaxInputLen).mustIf("Modular_Station"),
    number("Max_Output_Len", {0, 244}, "The most output bytes of all modules together.").is(Key::MaxOutputLen).mustIf("Modular_Station"),
    number("Max_Data_Len", {0, 488}, "The most input and output bytes together.").is(Key::MaxDataLen),
    number("Modul_Offset", kU8, "The number that is shown for the first slot.").is(Key::ModulOffset).since(1),
    shaped("Slave_Family", Shape::Family, "Its place in a catalogue: 0 general, 1 drives, 2 switchgear, 3 I/O, 4 valves, 5 controllers, 6 HMI, 7 encoders, 8 NC/RC, 9 gateways, 10 PLCs, 11 ident systems, 12 PA; then up to three @sub-families.", {0, 12}).is(Key::SlaveFamily).since(1).must(1),
    number("Max_Diag_Data_Len", {6, 244}, "The longest diagnosis, with its six standard bytes.").is(Key::MaxDiagDataLen).since(1).must(1),
    flag("Fail_Safe", "In Clear, the slave takes a telegram without outputs in place of zeros.").is(Key::FailSafe).since(1),
    flag("Fail_Safe_required", "The slave is safe only with a master that uses fail-safe.").is(Key::FailSafeRequired).in(kTopOrModule).since(3).needs("Fail_Safe"),
    number("Diag_Update_Delay", kU8, "For how many polls the slave may go on asking for parameters that it has got.").is(Key::DiagUpdateDelay).since(3),

    shaped("Module", Shape::ModuleHead, "Starts a module: its name and identifier bytes. A line with only a number gives its reference.").is(Key::Module).opens(Scope::Module),
    end("EndModule", Scope::Module),
    shaped("SlotDefinition", Shape::Nothing, "Starts the list of which modules fit which slot.").acted().opens(Scope::Slots).since(3),
    shaped("Slot", Shape::SlotLine, "A slot's name, then the reference of its default module, then the references that fit.", kU16).is(Key::Slot).index({1, 255}).in(Scope::Slots).since(3),
    end("EndSlotDefinition", Scope::Slots),
    shaped("Data_Area_Beg", Shape::Nothing, "Starts the description of a part of the module's inputs or outputs.").is(Key::DataArea).in(Scope::Module).opens(Scope::DataArea).since(5),
    text("Area_Name", 32, "The area's name.").is(Key::AreaName).in(Scope::DataArea).since(5),
    number("Related_CFG_Identifier", {1, 255}, "The identifier that the area belongs to, counted from 1.").is(Key::AreaIdentifier).in(Scope::DataArea).since(5),
    flag("IO_Direction", "0 for inputs, 1 for outputs.").is(Key::AreaDirection).in(Scope::DataArea).since(5),
    number("Length", {1, 244}, "The area's bytes.").is(Key::AreaLength).in(Scope::DataArea).since(5),
    flag("Consistency", "1: the area is transferred as a whole. 0: each value is.").informs().in(Scope::DataArea).since(5),
    flag("Publisher_allowed", "Another slave may supply these outputs.").dormant().in(Scope::DataArea).since(5),
    flag("DP_Master_allowed", "The master may supply these outputs.").reported(Key::AreaForMaster).in(Scope::DataArea).since(5),
    number("Data_Type", kU8, "The next value's type: 2 to 4 signed and 5 to 7 unsigned of 8, 16, 32 bits; 8 float.").is(Key::AreaDataType).in(Scope::DataArea).repeats().since(5),
    end("Data_Area_End", Scope::DataArea),

    number("User_Prm_Data_Len", {0, 237}, "The length of User_Prm_Data.").is(Key::UserPrmDataLen),
    shaped("User_Prm_Data", Shape::Bytes, "The device's parameter bytes, for files that have no Ext_User_Prm_Data lines.").is(Key::UserPrmData),
    number("Max_User_Prm_Data_Len", {0, 237}, "The most parameter bytes of the device and its modules together.").is(Key::MaxUserPrmDataLen).since(1).must(5),
    number("Ext_Module_Prm_Data_Len", {0, 237}, "How many parameter bytes this module adds.").is(Key::PrmLength).in(Scope::Module).since(1),
    shaped("Ext_User_Prm_Data_Const", Shape::Bytes, "Fixed parameter bytes, from the offset in brackets.").is(Key::PrmConst).index({0, 236}).in(kTopOrModule).repeats().since(1),
    number("Ext_User_Prm_Data_Ref", kU16, "Places the ExtUserPrmData of this number at the offset in brackets.").is(Key::PrmRef).index({0, 236}).in(kTopOrModule).repeats().since(1),
    shaped("ExtUserPrmData", Shape::ParameterHead, "Starts a parameter: its number and its name.", kU16).is(Key::Parameter).opens(Scope::Parameter).since(1),
    type("Bit", Key::Bit, "One bit, 0 being the lowest; then the default and the allowed values.").index({0, 7}),
    type("BitArea", Key::BitArea, "Bits first-last of one byte; then the default and the allowed values.").index({0, 7}),
    type("Unsigned8", Key::Unsigned8, "One byte; then the default and the allowed values."),
    type("Unsigned16", Key::Unsigned16, "Two bytes, high first; then the default and the allowed values."),
    type("Unsigned32", Key::Unsigned32, "Four bytes, high first; then the default and the allowed values."),
    type("Signed8", Key::Signed8, "One byte with a sign; then the default and the allowed values."),
    type("Signed16", Key::Signed16, "Two bytes with a sign; then the default and the allowed values."),
    type("Signed32", Key::Signed32, "Four bytes with a sign; then the default and the allowed values."),
    number("Prm_Text_Ref", kU16, "The PrmText that labels this parameter's values.").is(Key::TextRef).in(Scope::Parameter).since(1),
    flag("Changeable", "0: the user sees the value but cannot change it.").is(Key::Changeable).in(Scope::Parameter).since(4),
    flag("Visible", "0: the parameter is sent but not shown.").is(Key::Visible).in(Scope::Parameter).since(4),
    end("EndExtUserPrmData", Scope::Parameter),
    number("PrmText", kU16, "Starts a numbered list of labels for a parameter's values.").is(Key::Texts).opens(Scope::Texts).since(1),
    text("Text", 32, "The label of the value in brackets.").is(Key::Text).index(kAnyValue).in(Scope::Texts).since(1),
    end("EndPrmText", Scope::Texts),

    text("Unit_Diag_Bit", 32, "What it means when this bit of the device's diagnosis block is 1.").is(Key::DiagBit).index({0, 495}),
    text("Unit_Diag_Bit_Help", 256, "Advice for that bit.").is(Key::DiagBitHelp).index({0, 495}).since(5),
    text("Unit_Diag_Not_Bit", 32, "What it means when this bit of the device's diagnosis block is 0.").is(Key::DiagNotBit).index({0, 495}).since(4),
    text("Unit_Diag_Not_Bit_Help", 256, "Advice for that bit.").is(Key::DiagNotBitHelp).index({0, 495}).since(5),
    shaped("Unit_Diag_Area", Shape::BitRange, "Starts the texts for a field of up to 16 bits in the device's diagnosis block.", {0, 495}).is(Key::DiagArea).opens(Scope::DiagArea),
    text("Value", 32, "What it means when the field has this value.").is(Key::DiagValue).index(kU16).in(Scope::DiagArea),
    text("Value_Help", 256, "Advice for that value.").is(Key::DiagValueHelp).index(kU16).in(Scope::DiagArea).since(5),
    end("Unit_Diag_Area_End", Scope::DiagArea),
    number("UnitDiagType", kU8, "Starts the texts for one DP-V1 alarm type (below 128) or status type.").is(Key::DiagType).opens(Scope::DiagType).since(4),
    text("X_Unit_Diag_Bit", 32, "What it means when this bit is 1. Bits count from the type byte, so data starts at 24.").is(Key::DiagBit).index({24, 495}).in(Scope::DiagType).since(4),
    text("X_Unit_Diag_Bit_Help", 256, "Advice for that bit.").is(Key::DiagBitHelp).index({24, 495}).in(Scope::DiagType).since(5),
    text("X_Unit_Diag_Not_Bit", 32, "What it means when this bit is 0. Bits count from the type byte.").is(Key::DiagNotBit).index({24, 495}).in(Scope::DiagType).since(4),
    text("X_Unit_Diag_Not_Bit_Help", 256, "Advice for that bit.").is(Key::DiagNotBitHelp).index({24, 495}).in(Scope::DiagType).since(5),
    shaped("X_Unit_Diag_Area", Shape::BitRange, "Starts the texts for a field of up to 16 bits in this alarm or status.", {24, 495}).is(Key::DiagArea).in(Scope::DiagType).opens(Scope::TypedDiagArea).since(4),
    text("X_Value", 32, "What it means when the field has this value.").is(Key::DiagValue).index(kU16).in(Scope::TypedDiagArea).since(4),
    text("X_Value_Help", 256, "Advice for that value.").is(Key::DiagValueHelp).index(kU16).in(Scope::TypedDiagArea).since(5),
    end("X_Unit_Diag_Area_End", Scope::TypedDiagArea),
    end("EndUnitDiagType", Scope::DiagType),
    text("Channel_Diag", 32, "The text for one of the vendor's channel errors, 16 to 31.").is(Key::ChannelDiag).index({16, 31}).in(kTopOrModule),
    text("Channel_Diag_Help", 256, "Advice for that channel error.").is(Key::ChannelDiagHelp).index({16, 31}).in(kTopOrModule).since(5),

    flag("DPV1_Slave", "The slave speaks DP-V1, and its first three parameter bytes are the DP-V1 status.").is(Key::Dpv1Slave).since(3),
    flag("C1_Read_Write_supp", "Its own master can read and write records.").is(Key::C1ReadWrite).in(kTopOrModule).since(3).needs("DPV1_Slave"),
    flag("C2_Read_Write_supp", "A class-2 master can read and write records.").is(Key::C2ReadWrite).since(3),
    number("C1_Max_Data_Len", {0, 240}, "The longest record for its own master.").is(Key::C1MaxDataLen).since(3).mustIf("C1_Read_Write_supp"),
    number("C2_Max_Data_Len", {0, 240}, "The longest record for a class-2 master.").is(Key::C2MaxDataLen).since(3).mustIf("C2_Read_Write_supp"),
    number("C1_Response_Timeout", {1, 0xFFFF}, "The longest that a record takes for its own master, in units of 10 ms.").is(Key::C1ResponseTimeout).since(3).mustIf("C1_Read_Write_supp"),
    number("C2_Response_Timeout", {1, 0xFFFF}, "The longest that a record takes for a class-2 master, in units of 10 ms.").is(Key::C2ResponseTimeout).since(3).mustIf("C2_Read_Write_supp"),
    flag("C1_Read_Write_required", "It works only with a master that reads and writes records.").is(Key::C1ReadWriteRequired).in(kTopOrModule).since(3).needs("C1_Read_Write_supp"),
    flag("C2_Read_Write_required", "It must be set up by a class-2 master.").reported(Key::C2ReadWriteRequired).in(kTopOrModule).since(3).needs("C2_Read_Write_supp"),
    number("C2_Max_Count_Channels", {0, 49}, "How many class-2 connections can be open at once.").is(Key::C2Channels).since(3).mustIf("C2_Read_Write_supp"),
    number("Max_Initiate_PDU_Length", {0, 244}, "The longest request that opens a class-2 connection.").reported(Key::MaxInitiateLength).since(3).mustIf("C2_Read_Write_supp"),
    flag("Diagnostic_Alarm_supp", "It can raise an alarm for a fault in a slot.").is(Key::DiagnosticAlarm).in(kTopOrModule).since(3).needs("C1_Read_Write_supp"),
    flag("Process_Alarm_supp", "It can raise an alarm for an event in the process.").is(Key::ProcessAlarm).in(kTopOrModule).since(3).needs("C1_Read_Write_supp"),
    flag("Pull_Plug_Alarm_supp", "It can raise an alarm when a module is pulled or plugged.").is(Key::PullPlugAlarm).in(kTopOrModule).since(3).needs("C1_Read_Write_supp"),
    flag("Status_Alarm_supp", "It can raise an alarm when a module changes state.").is(Key::StatusAlarm).in(kTopOrModule).since(3).needs("C1_Read_Write_supp"),
    flag("Update_Alarm_supp", "It can raise an alarm when somebody else changes a parameter.").is(Key::UpdateAlarm).in(kTopOrModule).since(3).needs("C1_Read_Write_supp"),
    flag("Manufacturer_Specific_Alarm_supp", "It can raise alarms that the vendor defines.").is(Key::VendorAlarm).in(kTopOrModule).since(3).needs("C1_Read_Write_supp"),
    flag("Diagnostic_Alarm_required", "It works only with diagnosis alarms on.").is(Key::DiagnosticAlarmRequired).in(kTopOrModule).since(3).needs("Diagnostic_Alarm_supp"),
    flag("Process_Alarm_required", "It works only with process alarms on.").is(Key::ProcessAlarmRequired).in(kTopOrModule).since(3).needs("Process_Alarm_supp"),
    flag("Pull_Plug_Alarm_required", "It works only with pull and plug alarms on.").is(Key::PullPlugAlarmRequired).in(kTopOrModule).since(3).needs("Pull_Plug_Alarm_supp"),
    flag("Status_Alarm_required", "It works only with status alarms on.").is(Key::StatusAlarmRequired).in(kTopOrModule).since(3).needs("Status_Alarm_supp"),
    flag("Update_Alarm_required", "It works only with update alarms on.").is(Key::UpdateAlarmRequired).in(kTopOrModule).since(3).needs("Update_Alarm_supp"),
    flag("Manufacturer_Specific_Alarm_required", "It works only with the vendor's alarms on.").is(Key::VendorAlarmRequired).in(kTopOrModule).since(3).needs("Manufacturer_Specific_Alarm_supp"),
    flag("Extra_Alarm_SAP_supp", "Alarms can be acknowledged on SAP 50, past a running record.").is(Key::ExtraAlarmSap).since(3),
    number("Alarm_Sequence_Mode_Count", {0, 32}, "How many alarms can be open at once; 0 for one of each type.").is(Key::AlarmSequenceCount).since(3),
    flag("Alarm_Type_Mode_supp", "One alarm of each type can be open at once.").is(Key::AlarmTypeMode).since(3),
    flag("DPV1_Data_Types", "The vendor bytes of its special identifiers name data types.").is(Key::Dpv1DataTypes).since(3).needs("DPV1_Slave"),
    flag("WD_Base_1ms_supp", "The watchdog can count in 1 ms instead of 10 ms.").is(Key::WatchdogBase1Ms).since(3),
    flag("Check_Cfg_Mode", "The slave can be told to check its configuration leniently.").is(Key::CheckCfgMode).since(3).needs("DPV1_Slave"),

    flag("Publisher_supp", "Other slaves can hear its inputs.").is(Key::Publisher).since(3),
    flag("Subscriber_supp", "It can hear other slaves' inputs.").dormant().since(4).needs("DPV1_Slave"),
    number("DXB_Max_Link_Count", {0, 125}, "How many other slaves it can listen to.").dormant().since(4).mustIf("Subscriber_supp"),
    number("DXB_Max_Data_Length", {0, 244}, "The most bytes that it takes from one of them.").dormant().since(4).mustIf("Subscriber_supp"),
    number("DXB_Subscribertable_Block_Location", {0, 3}, "Where its table of links goes: 0 first parameter telegram, 1 either, 2 second, 3 nowhere.").dormant().since(5),
    flag("Isochron_Mode_supp", "It can work in step with the bus cycle.").dormant().since(4),
    flag("Isochron_Mode_required", "It works only in step with the bus cycle.").reported(Key::IsochronRequired).in(kTopOrModule).since(4).needs("Isochron_Mode_supp"),
    number("TBASE_DP", {375, 12000}, "The unit of TDP_MIN and TDP_MAX, in 1/12 µs.").dormant().since(4).mustIf("Isochron_Mode_supp"),
    number("TDP_MIN", {1, 0xFFFF}, "The shortest isochronous cycle.").dormant().since(4).mustIf("Isochron_Mode_supp"),
    number("TDP_MAX", {1, 0xFFFF}, "The longest isochronous cycle.").dormant().since(4).mustIf("Isochron_Mode_supp"),
    number("T_PLL_W_MAX", {12, 0xFFFF}, "The jitter that it bears, in 1/12 µs.").dormant().since(4).mustIf("Isochron_Mode_supp"),
    number("TBASE_IO", {375, 12000}, "The unit of TI_MIN and TO_MIN, in 1/12 µs.").dormant().since(4).mustIf("Isochron_Mode_supp"),
    number("TI_MIN", kU16, "The time that it needs to gather inputs before a cycle.").dormant().since(4).mustIf("Isochron_Mode_supp"),
    number("TO_MIN", kU16, "The time that it needs to apply outputs after a cycle.").dormant().since(4).mustIf("Isochron_Mode_supp"),

    number("F_Ext_Module_Prm_Data_Len", {1, 237}, "How many PROFIsafe parameter bytes this module adds.").is(Key::SafetyLength).in(Scope::Module).since(4),
    shaped("F_Ext_User_Prm_Data_Const", Shape::Bytes, "Fixed PROFIsafe parameter bytes, from the offset in brackets.").is(Key::SafetyConst).index({0, 236}).in(Scope::Module).repeats().since(4),
    number("F_Ext_User_Prm_Data_Ref", kU16, "Places a PROFIsafe parameter at the offset in brackets.").is(Key::SafetyRef).index({0, 236}).in(Scope::Module).repeats().since(4),
    number("F_ParamDescCRC", kU16, "A certified checksum over the description of the PROFIsafe parameters.").is(Key::SafetyDescriptionCrc).in(Scope::Module).since(4),
    number("F_IO_StructureDescVersion", {1, 2}, "1 if the checksum of the safe I/O has 16 bits, 2 if it has 32.").is(Key::SafetyIoVersion).in(Scope::Module).since(5),
    number("F_IO_StructureDescCRC", kU32, "A certified checksum over the layout of the safe I/O.").is(Key::SafetyIoCrc).in(Scope::Module).since(5),
    number("Max_iParameter_Size", kU32, "The bytes that a PROFIsafe device's own parameters take.").dormant().since(5),

    flag("Prm_Block_Structure_supp", "Its parameters come in typed blocks, and the master must say so.").is(Key::PrmBlockStructure).since(4).needs("DPV1_Slave"),
    flag("Prm_Block_Structure_req", "It works only with a master that knows parameter blocks.").is(Key::PrmBlockStructureRequired).since(4).needs("Prm_Block_Structure_supp"),
    flag("X_Prm_SAP_supp", "It takes a second parameter telegram.").is(Key::ExtPrmSap).since(4).needs("DPV1_Slave"),
    number("X_Max_User_Prm_Data_Len", {5, 244}, "The most bytes in the second parameter telegram.").is(Key::MaxExtPrmLen).since(4).mustIf("X_Prm_SAP_supp"),
    flag("X_Prm_Block_Structure_supp", "The second parameter telegram comes in typed blocks.").is(Key::ExtPrmBlockStructure).since(4).mustIf("X_Prm_SAP_supp"),
    number("X_Ext_Module_Prm_Data_Len", {1, 244}, "How many bytes this module adds to the second parameter telegram.").is(Key::ExtendedLength).in(Scope::Module).since(4),
    shaped("X_Ext_User_Prm_Data_Const", Shape::Bytes, "Fixed bytes of the second parameter telegram.").is(Key::ExtendedConst).index({0, 243}).in(kTopOrModule).repeats().since(4),
    number("X_Ext_User_Prm_Data_Ref", kU16, "Places a parameter in the second parameter telegram.").is(Key::ExtendedRef).index({0, 243}).in(kTopOrModule).repeats().since(4),
    flag("Jokerblock_supp", "Its last parameter block may run to the end of the telegram.").is(Key::Jokerblock).since(5),
    number("Jokerblock_Type", {32, 129}, "Starts the description of such a block: 129 for user parameters, below for the vendor's.").is(Key::JokerType).opens(Scope::Jokerblock).since(5),
    number("Jokerblock_Slot", kU8, "The slot that the block is for.").is(Key::JokerSlot).in(Scope::Jokerblock).since(5),
    number("Jokerblock_Location", {0, 2}, "Where the block goes: 0 first parameter telegram, 1 either, 2 second.").is(Key::JokerLocation).in(Scope::Jokerblock).since(5),
    end("End_Jokerblock_Type", Scope::Jokerblock),
    flag("PrmCmd_supp", "It takes the commands of a redundant master.").dormant().since(5),
    flag("PrmCmd_req", "It works only with a master that sends those commands.").reported(Key::PrmCmdRequired).since(5).needs("PrmCmd_supp"),
    number("Slave_Max_Switch_Over_Time", kU16, "The longest change-over to its backup, in units of 10 ms.").dormant().since(5),
    number("Slave_Redundancy_supp", {0, 9}, "0 none, 1 works with a flying master, 8 is redundant, 9 either.").dormant().since(5).needs("PrmCmd_supp"),
    flag("Ident_Maintenance_supp", "Its name plate (I&M) can be read over the bus.").informs().in(kTopOrModule).since(5),
    flag("Time_Sync_supp", "Its clock can be set over the bus.").dormant().since(5),
    number("Subsys_Dir_Index", kU8, "The record in slot 0 that lists the objects of the subsystem in brackets.").dormant().index(kU8).since(4),
    number("Subsys_Module_Dir_Index", kU8, "The record in this module that lists the objects of the subsystem in brackets.").dormant().index(kU8).in(Scope::Module).since(4),
};

constexpr std::array kVendor{
    text("OrderNumber", 256, "The number to order the device by.").is(Key::OrderNumber),
    flag("Preset", "This module is plugged from the start.").is(Key::Preset).in(Scope::Module),
    flag("FixPresetModules", "The preset modules can be neither moved nor removed.").is(Key::FixPresetModules),
    text("Unit_Diag_!Bit", 32, "An old spelling of Unit_Diag_Not_Bit.").is(Key::DiagNotBit).index({0, 495}),
    number("Min_Slave_Interval", kU16, "A misspelling of Min_Slave_Intervall.").is(Key::MinSlaveInterval).means("Min_Slave_Intervall"),
    number("Max_Initiate_PDU_Len", {0, 244}, "A misspelling of Max_Initiate_PDU_Length.").reported(Key::MaxInitiateLength).means("Max_Initiate_PDU_Length"),
    shaped("Version_Firmware_Download", Shape::Nothing, "Siemens: starts a firmware version that can be loaded over the bus.").dormant().opens(Scope::Firmware),
    vendor("Version_Name", "Siemens: the name of that firmware.").in(Scope::Firmware),
    end("End_Version_Firmware_Download", Scope::Firmware),
    vendor("Firmware_Download_supp", "Siemens: firmware can be loaded over the bus."),
    vendor("Family_Name", "Siemens: the product family."),
    vendor("Periphery", "Siemens: the I/O system that the device belongs to."),
    vendor("DS248_FCT", "Siemens: the functions that record 248 offers."),
    vendor("SI_ControlProgId", "Siemens: the plug-in that sets the device up."),
    vendor("ETERDelay", "A setting of Siemens' configuration tools."),
    vendor("MaxResponseDelay", "A setting of Siemens' configuration tools."),
    vendor("OffsetFirstMPDBlock", "A setting of Siemens' configuration tools."),
    vendor("EvenSlotNumberRequired", "Siemens: modules take slots in pairs."),
    vendor("OnlyNormalModules", "Siemens: only general identifiers may be used."),
    vendor("OnlySpecialModules", "Siemens: only special identifiers may be used."),
    vendor("IsMaster", "Marks the description of a master."),
    vendor("Physical_Layer", "The medium; Physical_Interface is the standard's keyword."),
    vendor("GSD_Version", "The version of this file."),
    vendor("Module_Reference", "Has no effect: a module's reference is a line with only the number.").in(kTopOrModule),
    vendor("DP_Encoder_class", "The class in the encoder profile."),
    vendor("DP_Encoder_profile_version", "The version of the encoder profile."),
    vendor("DP_Encoder_manufacturer_specific_functions", "The encoder does more than its profile asks."),
};
// clang-format on

struct RateName {
    std::string_view name;
    std::optional<BaudRate> rate;
    int since;
};

constexpr std::array<RateName, 11> kRateNames{{{"9.6", BaudRate::K9_6, 0},
                                               {"19.2", BaudRate::K19_2, 0},
                                               {"31.25", std::nullopt, 2},
                                               {"45.45", BaudRate::K45_45, 2},
                                               {"93.75", BaudRate::K93_75, 0},
                                               {"187.5", BaudRate::K187_5, 0},
                                               {"500", BaudRate::K500, 0},
                                               {"1.5M", BaudRate::M1_5, 0},
                                               {"3M", BaudRate::M3, 1},
                                               {"6M", BaudRate::M6, 1},
                                               {"12M", BaudRate::M12, 1}}};

void add(std::vector<Keyword>& table, std::span<const Row> rows, Audience audience) {
    for (const Row& row : rows) {
        const Keyword keyword{.name = row.name,
                              .key = row.key,
                              .use = row.use,
                              .shape = row.shape,
                              .range = row.range,
                              .index = row.brackets,
                              .scopes = row.scopes,
                              .opens = row.opened,
                              .closes = row.closes,
                              .repeatable = row.repeatable,
                              .since = row.revision,
                              .audience = audience,
                              .obligation = row.obligation,
                              .needs = row.needed,
                              .correctName = row.correctName,
                              .help = row.help};
        const auto placeholder = keyword.name.find('%');
        if (placeholder == std::string::npos) {
            table.push_back(keyword);
            continue;
        }
        for (const auto& [name, rate, since] : kRateNames) {
            Keyword& member = table.emplace_back(keyword);
            member.name.replace(placeholder, 1, name);
            member.since = std::max(member.since, since);
            member.rateName = name;
            member.rate = rate;
        }
    }
}

} // namespace

std::span<const Keyword> keywords() {
    static const auto table = [] {
        std::vector<Keyword> all;
        add(all, kGeneral, Audience::All);
        add(all, kMaster, Audience::Master);
        add(all, kSlave, Audience::Slave);
        add(all, kVendor, Audience::Vendor);
        return all;
    }();
    return table;
}

} // namespace bw::gsd
