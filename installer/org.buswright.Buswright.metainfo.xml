<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.buswright.Buswright</id>
  <name>Buswright</name>
  <summary>Configure and diagnose PROFIBUS</summary>
  <summary xml:lang="de">PROFIBUS projektieren und diagnostizieren</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>
      Buswright edits bus parameters, DP slaves and FMS connections, validates GSD files, runs a bus as master, and
      listens to a running plant to say what is wrong with it. It needs only a plain RS-485 adapter.
    </p>
    <p>No real adapter or device has been tried yet.</p>
  </description>
  <launchable type="desktop-id">org.buswright.Buswright.desktop</launchable>
  <provides>
    <binary>buswright</binary>
    <binary>buswright-cli</binary>
    <mediatype>application/x-buswright-project</mediatype>
    <mediatype>text/x-profibus-gsd</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.2.0" date="2026-12-25"/>
    <release version="0.1.0" date="2026-12-23"/>
  </releases>
</component>
