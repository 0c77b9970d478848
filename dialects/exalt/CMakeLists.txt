polysetl_layer(exalt USES polysetl::core)
