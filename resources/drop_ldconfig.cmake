# CPack takes lib/clap/Wavematch.clap for a library, and has no option against the scripts that then call ldconfig.
set(control ${CPACK_TOPLEVEL_DIRECTORY}/control-files)
foreach(package IN LISTS CPACK_PACKAGE_FILES)
  execute_process(COMMAND dpkg-deb --control ${package} ${control} COMMAND_ERROR_IS_FATAL ANY)
  file(REMOVE ${control}/postinst ${control}/postrm)
  set(archive ${CPACK_TOPLEVEL_DIRECTORY}/control.tar.gz)
  execute_process(COMMAND tar -czf ${archive} --owner=root:0 --group=root:0 --sort=name -C ${control} .
    COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ar rD ${package} ${archive} COMMAND_ERROR_IS_FATAL ANY)
endforeach()
