#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "services/grade/items.hpp"

// Finds whose work is whose. What the teacher names may be one student's, or a whole class's as
// Moodle or Canvas gives it out.
namespace polysetl::grading {

/// One student's work, not yet opened.
struct HandIn {
  /// The path that the teacher gave, or else the same as `student`.
  std::string name;
  /// The name that Moodle or Canvas put in the path. If they put none, it is the same as `name`.
  std::string student;
  /// The file or folder that it is, unless it is a part of a class's.
  std::filesystem::path place = {};
  /// The files of such a part.
  Items items = {};
};

/// With `is_class`, a folder or an archive holds a class however the things in it are named. Only
/// then does a failure to open it throw; otherwise that shows when the hand-in is opened.
std::vector<HandIn> hand_ins_at(std::string path, bool is_class);

}  // namespace polysetl::grading
