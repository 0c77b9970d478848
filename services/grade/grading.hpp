#pragma once

#include <functional>
#include <string>
#include <vector>

#include "services/grade/grades.hpp"

// Runs each submission of a class on each case. A submission is opened when its turn comes, and is
// put away when its last case is done, so few are open at any time however large the class is.
namespace polysetl::grading {

struct Assignment {
  /// The folder that the exercise was read from, which no submission may reach.
  std::filesystem::path cases;
  judging::Exercise exercise;
  /// Files, folders and archives.
  std::vector<std::string> submissions;
  /// Each of those holds the work of a whole class, however that is named.
  bool are_classes = false;
  driver::RunOptions options = {};
  /// How many runs may go on at once. With one, no thread is started.
  std::size_t jobs = 1;
};

/// It is told how many of how many marks are done, by one thread at a time.
using Progress = std::function<void(std::size_t done, std::size_t all)>;

/// Leaves in the assignment's exercise the expected output that its solution gives. Throws a
/// `SourceError` before any submission runs if the assignment is at fault, and `Interrupted` after
/// Ctrl-C. What is wrong with a submission shows only in its marks.
Grades grade(Assignment& assignment, const report::RunnerSupply& runners, const Progress& progress);

}  // namespace polysetl::grading
