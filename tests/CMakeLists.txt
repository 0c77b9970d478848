find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_library(rapidcheck_library rapidcheck REQUIRED)

# The tests that run inside one process.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     unit/*.cpp property/*.cpp)
file(GLOB_RECURSE support CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} support/*.cpp)
add_library(polysetl_test_support STATIC ${support} fuzz/targets.cpp)
polysetl_compile_by_folder(polysetl_test_support)
# The property tests spend their time in the evaluator, so it is worth optimising.
target_compile_options(polysetl_test_support PRIVATE -O1)
target_include_directories(polysetl_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(polysetl_test_support PUBLIC polysetl::cli)
if(POLYSETL_HAS_NATIVE)
  target_compile_definitions(polysetl_test_support PRIVATE POLYSETL_HAS_NATIVE)
  target_link_libraries(polysetl_test_support PRIVATE asmjit::asmjit)
endif()
if(POLYSETL_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # With the sanitizers on, GCC 12 mistakes an empty std::optional for an uninitialised one.
  target_compile_options(polysetl_test_support PRIVATE -Wno-maybe-uninitialized)
endif()
if(POLYSETL_FUZZ)
  add_executable(polysetl_fuzz fuzz/fuzzer.cpp)
  target_link_libraries(polysetl_fuzz PRIVATE polysetl_test_support)
  target_link_options(polysetl_fuzz PRIVATE -fsanitize=fuzzer)
  return()
endif()
add_executable(polysetl_oracle oracle/main.cpp)
target_link_libraries(polysetl_oracle PRIVATE polysetl_test_support)
add_executable(polysetl_tests ${sources})
target_link_libraries(polysetl_tests PRIVATE polysetl_test_support GTest::gtest_main
                                             ${rapidcheck_library})
target_compile_definitions(polysetl_tests PRIVATE POLYSETL_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(polysetl_tests PRIVATE -O0)
polysetl_compile_by_folder(polysetl_tests)
add_test(NAME unit COMMAND polysetl_tests --gtest_filter=-*Property.*)
add_test(NAME property COMMAND polysetl_tests --gtest_filter=*Property.*)
set_tests_properties(property PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1973 max_success=300"
                                         TIMEOUT 1200)

# Programs that say in comments what they should do, a folder to a test.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} language/*/*)
foreach(folder ${folders} ../corpus)
  string(REPLACE "../" "" name ${folder})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B run_programs.py $<TARGET_FILE:polysetl> ${folder}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()

# The programs as a user runs them, a file to a test.
add_library(test_callout MODULE cli/callout.c)
target_include_directories(test_callout PRIVATE ${PROJECT_SOURCE_DIR}/compat/include)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cli cli/test_*.py)
if(POLYSETL_SANITIZE)
  # These take minutes under the sanitizers, and run no code that the other tests do not.
  list(REMOVE_ITEM scripts test_course.py test_installing.py)
endif()
if(NOT POLYSETL_KERNEL)
  list(REMOVE_ITEM scripts test_notebook.py)
endif()
option(POLYSETL_VSIX_TESTS "Test the VS Code extension, which './dev vsix' packs" OFF)
if(NOT POLYSETL_VSIX_TESTS)
  list(REMOVE_ITEM scripts test_vscode.py)
endif()
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  add_test(NAME cli/${name} COMMAND Python3::Interpreter -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli/${name} PROPERTIES ENVIRONMENT POLYSETL_BUILD=${PROJECT_BINARY_DIR})
endforeach()
