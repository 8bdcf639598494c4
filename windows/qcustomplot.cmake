# QCustomPlot's own build makes only a DLL, so its one source file is compiled here.
set(folder ${WAVEMATCH_WINDOWS_PREFIX}/src/qcustomplot)
add_library(qcustomplot STATIC ${folder}/qcustomplot.cpp ${folder}/qcustomplot.h)
add_library(QCustomPlotQt6::QCustomPlotQt6 ALIAS qcustomplot)
set_target_properties(qcustomplot PROPERTIES AUTOMOC ON CXX_STANDARD 17 COMPILE_OPTIONS "-w;-O2;-Wa,-mbig-obj")
target_include_directories(qcustomplot SYSTEM PUBLIC ${folder})
target_link_libraries(qcustomplot PUBLIC Qt6::Widgets Qt6::PrintSupport)
