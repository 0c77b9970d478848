#include "driver/dialects.hpp"
#include "services/explain/reports.hpp"
#include "services/help/help.hpp"
#include "services/help/reference.hpp"
#include "services/help/topics.hpp"
#include "web/engine/bridge/messages.hpp"
#include "web/engine/bridge/requests.hpp"

namespace polysetl::bridge {
namespace {

Json describe_entry(const help::ReferenceEntry& entry) {
  Json list = Json::array();
  for (const help::ReferenceWord& word : entry.words) {
    list.push_back({{"name", word.name}, {"form", word.form}});
  }
  return {{"words", std::move(list)},  {"package", entry.package}, {"text", entry.text},
          {"example", entry.example},  {"input", entry.input},     {"output", entry.output},
          {"evidence", entry.evidence}};
}

}  // namespace

Json dialects(const Json& /*params*/) {
  Json list = Json::array();
  for (const Dialect* dialect : driver::all_dialects()) {
    list.push_back({{"name", dialect->name()},
                    {"extensions", dialect->extensions()},
                    {"hasPrompt", dialect->is_interactive()}});
  }
  return list;
}

Json topics(const Json& /*params*/) {
  Json list = Json::array();
  for (const help::Topic& topic : help::all_topics()) {
    Json examples = Json::array();
    for (const help::Topic::Example& example : topic.examples) {
      examples.push_back({{"dialect", example.dialect}, {"code", example.code}});
    }
    list.push_back({{"name", topic.name},
                    {"title", topic.title},
                    {"text", topic.text},
                    {"examples", std::move(examples)}});
  }
  return list;
}

Json explain(const Json& params) {
  const auto [checked, explanation] =
      explaining::check_and_explain(driver::read_sources(params.at("sources")), options_in(params));
  if (!explanation) {
    throw Failure(checked.diagnostics);
  }
  return explaining::report_as_json(*explanation);
}

Json reference(const Json& params) {
  Json list = Json::array();
  for (const auto& section : help::Reference::of(dialect_called(params.at("dialect"))).sections()) {
    Json entries = Json::array();
    for (const help::ReferenceEntry& entry : section.entries) {
      entries.push_back(describe_entry(entry));
    }
    list.push_back({{"title", section.title},
                    {"text", section.text},
                    {"evidence", section.evidence},
                    {"entries", std::move(entries)}});
  }
  return list;
}

Json help_text(const Json& params) {
  return help::help_on(params.at("query").get<std::string>(),
                       params.contains("dialect") ? &dialect_called(params["dialect"]) : nullptr);
}

}  // namespace polysetl::bridge
