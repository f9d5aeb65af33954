# Results as JSON, tables and pictures, for the command and for Python. It is only headers.
add_library(layerbound_report INTERFACE)
target_include_directories(layerbound_report INTERFACE .)
target_compile_definitions(layerbound_report INTERFACE LAYERBOUND_VERSION="${PROJECT_VERSION}")
