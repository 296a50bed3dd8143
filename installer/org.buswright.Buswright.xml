<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-buswright-project">
    <comment>Buswright project</comment>
    <comment xml:lang="de">Buswright-Projekt</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="org.buswright.Buswright"/>
    <glob pattern="*.bwp"/>
    <magic priority="60">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="BWRP"/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="text/x-profibus-gsd">
    <comment>PROFIBUS device description</comment>
    <comment xml:lang="de">PROFIBUS-Gerätebeschreibung</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.gsd"/>
    <glob pattern="*.gse"/>
    <glob pattern="*.gsg"/>
    <glob pattern="*.ddb"/>
    <magic priority="50">
      <match type="string" offset="0:4096" value="#Profibus_DP"/>
    </magic>
  </mime-type>
</mime-info>
