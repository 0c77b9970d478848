#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "services/report/recording.hpp"

namespace polysetl::help {

/// One way in which the dialects differ. They are written in topics.txt.
struct Topic {
  struct Example {
    std::string dialect;
    std::string code;
  };

  std::string name;
  std::string title;
  /// The rules on it, each with its marks, in Markdown.
  std::string text = {};
  std::vector<Example> examples = {};
};

std::vector<Topic> all_topics();

/// What the manual shows for a run: its lines, and then its error if it had one.
std::string transcript_of(const report::Recording& recording);

// These run the examples.
std::string explain_as_text(const Topic& topic);
std::string explain_as_markdown(const std::vector<Topic>& topics);

}  // namespace polysetl::help
