cmake_minimum_required(VERSION 3.25)
project(Embed LANGUAGES C CXX)

find_package(Polysetl REQUIRED)
add_executable(embed embed.cpp)
target_link_libraries(embed PRIVATE polysetl::setl2)
