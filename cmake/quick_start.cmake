# polysetl_start_quickly(TARGET)
#
# Loading shared libraries is a third of a short run, and of its memory. This links into the program
# the C++ library and those that need it, if the system has their archives. GMP and mimalloc stay
# shared.
function(polysetl_start_quickly target)
  foreach(name re2 edit tinfo bsd md seccomp)
    find_library(${name}_archive lib${name}.a)
    if(NOT ${name}_archive OR NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
      return()
    endif()
  endforeach()

  # fmt has no archive, and compiling it into every source would double the time to build.
  set(fmt_source ${CMAKE_CURRENT_BINARY_DIR}/whole_fmt.cpp)
  file(CONFIGURE OUTPUT ${fmt_source} CONTENT "#include <fmt/format.h>\n")
  set_source_files_properties(
    ${fmt_source} PROPERTIES COMPILE_DEFINITIONS FMT_HEADER_ONLY
                             COMPILE_OPTIONS "-fkeep-inline-functions;-ffunction-sections")
  target_sources(${target} PRIVATE ${fmt_source})

  # These come before the shared libraries, which are then left out as not needed.
  target_link_libraries(${target} PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,${re2_archive}>
                                          ${edit_archive} ${tinfo_archive} ${bsd_archive} ${md_archive}
                                          ${seccomp_archive})
  target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc
                      LINKER:--as-needed,--gc-sections)
endfunction()
