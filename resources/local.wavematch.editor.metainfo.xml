<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.wavematch.editor</id>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <name>Wavematch</name>
  <summary>Match a recorded note with one repeated cycle</summary>
  <developer_name>Wavematch developers</developer_name>
  <description>
    <p>
      Wavematch shows a recorded note beside a synthetic wave made from one repeated cycle. Drag amplitude and
      frequency points until the two match, or let it place them, and hear each edit live.
    </p>
    <p>
      Try other attacks and decays, add overtones and noise, play the note from a keyboard, and export it as a
      sound, a wavetable or a sampler instrument. It is for sound designers, students of acoustics and timbre
      researchers.
    </p>
    <p>
      Its plug-in, as CLAP, VST3 and LV2, turns a recording into a playable sound without leaving the DAW.
    </p>
  </description>
  <launchable type="desktop-id">wavematch.desktop</launchable>
  <provides>
    <binary>wavematch</binary>
    <binary>wavematch-cli</binary>
    <mediatype>application/x-wavematch</mediatype>
  </provides>
  <releases>
    <release version="0.2.0" date="2026-12-25"/>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
  <content_rating type="oars-1.1"/>
</component>
