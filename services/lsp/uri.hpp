#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/analysis/workspace.hpp"

// The protocol names documents by URI, and the dialects name them by path. A path keeps the links
// that the editor has in it, since a program finds its units beside the name that it was given.
namespace polysetl::lsp {

using analysis::identity_of;

/// An absolute path with no dots in it. Links stay, unless a `..` after one would be misread.
std::filesystem::path tidy_path(const std::filesystem::path& path);
/// A document that is no file, such as `untitled:1`, is given a path in the working folder.
std::filesystem::path path_of_uri(std::string_view uri);
std::string uri_of_path(const std::filesystem::path& path);

}  // namespace polysetl::lsp
