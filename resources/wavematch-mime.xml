<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-wavematch">
    <comment>Wavematch project</comment>
    <sub-class-of type="application/json"/>
    <icon name="wavematch"/>
    <glob pattern="*.wavematch"/>
  </mime-type>
  <mime-type type="application/x-wavematch-instrument">
    <comment>Wavematch instrument</comment>
    <sub-class-of type="application/gzip"/>
    <icon name="wavematch"/>
    <glob pattern="*.wavematch-instrument"/>
  </mime-type>
</mime-info>
