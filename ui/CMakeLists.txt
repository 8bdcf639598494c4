find_package(Qt6 REQUIRED COMPONENTS DBus)
find_package(QCustomPlotQt6 REQUIRED)

wavematch_sources(ui_sources .)
file(GLOB_RECURSE ui_headers CONFIGURE_DEPENDS *.h)
add_library(wavematch_ui STATIC ${ui_sources} ${ui_headers})
set_target_properties(wavematch_ui PROPERTIES AUTOMOC ON)
target_compile_definitions(wavematch_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)
target_link_libraries(wavematch_ui PUBLIC Wavematch::device Qt6::Widgets
  PRIVATE Qt6::DBus Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
target_precompile_headers(wavematch_ui PRIVATE <QtWidgets> <complex> <filesystem> <set> <span>)
wavematch_optimise_lightly(wavematch_ui)
wavematch_unify(wavematch_ui plot.cpp)

# The Help page is the manual's own.
qt_add_resources(wavematch_ui resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/docs FILES ${PROJECT_SOURCE_DIR}/docs/gestures.md)
qt_add_resources(wavematch_ui icon PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${PROJECT_SOURCE_DIR}/resources/wavematch.png)
