#pragma once

#include <filesystem>

#include "services/grade/hand_ins.hpp"
#include "services/judge/judge.hpp"
#include "services/judge/scratch_folder.hpp"

// Finds the program in what one student handed in, whatever form that has.
namespace polysetl::grading {

/// The submission would reach something that the sandbox keeps from it.
class Trespass : public SourceError {
 public:
  explicit Trespass(const std::string& action)
      : SourceError("the sandbox does not allow " + action) {}
};

struct Submission {
  judging::Answer answer;
  /// About what was handed in but is not run.
  std::vector<std::string> warnings = {};
};

/// What comes out of an archive is put in `scratch`, and anything else stays where it is. Throws a
/// `SourceError` that gives the cause if there is no program to run. That is a `Trespass` if the
/// hand-in overlaps `cases`, since it could then read the answers.
Submission open_hand_in(const HandIn& hand_in, const std::filesystem::path& cases,
                        judging::ScratchFolder& scratch);

}  // namespace polysetl::grading
