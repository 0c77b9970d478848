#pragma once

#include <filesystem>

#include "services/report/job.hpp"

// The student's side of grading. A submission is one file, or a folder. It runs in its own folder,
// in a sandbox whose territory is the submission itself.
namespace polysetl::grading {

/// The submission would reach something that the sandbox keeps from it.
class Trespass : public SourceError {
 public:
  explicit Trespass(const std::string& action)
      : SourceError("the sandbox does not allow " + action) {}
};

/// Throws a `SourceError` if the submission cannot be read. That is a `Trespass` if it overlaps
/// `cases`, since it could then read the answers.
report::Job job_for(const std::filesystem::path& submission, const std::filesystem::path& cases,
                    const driver::RunOptions& options);

}  // namespace polysetl::grading
