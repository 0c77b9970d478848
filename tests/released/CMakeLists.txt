# Code that used the C++ interface of each release, copied as it stood then, and never to be edited.
# It must build against an installed Polysetl for ever. Both releases had the same example.
cmake_minimum_required(VERSION 3.25)
project(Released LANGUAGES C CXX)

find_package(Polysetl REQUIRED)
foreach(layer core compat balm balm_dialect common exalt little setl setl2 setlb)
  if(NOT TARGET polysetl::${layer})
    message(FATAL_ERROR "The released target polysetl::${layer} is missing")
  endif()
endforeach()

add_subdirectory(examples/embed)
foreach(release 24464d7 730a306)
  file(GLOB sources ${release}/dialects/exalt/*.cpp)
  add_executable(exalt_${release} run_exalt.cpp ${sources})
  set_target_properties(exalt_${release} PROPERTIES UNITY_BUILD ON)
  target_include_directories(exalt_${release} BEFORE PRIVATE ${release})
  target_link_libraries(exalt_${release} PRIVATE polysetl::core)
endforeach()
