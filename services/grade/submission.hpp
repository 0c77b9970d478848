#pragma once

#include <filesystem>
#include <variant>

#include "services/sandbox/messages.hpp"

// The student's side of grading. A submission is one file, or a folder. It runs in its own folder,
// in a sandbox whose territory is the submission itself.
namespace polysetl::grading {

/// The job that runs the submission, or else a recording of why it cannot run. No submission may
/// overlap `cases`, since it could then read the answers.
std::variant<sandbox::Job, report::Recording> prepare_submission(
    const std::filesystem::path& submission, const std::filesystem::path& cases,
    const driver::RunOptions& options);

}  // namespace polysetl::grading
