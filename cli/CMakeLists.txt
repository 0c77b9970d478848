find_package(CLI11 REQUIRED)

polysetl_layer(
  cli
  USES polysetl::compare polysetl::grade polysetl::lsp polysetl::prompt polysetl::sandbox
       polysetl::translate CLI11::CLI11 polysetl::line_editor
  EXCEPT main.cpp)
target_compile_definitions(polysetl_cli PRIVATE POLYSETL_VERSION="${PROJECT_VERSION}")

add_executable(polysetl main.cpp)
target_link_libraries(polysetl PRIVATE polysetl::cli)
if(POLYSETL_QUICK_START AND NOT POLYSETL_SANITIZE)
  polysetl_start_quickly(polysetl)
endif()

# The original system's commands are the same program under other names.
set(original_commands stll stlc stlx)
foreach(name ${original_commands})
  file(MAKE_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  file(CREATE_LINK polysetl ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name} SYMBOLIC)
  install(FILES ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name} DESTINATION ${CMAKE_INSTALL_BINDIR})
endforeach()
install(TARGETS polysetl)
