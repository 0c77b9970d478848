polysetl_layer(report USES polysetl::driver nlohmann_json::nlohmann_json)
polysetl_embed(polysetl_report page.css)
