# The programs' icon and description, and the installer and the zip.
find_program(ICOTOOL icotool REQUIRED)
find_program(RSVG_CONVERT rsvg-convert REQUIRED)
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

set(drawing ${PROJECT_SOURCE_DIR}/resources/wavematch.svg)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${drawing})
set(icon ${CMAKE_CURRENT_BINARY_DIR}/wavematch.ico)
if(${drawing} IS_NEWER_THAN ${icon})
  foreach(size IN ITEMS 16 20 24 32 40 48 64 256)
    execute_process(COMMAND ${RSVG_CONVERT} -w ${size} -h ${size} -o ${icon}-${size}.png ${drawing} COMMAND_ERROR_IS_FATAL ANY)
    list(APPEND pictures ${icon}-${size}.png)
  endforeach()
  list(TRANSFORM pictures PREPEND --raw= AT -1)
  execute_process(COMMAND ${ICOTOOL} --create -o ${icon} ${pictures} COMMAND_ERROR_IS_FATAL ANY)
endif()

# describe_program(TARGET DESCRIPTION)
function(describe_program target description)
  configure_file(program.rc.in ${target}.rc)
  add_library(${target}-resources OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${target}.rc)
  set_target_properties(${target}-resources PROPERTIES COMPILE_OPTIONS "" EXPORT_COMPILE_COMMANDS OFF)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/${target}.rc PROPERTIES
    OBJECT_DEPENDS "${icon};${CMAKE_CURRENT_SOURCE_DIR}/program.manifest")
  target_link_libraries(${target} PRIVATE ${target}-resources)
endfunction()

describe_program(wavematch-cli "Wavematch commands")
if(WAVEMATCH_EDITOR)
  describe_program(wavematch Wavematch)
  set_target_properties(wavematch PROPERTIES WIN32_EXECUTABLE ON)
endif()

if(WAVEMATCH_EDITOR AND WAVEMATCH_PLUGIN)
  add_custom_target(packages
    COMMAND ${SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/package.py ${PROJECT_BINARY_DIR} ${PROJECT_VERSION}
    DEPENDS wavematch wavematch-cli wavematch-clap wavematch-vst3 USES_TERMINAL)
endif()
