#pragma once

#include <string_view>

#include "services/grade/submission.hpp"

// The kinds of file that students hand in besides plain sources.
namespace polysetl::grading {

/// Words such as "a PDF document" or "empty" for a file that cannot be a program, or else "".
std::string_view describe_other_format(const judging::File& file);

/// The cells of a Jupyter notebook that hold code. Throws a `SourceError` if there are none.
Submission read_notebook(const judging::File& notebook);

}  // namespace polysetl::grading
