#pragma once

#include <string_view>
#include <vector>

// The texts of the files in this folder, which are built into the program.
namespace polysetl::translating {

std::vector<std::string_view> setl_library_files();
std::vector<std::string_view> setlb_library_files();

}  // namespace polysetl::translating
