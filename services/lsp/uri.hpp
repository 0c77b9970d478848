#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// The protocol names documents by URI, and the dialects name them by path. Editors spell one URI in
// different ways, and links give one folder several paths, so a file is known by its real path.
namespace polysetl::lsp {

/// An absolute path with no links or dots among its folders. The file need not exist, and may
/// itself be a link, since a program finds its units beside the name that it was given.
std::filesystem::path real_path(const std::filesystem::path& path);
/// A document that is no file, such as `untitled:1`, is given a path in the working folder.
std::filesystem::path path_of_uri(std::string_view uri);
std::string uri_of_path(const std::filesystem::path& path);

}  // namespace polysetl::lsp
