# Each service is a layer. One may use those that come before it here.
find_package(nlohmann_json REQUIRED)
add_compile_definitions(POLYSETL_VERSION="${PROJECT_VERSION}")

# polysetl_embed(TARGET FILE)
#
# Turns a file of the current folder into a string literal, which a source includes as FILE.inc.
function(polysetl_embed target file)
  file(READ ${file} text)
  file(CONFIGURE OUTPUT embedded/${file}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()

add_subdirectory(report)
add_subdirectory(rules)
add_subdirectory(help)
add_subdirectory(explain)
add_subdirectory(mend)
add_subdirectory(prompt)
add_subdirectory(sandbox)
add_subdirectory(compare)
add_subdirectory(judge)
add_subdirectory(grade)
add_subdirectory(lsp)
add_subdirectory(translate)

option(POLYSETL_KERNEL "Build the Jupyter kernel, which needs xeus" OFF)
if(POLYSETL_KERNEL)
  add_subdirectory(kernel)
endif()
