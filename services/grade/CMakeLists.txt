if(EMSCRIPTEN)
  polysetl_layer(grade USES polysetl::judge EXCEPT archive.cpp)
  return()
endif()
polysetl_layer(grade USES polysetl::judge EXCEPT archive_absent.cpp)

# libzip brings OpenSSL with it, and linking to those would slow the start of every run. So it is
# loaded only when an archive is met, by the name that lasts through its compatible updates.
pkg_check_modules(libzip REQUIRED libzip)
file(REAL_PATH ${libzip_LINK_LIBRARIES} zip_library)
string(REGEX REPLACE "(\\.so\\.([0-9]+))[.0-9]*$" "\\1" zip_library ${zip_library})
set(POLYSETL_ZIP_PACKAGE libzip${CMAKE_MATCH_2} CACHE INTERNAL "The Debian package of libzip")
target_include_directories(polysetl_grade SYSTEM PRIVATE ${libzip_INCLUDE_DIRS})
target_compile_definitions(polysetl_grade PRIVATE POLYSETL_ZIP_LIBRARY="${zip_library}")
