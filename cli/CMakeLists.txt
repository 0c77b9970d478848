find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

get_property(layers GLOBAL PROPERTY POLYSETL_LAYERS)
polysetl_layer(
  cli
  USES ${layers} CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::libedit
  EXCEPT main.cpp)
target_compile_definitions(polysetl_cli PRIVATE POLYSETL_VERSION="${PROJECT_VERSION}")

add_executable(polysetl main.cpp)
target_link_libraries(polysetl PRIVATE polysetl::cli)
