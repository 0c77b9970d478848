# The Jupyter kernel is a program of its own, so that polysetl needs none of Jupyter's libraries.
find_package(xeus REQUIRED)
set(xeus_libraries xeus)
if(xeus_VERSION VERSION_GREATER_EQUAL 3)
  # The part of xeus that talks to Jupyter became a library of its own.
  find_package(xeus-zmq REQUIRED)
  list(APPEND xeus_libraries xeus-zmq)
endif()

# Programs run in the libraries below, so optimising this part would only slow the build.
add_compile_options(-O0)
polysetl_layer(kernel USES polysetl::compare polysetl::prompt polysetl::sandbox EXCEPT main.cpp)
add_executable(polysetl-kernel main.cpp)
target_link_libraries(polysetl-kernel PRIVATE polysetl::kernel ${xeus_libraries})

# A kernel spec names the program relative to itself, so an installed tree can be moved. The spec is
# put in place only with the program, so that neither is installed unless the kernel has been built.
set(spec_folder ${CMAKE_INSTALL_DATADIR}/jupyter/kernels/polysetl)
file(RELATIVE_PATH programs ${CMAKE_INSTALL_FULL_DATADIR}/jupyter/kernels/polysetl
     ${CMAKE_INSTALL_FULL_BINDIR})
configure_file(kernel.json.in kernel.json @ONLY)
set(built_spec ${PROJECT_BINARY_DIR}/${spec_folder}/kernel.json)
add_custom_command(
  TARGET polysetl-kernel POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_BINARY_DIR}/kernel.json ${built_spec})
install(TARGETS polysetl-kernel COMPONENT kernel OPTIONAL)
install(FILES ${built_spec} DESTINATION ${spec_folder} COMPONENT kernel OPTIONAL)
