polysetl_layer(help USES polysetl::report polysetl::rules)
polysetl_embed(polysetl_help topics.txt)

# Builds the reference into the program. Each file becomes a string literal, paired with the name of
# its dialect.
file(GLOB reference_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/dialects/*/reference/*.txt)
set(rows "")
foreach(file ${reference_files})
  file(READ ${file} text)
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET folder PARENT_PATH folder)
  cmake_path(GET folder FILENAME dialect)
  string(APPEND rows "{\"${dialect}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(CONFIGURE OUTPUT embedded/reference_files.inc CONTENT "@rows@" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${reference_files})
