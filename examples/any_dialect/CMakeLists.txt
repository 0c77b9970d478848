cmake_minimum_required(VERSION 3.25)
project(AnyDialect LANGUAGES C CXX)

find_package(Polysetl REQUIRED)
add_executable(any_dialect any_dialect.cpp)
target_link_libraries(any_dialect PRIVATE polysetl::driver)
