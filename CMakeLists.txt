cmake_minimum_required(VERSION 3.25)
project(
  Polysetl
  VERSION 0.1.0
  DESCRIPTION "One interpreter for the SETL family"
  LANGUAGES C CXX)

option(POLYSETL_TESTS "Build the tests" OFF)
option(POLYSETL_WERROR "Treat warnings as errors" OFF)
option(POLYSETL_QUICK_START "Link most libraries into the program, where they have archives" ON)
option(POLYSETL_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(POLYSETL_FUZZ "Build the libFuzzer targets; needs Clang and POLYSETL_SANITIZE" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra $<$<BOOL:${POLYSETL_WERROR}>:-Werror>)
if(POLYSETL_SANITIZE)
  # Assertions and the bytecode verifier are on in these builds.
  add_compile_options(-UNDEBUG -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(POLYSETL_SANITIZE _GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(POLYSETL_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)
include(cmake/quick_start.cmake)

add_subdirectory(core)
add_subdirectory(compat)
add_subdirectory(balm)
file(GLOB dialect_lists CONFIGURE_DEPENDS dialects/*/CMakeLists.txt)
foreach(list ${dialect_lists})
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
add_subdirectory(cli)
add_subdirectory(packaging)
include(cmake/interface.cmake)
if(POLYSETL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
