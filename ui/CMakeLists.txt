if(WIN32)
  include(${PROJECT_SOURCE_DIR}/windows/qcustomplot.cmake)
else()
  find_package(Qt6 REQUIRED COMPONENTS DBus)
  pkg_check_modules(keymaps REQUIRED IMPORTED_TARGET xkbcommon xkbcommon-x11 wayland-client)
  set(desktop_libraries Qt6::DBus PkgConfig::keymaps)
  find_package(QCustomPlotQt6 QUIET)
endif()
if(NOT TARGET QCustomPlotQt6::QCustomPlotQt6)
  # Fedora and Arch have the library, but no CMake package for it.
  find_library(QCUSTOMPLOT_LIBRARY NAMES qcustomplot-qt6 QCustomPlotQt6 REQUIRED)
  find_path(QCUSTOMPLOT_INCLUDE_DIR qcustomplot.h PATH_SUFFIXES qcustomplot-qt6 REQUIRED)
  add_library(QCustomPlotQt6::QCustomPlotQt6 UNKNOWN IMPORTED)
  set_target_properties(QCustomPlotQt6::QCustomPlotQt6 PROPERTIES IMPORTED_LOCATION ${QCUSTOMPLOT_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${QCUSTOMPLOT_INCLUDE_DIR})
endif()

# Apart, so that the thread sanitizer can run them without the window.
file(GLOB task_files document/job.* controllers/task_queue.*)
add_library(wavematch_tasks STATIC ${task_files})
set_target_properties(wavematch_tasks PROPERTIES AUTOMOC ON)
target_link_libraries(wavematch_tasks PUBLIC Wavematch::core Qt6::Core Threads::Threads)
wavematch_optimise_lightly(wavematch_tasks)
wavematch_unify(wavematch_tasks)

wavematch_sources(ui_sources desktop widgets document controllers lanes panels dialogs tools window)
file(GLOB_RECURSE ui_headers CONFIGURE_DEPENDS *.h)
list(REMOVE_ITEM ui_sources ${task_files})
list(REMOVE_ITEM ui_headers ${task_files})
add_library(wavematch_ui STATIC ${ui_sources} ${ui_headers})
set_target_properties(wavematch_ui PROPERTIES AUTOMOC ON)
target_compile_definitions(wavematch_ui PRIVATE $<$<NOT:$<PLATFORM_ID:Windows>>:QCUSTOMPLOT_USE_LIBRARY>)
target_link_libraries(wavematch_ui PUBLIC wavematch_tasks Wavematch::device Qt6::Widgets
  PRIVATE Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6 ${desktop_libraries})
target_precompile_headers(wavematch_ui PRIVATE <QtWidgets> <complex> <filesystem> <set> <span>)
wavematch_optimise_lightly(wavematch_ui)
wavematch_unify(wavematch_ui plot.cpp)

# The Help page is the manual's own.
qt_add_resources(wavematch_ui resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/docs FILES ${PROJECT_SOURCE_DIR}/docs/gestures.md)
qt_add_resources(wavematch_ui icon PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${PROJECT_SOURCE_DIR}/resources/wavematch.png)
