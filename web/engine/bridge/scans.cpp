#include "compat/source_files.hpp"
#include "services/mend/reports.hpp"
#include "web/engine/bridge/requests.hpp"

namespace polysetl::bridge {

Json extract_listings(const Json& params) {
  const Source document = compat::decode_source("scan", params.at("text").get<std::string>());
  return mend::listings_as_json(mend::find_listings(document.text()), {}).at("listings");
}

Json mend_listing(const Json& params) {
  const Source source("listing", params.at("text").get<std::string>());
  const Dialect& dialect = dialect_called(params.at("dialect"));
  return mend::log_as_json(mend::mend(source, dialect, {}), source, dialect);
}

}  // namespace polysetl::bridge
