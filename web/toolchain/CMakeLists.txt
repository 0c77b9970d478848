# Compiles to WebAssembly the libraries that install.sh has fetched into SOURCES.
cmake_minimum_required(VERSION 3.25)
project(PolysetlLibraries LANGUAGES C CXX)

include(flags.cmake)
add_compile_options(-O2 -DNDEBUG -w)
set(CMAKE_CXX_STANDARD 20)

include(gmp.cmake)

# Debian leaves out RE2's tables of characters. Their generators must be told where the data is.
set(re2 ${SOURCES}/re2)
file(READ ${re2}/re2/unicode.py reader)
string(REPLACE /usr/share/unicode ${SOURCES}/usr/share/unicode reader "${reader}")
string(REPLACE "from six.moves import urllib" "" reader "${reader}")
file(WRITE ${PROJECT_BINARY_DIR}/unicode.py "${reader}")
foreach(table casefold groups)
  file(COPY ${re2}/re2/make_unicode_${table}.py DESTINATION ${PROJECT_BINARY_DIR})
  add_custom_command(OUTPUT unicode_${table}.cc COMMAND python3 make_unicode_${table}.py >
                                                        unicode_${table}.cc)
endforeach()
add_custom_command(OUTPUT perl_groups.cc COMMAND perl ${re2}/re2/make_perl_groups.pl > perl_groups.cc)
file(GLOB re2_sources ${re2}/re2/*.cc)
list(FILTER re2_sources EXCLUDE REGEX "/(filtered_re2|prefilter|prefilter_tree|set)\\.cc$")
add_library(re2 ${re2_sources} ${re2}/util/rune.cc ${re2}/util/strutil.cc unicode_casefold.cc
                unicode_groups.cc perl_groups.cc)
target_include_directories(re2 PRIVATE ${re2})
set_target_properties(re2 PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(${re2}/re2/dfa.cc ${re2}/re2/onepass.cc ${PROJECT_BINARY_DIR}/perl_groups.cc
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
install(FILES ${re2}/re2/re2.h ${re2}/re2/stringpiece.h DESTINATION include/re2)

# Debian has only fmt's headers, which hold its definitions too. See libraries.cmake for the macro.
add_library(fmt fmt.cpp)
target_include_directories(fmt PRIVATE ${SOURCES}/usr/include)
target_compile_definitions(fmt PRIVATE FMT_CONSTEVAL=)

install(TARGETS gmp re2 fmt DESTINATION lib)
install(DIRECTORY ${SOURCES}/usr/include DESTINATION .)
install(DIRECTORY ${SOURCES}/usr/share/cmake DESTINATION share)

# Whoever passes the engine on must pass on the terms of what is in it.
install(FILES ${gmp}/debian/copyright DESTINATION licenses RENAME gmp.txt)
install(FILES ${gmp}/COPYING.LESSERv3 DESTINATION licenses RENAME gmp-lgpl.txt)
install(FILES ${gmp}/COPYINGv3 DESTINATION licenses RENAME gmp-gpl.txt)
install(FILES ${re2}/LICENSE DESTINATION licenses RENAME re2.txt)
install(FILES ${EMSCRIPTEN_ROOT_PATH}/LICENSE DESTINATION licenses RENAME emscripten.txt)
foreach(package libfmt-dev libcli11-dev libtomlplusplus-dev nlohmann-json3-dev)
  install(FILES ${SOURCES}/usr/share/doc/${package}/copyright DESTINATION licenses
          RENAME ${package}.txt)
endforeach()
