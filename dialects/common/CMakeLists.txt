polysetl_layer(common USES polysetl::compat)
