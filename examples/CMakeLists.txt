add_executable(make-example-notes make_notes.cpp)
target_link_libraries(make-example-notes PRIVATE Wavematch::core)
set_target_properties(make-example-notes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# The editor looks for its examples in ../share, beside its own folder.
file(GLOB example_files CONFIGURE_DEPENDS *.wav *.wavematch)
foreach(file IN LISTS example_files)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${PROJECT_BINARY_DIR}/share/wavematch/examples/${name} COPYONLY)
endforeach()
install(FILES ${example_files} README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/wavematch/examples)

add_subdirectory(library)
set_target_properties(match-note PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
install(DIRECTORY library DESTINATION ${CMAKE_INSTALL_DATADIR}/wavematch/examples)
