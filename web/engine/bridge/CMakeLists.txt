# The bridge is plain C++. A native build has it too, for the linters and for editors.
polysetl_layer(bridge USES polysetl::compare polysetl::judge polysetl::lsp polysetl::prompt
                           polysetl::translate EXCEPT serve.cpp)
if(NOT EMSCRIPTEN)
  return()
endif()

# The download should be small, so only the machine is compiled for speed above all.
get_property(layers GLOBAL PROPERTY POLYSETL_LAYERS)
foreach(layer ${layers})
  get_target_property(folder ${layer} SOURCE_DIR)
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
  if(folder MATCHES "^(cli|services|web)")
    target_compile_options(${layer} PRIVATE $<$<CONFIG:Release>:-Oz>)
  endif()
endforeach()
target_compile_options(polysetl_core_vm PRIVATE $<$<CONFIG:Release>:-O2>)

if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # A launcher is usually a cache, which could not share what is built on a precompiled header.
  target_precompile_headers(polysetl_platform PRIVATE ../../toolchain/common_headers.hpp)
  list(REMOVE_ITEM layers polysetl_platform)
  foreach(layer ${layers})
    target_precompile_headers(${layer} REUSE_FROM polysetl_platform)
  endforeach()
endif()

# Two modules are linked from the same libraries: the page's engine, and the command line for Node.
add_executable(polysetl_engine serve.cpp)
target_link_libraries(polysetl_engine PRIVATE polysetl::bridge)

# polysetl_link_module(TARGET FOLDER [OPTION...]) makes FOLDER/polysetl.wasm and its script.
function(polysetl_link_module target folder)
  set_target_properties(
    ${target} PROPERTIES OUTPUT_NAME polysetl SUFFIX .mjs RUNTIME_OUTPUT_DIRECTORY
                                                          ${PROJECT_BINARY_DIR}/${folder})
  # Binaryen's optimiser would take minutes, and the engines optimise the code again anyway.
  target_link_options(${target} PRIVATE -O1 -sINITIAL_HEAP=16MB -sALLOW_MEMORY_GROWTH
                                        -sINVOKE_RUN=0 ${ARGN})
  # Nothing here draws or plays sound, and Binaryen 121 does all that this Emscripten asks of it.
  target_link_options(${target} PRIVATE -sAUTO_NATIVE_LIBRARIES=0 -Wno-version-check)
endfunction()

polysetl_link_module(
  polysetl_engine engine --no-entry -sEXPORTED_FUNCTIONS=_polysetl_serve -sENVIRONMENT=worker
  -sEXPORTED_RUNTIME_METHODS=FS -sFORCE_FILESYSTEM -sSTACK_SIZE=32MB -sMAXIMUM_MEMORY=2GB)
polysetl_link_module(
  polysetl node -sENVIRONMENT=node -sEXPORTED_RUNTIME_METHODS=FS,ENV,callMain -sNODERAWFS
  -sEXIT_RUNTIME -sSTACK_SIZE=384MB -sMAXIMUM_MEMORY=4GB)
